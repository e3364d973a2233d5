import { NONE, type NetId, type PinId } from '../../design/netlist.js';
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
 * Makes the delays that keep setup, the limits and the budgets. Timing the design for each would be slow, so all are
 * made at once, and only those near a fault are then tried one by one.
 */
export function makeSafely(work: Workspace, setup: SlackGuard, delays: Delay[]): void {
  const doubtful = new Set(delays.filter(({ ways }) => ways.length === 0));
  for (let batch = delays.filter(({ ways }) => ways.length > 0); batch.length > 0;) {
    let suspects = new Set(batch);
    const isKept = work.editor.trial(() => {
      const before = batch.map((delay) => violationsNear(work, delay));
      const isMade = batch.map(({ ways }) => ways[0]());
      if (!work.budget.allows()) return false;
      const late = latePins(work, setup);
      const isSuspect = (delay: Delay, at: number): boolean =>
        !isMade[at] || delay.pins.some((pin) => late.has(pin)) || violationsNear(work, delay) > before[at];
      const found = batch.filter(isSuspect);
      if (found.length > 0) suspects = new Set(found);
      return found.length === 0 && late.size === 0;
    });
    if (isKept) break;
    for (const delay of suspects) doubtful.add(delay);
    batch = batch.filter((delay) => !suspects.has(delay));
  }
  for (const delay of delays.filter((each) => doubtful.has(each))) {
    let cause: Cause | null = 'setupConflict';
    for (const way of delay.ways) if (cause) cause = refusalOf(work, setup, delay, way);
    if (cause) delay.refuse(cause);
  }
}

/** Null if the change is made. */
function refusalOf(work: Workspace, setup: SlackGuard, delay: Delay, make: () => boolean): Cause | null {
  const before = violationsNear(work, delay);
  let cause: Cause | null = null;
  work.editor.trial(() => {
    if (!make()) cause = 'noRoom';
    else if (!work.budget.allows()) cause = 'budget';
    else if (!setup.isKept()) cause = 'setupConflict';
    else if (violationsNear(work, delay) > before) cause = 'tradeOff';
    return cause === null;
  });
  return cause;
}

function latePins({ scenes, netlist }: Workspace, setup: SlackGuard): Set<PinId> {
  const deficits = scenes.setup.map((view) =>
    deficitsOfPins(view.timer, netlist.pinNet, setup.minMax, setup.breachesIn(view), 0),
  );
  return new Set(deficits.flatMap((each) => [...each.keys()]));
}

/** On its nets, and on those of the next gates, which its slews reach. */
function violationsNear({ netlist, timer, scenes }: Workspace, { pins }: Delay): number {
  const own = [...new Set(pins.map((pin) => netlist.pinNet[pin]))];
  const next = own.flatMap((net) => netlist.pinsOf(net)).flatMap((pin) => timer.graph.outputsOf(pin));
  const nets = new Set<NetId>([...own, ...next.map((pin) => netlist.pinNet[pin])]);
  nets.delete(NONE);
  return scenes.violations([...nets]).length;
}
