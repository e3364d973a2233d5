import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import type { Timing } from '../../timing/timing.js';
import { maxOf } from '../../util/totals.js';
import { earliestPath, type Hop } from '../hold/deficits.js';
import { sharesNetWithPort } from '../hold/delayRules.js';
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

/** With its wires and loads, a buffer may take this many times its usual delay. */
const LOADED_BUFFER = 1.5;

const ps = (time: number): string => `${time.toFixed(0)} ps`;

export function explainHold(early: EarlyEndpoint, context: HoldContext): Explanation {
  const { view, pin, deficit } = early;
  const { work, cells, hindrances, budget } = context;
  if (!work.tried.holdRepair)
    return { cause: 'notAttempted', text: "only auto's holdRepair repairs hold; this run keeps it from getting worse" };
  const path = earliestPath(view, pin);
  const protectionOf = (sink: PinId): string | null =>
    hindrances.protectionOfNet(sink) ??
    (sharesNetWithPort(view.netlist, sink) ? 'no buffer can part two ports that share a net' : null);
  const free = path.map(({ sink }) => sink).filter((sink) => protectionOf(sink) === null);
  if (free.length === 0) return { cause: 'protected', text: `nothing on its path may change; ${protectionOf(pin)}` };
  if (!work.tried.buffering) return { cause: 'notAttempted', text: 'a delay cell would help, but this run adds none' };
  if (cells.length === 0) return { cause: 'barredCells', text: 'no buffer or delay cell may be used' };

  const skew = skewOf(view.timer, path);
  const ofSkew = skew >= deficit / 2 ? `its clock comes ${ps(skew)} after its data is launched` : null;
  const count = chainLength(view, deficit, cells);
  if (count > HOLD.longestChain) {
    const chain = `${ps(deficit)} would take ${count} delay cells in a row`;
    if (ofSkew) return { cause: 'skew', text: `${ofSkew}, and ${chain}` };
    return { cause: 'constraint', text: `${chain}; look at its uncertainty, port delays and exceptions` };
  }

  const conflict = conflictOf(early, free, context);
  if (budget && !conflict?.isHopeless) return budget;
  if (conflict) {
    const cause = conflict.view.scene.name === view.scene.name ? 'setupConflict' : 'sceneConflict';
    return { cause, text: ofSkew ? `${conflict.text}; ${ofSkew}` : conflict.text };
  }
  if (free.some((sink) => work.tried.holdRefusals.get(sink) === 'noRoom'))
    return { cause: 'noRoom', text: 'no delay cell finds free sites' };
  return { cause: 'tradeOff', text: 'more delay on its path would make another check or limit worse' };
}

/** Null where setup has room for the repair, and for a buffer at one of the `free` sinks. */
function conflictOf(
  early: EarlyEndpoint,
  free: PinId[],
  { work, cells, setups }: HoldContext,
): { view: TimedView; text: string; isHopeless: boolean } | null {
  if (setups.length === 0) return null;
  const { view, pin, deficit } = early;
  const where = ({ scene }: TimedView): string => (work.input.scenes ? ` in ${scene.name}` : '');
  const boundOf = ({ timer }: TimedView): number => Math.min(0, timer.endpointSlack(pin, LATE));
  const whole = tightestConflict(view, early, cells, setups, boundOf);
  if (whole.room < whole.added) {
    const added = whole.view === view ? '' : `, which is ${ps(whole.added)}${where(whole.view)}`;
    const text = `its path needs ${ps(deficit)} more${where(view)}${added}, where setup leaves ${ps(whole.room)}`;
    return { view: whole.view, text, isHopeless: isHopeless(whole) };
  }
  // The path itself has room, but it may share each of its pins with one that has none.
  for (const setup of setups) {
    const [room, delay] = [maxOf(free, (sink) => setup.timer.pinSlack(sink)), usualDelay(setup, cells[0], LATE)];
    const text = `no pin on its path has more than ${ps(room)} of setup slack${where(setup)}, and a buffer takes ${ps(delay)} or more`;
    if (room < LOADED_BUFFER * delay) return { view: setup, text, isHopeless: false };
  }
  return null;
}

/** ps by which the capturing register's clock comes after the path starts: at its own register's clock, or at a port. */
function skewOf(timer: Timing, path: Hop[]): number {
  const [check, { driver }] = [timer.graph.setupCheck(path[0].sink), path.at(-1)!];
  if (!check) return NaN;
  const launch = timer.graph.arcsInto(driver).find(({ role }) => role === 'launch');
  const start = launch ? timer.clockLatency(launch.pin, EARLY) : timer.arrival(driver, EARLY);
  return timer.clockLatency(check.clock, LATE) - start;
}
