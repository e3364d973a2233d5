import { applyEdits } from '../../design/applyEdits.js';
import { cloneDesign } from '../../design/design.js';
import { diffDesigns } from '../../design/diffDesigns.js';
import { Editor } from '../../design/editor.js';
import type { Edits } from '../../design/edits.js';
import { figuresOf, findingsOf } from '../../evaluation/findings.js';
import type { TimingFigures } from '../../evaluation/metrics.js';
import { scenesOf } from '../../design/scenes.js';
import { sumOf } from '../../util/totals.js';
import { Budget } from '../budget.js';
import { SLACK_NOISE } from '../net/netQuality.js';
import { timersFollowing } from '../scenes/timersFollowing.js';
import type { Workspace } from '../workspace.js';
import { independentEdits } from './independentEdits.js';
import { FIGURE_NAMES, isSlack, isWorse, regressions, type FiguresByScene } from './regressions.js';

/** Each trial looks at every pin, so a large design gets fewer: at least this many, within that work. */
const LEAST_TRIALS = 32;
const PIN_VISITS = 2e7;

export interface Harmless {
  edits: Edits;
  /** Counts of independent changes. */
  kept: number;
  proposed: number;
}

/**
 * Builds a workspace's changes anew, part by part under the evaluator's timer, and keeps those that gain without
 * making anything worse than the input. Null if nothing but obliged changes does harm.
 */
export function keepHarmless(
  { original, obliged, design: proposal, budget: { limits }, control }: Workspace,
  input: FiguresByScene,
  proposed: FiguresByScene,
): Harmless | null {
  const design = cloneDesign(original);
  const editor = new Editor(design);
  const timers = timersFollowing(editor, original, true);
  const budget = new Budget(design.netlist, limits);
  editor.observe(budget);
  if (obliged) applyEdits(editor, diffDesigns(original, obliged.design));
  const scenes = scenesOf(design);
  const measure = (): FiguresByScene =>
    input.map(({ name }) => {
      const at = scenes.findIndex((scene) => scene.name === name);
      return { name, ...figuresOf(findingsOf(scenes[at], timers[at])) };
    });
  const start = measure();
  const bar = input.map((figures, at) => worseOf(figures, start[at]));
  if (regressions(bar, proposed).length === 0) return null;

  let quality = { figures: start, area: budget.area };
  const keeps = (batch: Edits[]): boolean =>
    editor.trial(() => {
      control.checkCancelled();
      for (const part of batch) applyEdits(editor, part);
      const now = { figures: measure(), area: budget.area };
      if (!budget.allows() || !clears(bar, now.figures) || !gains(quality, now)) return false;
      quality = now;
      return true;
    });
  const parts = independentEdits(obliged?.design ?? original, proposal);
  const kept = keepInBatches(
    parts,
    keeps,
    Math.max(LEAST_TRIALS, PIN_VISITS / (design.netlist.pinCount * scenes.length)),
  );
  return { edits: diffDesigns(original, design), kept, proposed: parts.length };
}

/**
 * Offers all parts to `keeps`, singly if the trials allow, and counts those kept. A batch that it refuses comes back in
 * halves, and a single part once others were kept, because its gain may have been hidden behind their paths.
 */
function keepInBatches(parts: Edits[], keeps: (batch: Edits[]) => boolean, trials: number): number {
  const size = Math.ceil((2 * parts.length) / trials);
  const queue: { batch: Edits[]; refusedAt?: number }[] = [];
  for (let at = 0; at < parts.length; at += size) queue.push({ batch: parts.slice(at, at + size) });
  let [kept, trialsLeft] = [0, trials];
  for (const { batch, refusedAt } of queue) {
    if (refusedAt === kept) continue;
    if (trialsLeft-- <= 0) break;
    const half = batch.length >> 1;
    if (keeps(batch)) kept += batch.length;
    else if (half > 0) queue.push({ batch: batch.slice(0, half) }, { batch: batch.slice(half) });
    else queue.push({ batch, refusedAt: kept });
  }
  return kept;
}

function worseOf(a: FiguresByScene[number], b: TimingFigures): FiguresByScene[number] {
  const worse = FIGURE_NAMES.map((name) => [name, (isSlack(name) ? Math.min : Math.max)(a[name] ?? 0, b[name] ?? 0)]);
  return { ...a, ...Object.fromEntries(worse) };
}

/** A part may rely on another to make up for its delay or its haste, so the worst slacks are held here as well. */
function clears(bar: FiguresByScene, figures: FiguresByScene): boolean {
  const holds = (name: keyof TimingFigures): boolean => !isWorse(name, bar[0], figures[0]);
  return regressions(bar, figures).length === 0 && holds('worstSlack') && holds('worstHoldSlack');
}

type Quality = { figures: FiguresByScene; area: number };

/** A repaired limit or hold violation is worth some slack; else nothing may be lost, and slack or area must be won. */
function gains({ figures: old, area: oldArea }: Quality, { figures: now, area }: Quality): boolean {
  const growth = (name: keyof TimingFigures): number =>
    sumOf(now.keys(), (scene) => (now[scene][name] ?? 0) - (old[scene][name] ?? 0));
  const rises = (name: keyof TimingFigures): boolean => growth(name) > SLACK_NOISE;
  const violations = growth('slewViolations') + growth('capacitanceViolations') + growth('fanoutViolations');
  if (violations < 0 || rises('totalNegativeHoldSlack')) return true;
  return regressions(old, now).length === 0 && (rises('totalNegativeSlack') || rises('worstSlack') || area < oldArea);
}
