import { LATE } from '../../design/minMax.js';
import type { Netlist, PinId } from '../../design/netlist.js';
import { TIMER_NOISE, type Timing } from '../../timing/timing.js';

/** Two ports on one net cannot be told apart in a netlist, so no buffer goes before either. */
export function sharesNetWithPort(netlist: Netlist, sink: PinId): boolean {
  return (
    netlist.isPort(sink) && netlist.pinsOf(netlist.pinNet[sink]).some((pin) => pin !== sink && netlist.isPort(pin))
  );
}

/** A latch that lends time shows no setup slack, however much more it could lend. Only a trial can tell. */
export function isBorrowing(timer: Timing, endpoint: PinId): boolean {
  return (
    timer.graph.setupCheck(endpoint)?.role === 'latch' && Math.abs(timer.endpointSlack(endpoint, LATE)) < TIMER_NOISE
  );
}
