import { LATE } from '../../design/minMax.js';
import { isChecked } from '../../design/scene.js';
import type { Evaluation } from '../../evaluation/evaluate.js';
import type { CheckName } from '../../evaluation/failedChecks.js';
import type { Findings } from '../../evaluation/findings.js';
import { timerOfScene } from '../../evaluation/measure.js';
import { CAUSES, type Cause, type Unfixed } from '../../evaluation/unfixed.js';
import { pathTo, type CriticalPath } from '../../timing/criticalPaths.js';
import type { Timer } from '../../timing/timer.js';
import type { Violation } from '../../timing/violations.js';
import { groupBy } from '../../util/groupBy.js';
import { leastBy } from '../../util/leastBy.js';
import { sumOf } from '../../util/totals.js';
import { delayCells } from '../hold/delayCells.js';
import type { TimedView } from '../hold/hopeless.js';
import type { StopReason } from '../optimizer.js';
import type { Workspace } from '../workspace.js';
import { explainHold } from './explainHold.js';
import { Hindrances, type Explanation } from './hindrances.js';

const ON_BUS: Explanation = { cause: 'notAttempted', text: 'it is on a two-way bus, which only multi-source buffers' };

/** What could win this share of a miss is its cause; what could win the smaller share is still worth a word. */
const SHARE = { cause: 0.5, mention: 0.1 };

const BUDGETS: Partial<Record<StopReason, string>> = {
  timeLimit: 'timeLimit',
  areaBudget: 'areaBudget',
  bufferBudget: 'maxBuffers',
  changeBudget: 'maxChanges',
};

/** A run's result in one scene. */
type Result = TimedView & { timer: Timer; hindrances: Hindrances };

/** Every violation of a run's result, in the scene where it is worst, with what is most in the way of its repair. */
export function listUnfixed(work: Workspace, evaluation: Evaluation, stopReason: StopReason): Unfixed[] {
  const { design, findings } = evaluation;
  const budget: Explanation | null = BUDGETS[stopReason]
    ? { cause: 'budget', text: `the run reached its ${BUDGETS[stopReason]}` }
    : null;
  const results = new Map<string, Result>();
  const resultIn = (name: string): Result => {
    if (!results.has(name)) {
      const view = work.scenes.all.find(({ scene }) => scene.name === name)!;
      const timer = timerOfScene(design, evaluation, name);
      const { scene, repeaters } = view;
      results.set(name, {
        scene,
        repeaters,
        timer,
        netlist: timer.design.netlist,
        hindrances: new Hindrances(view, timer),
      });
    }
    return results.get(name)!;
  };
  const entry = (
    { pin, slack, scene }: Findings['setup'][number],
    check: CheckName,
    { cause, text }: Explanation,
  ): Unfixed => {
    const reason = `${CAUSES[cause]}: ${text}`;
    return { endpoint: design.netlist.pinName(pin), check, scene, slack, cause, reason };
  };

  const setup = findings.setup
    .filter(({ slack }) => slack < 0)
    .map((failure) => {
      const { timer, hindrances } = resultIn(failure.scene);
      const isBus = timer.endpointSlack(failure.pin, LATE) !== failure.slack;
      const why = isBus ? (budget ?? ON_BUS) : explainPath(pathTo(timer, failure), hindrances, budget);
      return entry(failure, 'setup', why);
    });

  const early = findings.hold.filter(({ slack }) => slack < 0);
  const isRepaired = early.length > 0 && work.tried.holdRepair;
  const cells = isRepaired ? delayCells(work, ({ area }) => area) : [];
  const setups = (isRepaired ? work.scenes.setup : [])
    .filter(({ scene }) => isChecked(scene, LATE))
    .map(({ scene }) => resultIn(scene.name));
  const hold = early.map((failure) => {
    const view = resultIn(failure.scene);
    const context = { work, cells, setups, hindrances: view.hindrances, budget };
    return entry(failure, 'hold', explainHold({ view, pin: failure.pin, deficit: -failure.slack }, context));
  });

  const limits = findings.limits
    .map((each) => {
      const { timer, hindrances } = resultIn(each.scene);
      return entry(
        { ...each, slack: each.limit - each.value },
        each.check,
        explainLimit(each, timer, hindrances, budget),
      );
    })
    .sort((a, b) => a.check.localeCompare(b.check) || a.slack - b.slack);
  return [...setup, ...hold, ...limits];
}

function explainPath(path: CriticalPath, hindrances: Hindrances, budget: Explanation | null): Explanation {
  const drivers = path.points.filter(({ load }) => load !== null).map(({ pin }) => pin);
  const found = drivers.flatMap((driver) => hindrances.at(driver));
  const totals = [...groupBy(found, ({ cause }): Cause => cause).values()].map((alike) => ({
    ...leastBy(alike, ({ gain }) => -gain),
    gain: sumOf(alike, ({ gain }) => gain),
  }));
  const chief = totals.length > 0 ? leastBy(totals, ({ gain }) => -gain) : null;
  const miss = -path.slack;
  if (chief?.cause === 'protected' && totals.length === 1)
    return { cause: 'protected', text: `nothing on its path may change; ${chief.text}` };
  const isForbidden = chief?.cause === 'protected' || chief?.cause === 'barredCells';
  if (budget && !(isForbidden && chief.gain >= miss)) return budget;
  if (chief && chief.gain >= SHARE.cause * miss) return chief;

  const gates = path.points.filter(({ cell, load }) => cell !== null && load !== null).length;
  const delay = path.arrival - path.points[0].arrival;
  const depth =
    `${gates} ${gates === 1 ? 'gate' : 'gates'} from ${path.startpoint} ${gates === 1 ? 'takes' : 'take'} ` +
    `${delay.toFixed(0)} ps, where there is time for ${(delay - miss).toFixed(0)}`;
  const isWorthMention = chief && chief.cause !== 'tradeOff' && chief.gain >= SHARE.mention * miss;
  return { cause: 'logicDepth', text: isWorthMention ? `${depth}; also, ${chief.text}` : depth };
}

function explainLimit(
  { pin }: Violation,
  { graph, design }: Timer,
  hindrances: Hindrances,
  budget: Explanation | null,
): Explanation {
  const driver = graph.driversOf(design.netlist.pinNet[pin])[0];
  const [{ cause, text }] = hindrances.at(driver);
  return cause === 'protected' || cause === 'barredCells' ? { cause, text } : (budget ?? { cause, text });
}
