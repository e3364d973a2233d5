import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { DEFAULT_SCENE } from '../../design/scene.js';
import type { CheckName } from '../../evaluation/failedChecks.js';
import { CAUSES, type Cause, type Unfixed } from '../../evaluation/unfixed.js';
import { criticalPaths, type CriticalPath } from '../../timing/criticalPaths.js';
import type { Timer } from '../../timing/timer.js';
import { Violations, type Violation } from '../../timing/violations.js';
import { groupBy } from '../../util/groupBy.js';
import { leastBy } from '../../util/leastBy.js';
import { sumOf } from '../../util/totals.js';
import type { StopReason } from '../optimizer.js';
import type { Workspace } from '../workspace.js';
import { Hindrances, type Hindrance } from './hindrances.js';

type Explanation = Pick<Hindrance, 'cause' | 'text'>;

/** What could win this share of a miss is its cause; what could win the smaller share is still worth a word. */
const SHARE = { cause: 0.5, mention: 0.1 };

const BUDGETS: Partial<Record<StopReason, string>> = {
  timeLimit: 'timeLimit',
  areaBudget: 'areaBudget',
  bufferBudget: 'maxBuffers',
  changeBudget: 'maxChanges',
};

/** Every violation of a run's result, which `timer` times, with what is most in the way of its repair. */
export function listUnfixed(work: Workspace, timer: Timer, stopReason: StopReason): Unfixed[] {
  const { netlist } = timer.design;
  const hindrances = new Hindrances(work, timer);
  const budget: Explanation | null = BUDGETS[stopReason]
    ? { cause: 'budget', text: `the run reached its ${BUDGETS[stopReason]}` }
    : null;
  const entry = (pin: PinId, check: CheckName, slack: number, { cause, text }: Explanation): Unfixed => {
    const reason = `${CAUSES[cause]}: ${text}`;
    return { endpoint: netlist.pinName(pin), check, scene: DEFAULT_SCENE, slack, cause, reason };
  };
  const setup = criticalPaths(timer, timer.endpoints(LATE, 0).length).map((path) =>
    entry(path.points.at(-1)!.pin, 'setup', path.slack, explainPath(path, hindrances, budget)),
  );
  const bus: Explanation = { cause: 'notAttempted', text: 'it is on a two-way bus, which only multi-source buffers' };
  const buses = timer
    .busSlacks()
    .flatMap(({ pin, slack }) => (slack < 0 ? entry(pin, 'setup', slack, budget ?? bus) : []));
  const noRepair: Explanation = {
    cause: 'notAttempted',
    text: 'a run keeps hold from getting worse, but does not repair it',
  };
  const hold = timer.endpoints(EARLY, 0).map(({ pin, slack }) => entry(pin, 'hold', slack, noRepair));
  const limits = new Violations(timer)
    .list()
    .map((each) => entry(each.pin, each.check, each.limit - each.value, explainLimit(each, timer, hindrances, budget)))
    .sort((a, b) => a.check.localeCompare(b.check) || a.slack - b.slack);
  return [...[...setup, ...buses].sort((a, b) => a.slack - b.slack), ...hold, ...limits];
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
