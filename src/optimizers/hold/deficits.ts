import FlatQueue from 'flatqueue';
import { EARLY } from '../../design/minMax.js';
import type { Netlist, PinId } from '../../design/netlist.js';
import type { Timing } from '../../timing/timing.js';
import { leastBy } from '../../util/leastBy.js';

/**
 * Sends the endpoints' deficits (ps) back along their paths. Each pin gets the largest deficit of a path through it to
 * one of them, if that is above `floor`.
 */
export function deficitsOfPins(
  timer: Timing,
  pinNet: Int32Array,
  minMax: number,
  endpoints: { pin: PinId; deficit: number }[],
  floor: number,
): Map<PinId, number> {
  const { graph } = timer;
  const deficits = new Map<PinId, number>();
  const raise = (pin: PinId, deficit: number): boolean => {
    if (!(deficit > (deficits.get(pin) ?? floor))) return false;
    deficits.set(pin, deficit);
    return true;
  };
  // A deficit only shrinks on its way back, so with the largest first no pin is passed on twice.
  const queue = new FlatQueue<PinId>();
  for (const { pin, deficit } of endpoints) if (raise(pin, deficit)) queue.push(pin, -deficit);
  while (queue.length > 0) {
    const deficit = -queue.peekValue()!;
    const sink = queue.pop()!;
    if (deficit < deficits.get(sink)!) continue;
    for (const driver of graph.driversOf(pinNet[sink])) {
      if (!raise(driver, deficit)) continue;
      const slack = timer.pinSlack(driver, minMax);
      for (const input of graph.gateInputs(driver)) {
        const own = deficit - Math.max(0, timer.pinSlack(input, minMax) - slack);
        if (raise(input, own)) queue.push(input, -own);
      }
    }
  }
  return deficits;
}

/** A net on a path. */
export interface Hop {
  sink: PinId;
  driver: PinId;
}

/** An endpoint's earliest path, from the endpoint back. */
export function earliestPath({ timer, netlist }: { timer: Timing; netlist: Netlist }, endpoint: PinId): Hop[] {
  const { graph } = timer;
  const earliest = (pins: PinId[]): PinId => leastBy(pins, (pin) => timer.pinSlack(pin, EARLY));
  const path: Hop[] = [];
  for (let sinks = [endpoint]; sinks.length > 0;) {
    const sink = earliest(sinks);
    const drivers = graph.driversOf(netlist.pinNet[sink]);
    if (drivers.length === 0) break;
    path.push({ sink, driver: earliest(drivers) });
    sinks = graph.gateInputs(path.at(-1)!.driver).filter((pin) => !graph.isLoopCut(pin));
  }
  return path;
}
