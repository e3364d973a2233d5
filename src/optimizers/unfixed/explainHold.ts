import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import type { Timing } from '../../timing/timing.js';
import { maxOf } from '../../util/totals.js';
import { earliestPath } from '../hold/deficits.js';
import { usualDelay, type DelayCell } from '../hold/delayCells.js';
import { chainLength, isHopeless, tightestConflict, type TimedView } from '../hold/hopeless.js';
import { HOLD } from '../hold/tuning.js';
import type { Workspace } from '../workspace.js';
import type { Explanation, Hindrances } from './hindrances.js';

/** A hold violation that a run has left, in the scene where it is worst. */
export interface EarlyEndpoint {
  view: TimedView;
  pin: PinId;
  deficit: number;
}

export interface HoldContext {
  work: Workspace;
  cells: DelayCell[];
  /** The result in the scenes that bind for setup. */
  setups: TimedView[];
  hindrances: Hindrances;
  budget: Explanation | null;
}

const ps = (time: number): string => `${time.toFixed(0)} ps`;

export function explainHold({ view, pin, deficit }: EarlyEndpoint, context: HoldContext): Explanation {
  const { work, cells, setups, hindrances, budget } = context;
  if (!work.tried.holdRepair)
    return { cause: 'notAttempted', text: "only auto's holdRepair repairs hold; this run keeps it from getting worse" };
  const path = earliestPath(view.timer, pin);
  const free = path.filter((sink) => hindrances.protectionOfNet(sink) === null);
  if (free.length === 0)
    return { cause: 'protected', text: `nothing on its path may change; ${hindrances.protectionOfNet(pin)}` };
  if (cells.length === 0) return { cause: 'barredCells', text: 'no buffer or delay cell may be used' };

  const skew = skewOf(view.timer, path);
  const ofSkew = skew >= deficit / 2 ? `its clock comes ${ps(skew)} after its data is launched` : null;
  const count = chainLength(view, deficit, cells);
  if (count > HOLD.longestChain) {
    const chain = `${ps(deficit)} would take ${count} delay cells in a row`;
    if (ofSkew) return { cause: 'skew', text: `${ofSkew}, and ${chain}` };
    return { cause: 'constraint', text: `${chain}; look at its uncertainty, port delays and exceptions` };
  }
  if (setups.length === 0) return budget ?? { cause: 'noRoom', text: 'no delay cell finds free sites' };
  const boundOf = ({ timer }: TimedView): number => Math.min(0, timer.endpointSlack(pin, LATE));
  const conflict = tightestConflict(view, path, deficit, cells, setups, boundOf);
  if (budget && !isHopeless(conflict)) return budget;

  const conflictIn = ({ scene }: TimedView, text: string): Explanation => ({
    cause: scene.name === view.scene.name ? 'setupConflict' : 'sceneConflict',
    text: ofSkew ? `${text}; ${ofSkew}` : text,
  });
  const where = ({ scene }: TimedView): string => (work.input.scenes ? ` in ${scene.name}` : '');
  if (conflict.room < conflict.added) {
    const added = conflict.view === view ? '' : `, which is ${ps(conflict.added)}${where(conflict.view)}`;
    const text = `its path needs ${ps(deficit)} more${where(view)}${added}, where setup leaves ${ps(conflict.room)}`;
    return conflictIn(conflict.view, text);
  }
  const refusals = free.map((sink) => work.tried.holdRefusals.get(sink));
  if (refusals.includes('noRoom')) return { cause: 'noRoom', text: 'no delay cell finds free sites' };
  if (refusals.includes('tradeOff'))
    return { cause: 'tradeOff', text: 'a delay cell would break a slew or load limit' };
  // The path itself has room, but it shares each of its pins with one that has none.
  const rooms = setups.map((setup) => {
    const room = maxOf(free, (sink) => setup.timer.pinSlack(sink));
    return { setup, room, delay: usualDelay(setup, cells[0], LATE) };
  });
  const { setup, room, delay } = rooms.sort((a, b) => a.room / a.delay - b.room / b.delay)[0];
  const text = `no pin on its path has more than ${ps(room)} of setup slack${where(setup)}, and a buffer takes about ${ps(delay)}`;
  return conflictIn(setup, text);
}

/** ps by which the capturing register's clock comes after the path starts: at its own register's clock, or at a port. */
function skewOf(timer: Timing, path: PinId[]): number {
  const [check, driver] = [timer.graph.setupCheck(path[0]), timer.graph.driverOf(path.at(-1)!)];
  if (!check || driver < 0) return NaN;
  const launch = timer.graph.arcsInto(driver).find(({ role }) => role === 'launch');
  const start = launch ? timer.clockLatency(launch.pin, EARLY) : timer.arrival(driver, EARLY);
  return timer.clockLatency(check.clock, LATE) - start;
}
