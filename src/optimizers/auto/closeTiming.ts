import { applyEdits } from '../../design/applyEdits.js';
import { cloneDesign } from '../../design/design.js';
import { diffDesigns } from '../../design/diffDesigns.js';
import type { Edits } from '../../design/edits.js';
import { signalWire } from '../../design/wires.js';
import { HoldGuard } from '../circuit/holdGuard.js';
import { bestStageLength } from '../net/segmentWires.js';
import { OutOfTime } from '../runControl.js';
import { Workspace } from '../workspace.js';
import { anneal } from './anneal.js';
import { Goal, type Standing } from './goal.js';
import { Topologies } from './relax/topologies.js';
import { CellFacts } from './sketch/cellFacts.js';

export interface ClosureSettings {
  sizing: boolean;
  slackMargin: number | null;
  effort: number;
}

const STAGES = 4;
/** An attempt may end in a poor local optimum, so a small design gets several: up to about this many pins in all. */
const ATTEMPTS = { most: 12, pins: 20_000 };
const SITES_PER_STAGE = 3;

/** Leaves the design in the best state that the timer saw in any attempt, or as it is if none was better. */
export function closeTiming(work: Workspace, { sizing, slackMargin, effort }: ClosureSettings, hold: HoldGuard): void {
  const { editor, netlist, focus, design } = work;
  const goal = new Goal(work, slackMargin);
  const stageLength = bestStageLength({
    repeaters: work.repeaters.models,
    layers: [signalWire(design.wires)],
    defaultLayer: 0,
  });
  const topologies = new Topologies(work.sites, stageLength / SITES_PER_STAGE, work.random);
  const closure = { work, goal, facts: new CellFacts(work), topologies, hold, sizing };
  const attempts = focus ? 1 : Math.max(1, Math.min(ATTEMPTS.most, Math.floor(ATTEMPTS.pins / netlist.pinCount)));
  const stages = Math.ceil(effort * STAGES * (attempts > 1 ? 1.5 : 1));
  const base = cloneDesign(design);
  let best = { cost: goal.costOf(goal.start), edits: null as Edits | null };
  let timeUp = null as OutOfTime | null;

  for (let attempt = 1; attempt <= attempts && !timeUp; attempt++) {
    editor.trial(() => {
      let stands = false;
      const judge = (now: Standing, isLast: boolean): void => {
        if (!goal.isNoWorse(now) || goal.costOf(now) >= best.cost) return;
        stands = isLast && attempt === attempts;
        best = { cost: goal.costOf(now), edits: stands ? null : diffDesigns(base, design) };
      };
      timeUp = anneal(closure, stages, (done) => (0.95 * (attempt - 1 + done)) / attempts, judge);
      return stands;
    });
    work.focus = focus;
  }
  if (best.edits) applyEdits(editor, best.edits);
  if (timeUp) throw timeUp;
}
