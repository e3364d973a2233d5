import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { leastBy } from '../../util/leastBy.js';
import { maxOf, sumOf } from '../../util/totals.js';
import type { Workspace } from '../workspace.js';
import { earliestPath } from './deficits.js';
import { isBorrowing } from './delayRules.js';
import { usualDelay, type DelayCell } from './delayCells.js';
import { HOLD } from './tuning.js';

export type TimedView = Pick<Workspace, 'scene' | 'netlist' | 'timer' | 'repeaters'>;

/** How a hold violation's path fares for setup in one scene, in ps: the delay that its repair adds there, and the room for it. */
export interface Conflict<View = TimedView> {
  view: View;
  added: number;
  room: number;
}

/** How many of the slowest delay cell make up for a deficit. */
export function chainLength(view: TimedView, deficit: number, cells: DelayCell[]): number {
  return Math.ceil(deficit / maxOf(cells, (cell) => usualDelay(view, cell, EARLY)));
}

/**
 * The setup scene that has least room for the repair of an endpoint's earliest path.
 * Wherever the delay goes, this very path gets it all. `boundOf` gives the setup slack that the endpoint must keep.
 */
export function tightestConflict<View extends TimedView>(
  hold: TimedView,
  { pin, deficit }: { pin: PinId; deficit: number },
  cells: DelayCell[],
  setups: View[],
  boundOf: (view: View) => number,
): Conflict<View> {
  const path = earliestPath(hold, pin);
  const conflicts = setups.map((view) => {
    const { timer } = view;
    const scale = Math.min(...cells.map((cell) => usualDelay(view, cell, LATE) / usualDelay(hold, cell, EARLY)));
    // At each gate the path gains as much slack as its input comes before the latest.
    const leads = path.slice(1).map(({ sink }, at) => timer.pinSlack(sink) - timer.pinSlack(path[at].driver));
    const slack =
      (isBorrowing(timer, pin) ? Infinity : timer.endpointSlack(pin, LATE)) +
      sumOf(leads, (lead) => Math.max(0, lead) || 0);
    return { view, added: deficit * scale, room: slack - boundOf(view) };
  });
  return leastBy(conflicts, ({ added, room }) => room / added);
}

export function isHopeless({ added, room }: Conflict): boolean {
  return room < HOLD.hopelessShare * added;
}
