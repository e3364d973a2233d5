import type { PinId } from '../../design/netlist.js';
import type { Cause } from '../../evaluation/unfixed.js';
import type { SlackGuard } from '../scenes/slackGuard.js';
import type { Workspace } from '../workspace.js';
import { deficitsOfPins } from './deficits.js';

/** Delay to add at one site. */
export interface Delay {
  /** Those whose nets it changes. */
  pins: PinId[];
  /** The best first. Each makes a change, or finds no room. */
  ways: (() => boolean)[];
  refuse(cause: Cause): void;
}

/**
 * Makes the delays that keep the limits, the budgets and the guards, of which the first is that of setup. Timing the
 * design for each would be slow, so all are made at once, and only those near a fault are then tried one by one.
 */
export function makeSafely(work: Workspace, guards: SlackGuard[], delays: Delay[]): void {
  const doubtful = new Set(delays.filter(({ ways }) => ways.length === 0));
  for (let batch = delays.filter(({ ways }) => ways.length > 0); batch.length > 0;) {
    let suspects = new Set(batch);
    const isKept = work.editor.trial(() => {
      const before = batch.map((delay) => violationsNear(work, delay));
      const isMade = batch.map(({ ways }) => ways[0]());
      if (!work.budget.allows()) return false;
      const inBreach = pinsInBreach(work, guards);
      const isSuspect = (delay: Delay, at: number): boolean =>
        !isMade[at] || delay.pins.some((pin) => inBreach.has(pin)) || violationsNear(work, delay) > before[at];
      const found = batch.filter(isSuspect);
      if (found.length > 0) suspects = new Set(found);
      return found.length === 0 && inBreach.size === 0;
    });
    if (isKept) break;
    for (const delay of suspects) doubtful.add(delay);
    batch = batch.filter((delay) => !suspects.has(delay));
  }
  for (const delay of delays.filter((each) => doubtful.has(each))) {
    let cause: Cause | null = 'setupConflict';
    for (const way of delay.ways) if (cause) cause = refusalOf(work, guards, delay, way);
    if (cause) delay.refuse(cause);
  }
}

/** Null if the change is made. */
function refusalOf(work: Workspace, [setup, ...others]: SlackGuard[], delay: Delay, make: () => boolean): Cause | null {
  const before = violationsNear(work, delay);
  let cause: Cause | null = null;
  work.editor.trial(() => {
    if (!make()) cause = 'noRoom';
    else if (!work.budget.allows()) cause = 'budget';
    else if (!setup.isKept()) cause = 'setupConflict';
    else if (!others.every((guard) => guard.isKept()) || violationsNear(work, delay) > before) cause = 'tradeOff';
    return cause === null;
  });
  return cause;
}

/** Those on the paths that break a guard. */
function pinsInBreach({ scenes, netlist }: Workspace, guards: SlackGuard[]): Set<PinId> {
  const deficits = guards.flatMap((guard) =>
    scenes
      .of(guard.minMax)
      .map((view) => deficitsOfPins(view.timer, netlist.pinNet, guard.minMax, guard.breachesIn(view), 0)),
  );
  return new Set(deficits.flatMap((each) => [...each.keys()]));
}

function violationsNear({ scenes }: Workspace, { pins }: Delay): number {
  return scenes.violationsNear(pins).length;
}
