import { makePortEnvironment } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import type { Point } from '../../design/geometry.js';
import { everyMinMaxEdge, RISE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import type { DesignJson } from './designJsonSchema.js';

type NetPin = DesignJson['nets'][number]['pins'][number];

/** A port with a linear driver, a load with a deadline, or both. */
export function addIdealPort(
  { netlist, constraints }: Design,
  port: string,
  { x, y, driver, sink }: Point & { driver?: NetPin['driver']; sink?: Partial<NetPin['sink']> },
): PinId {
  constraints.ports.push(
    makePortEnvironment(port, {
      driveResistance: everyMinMaxEdge(driver?.resistance ?? null),
      slew: everyMinMaxEdge(driver?.slew ?? null),
      pinLoad: everyMinMaxEdge(sink?.capacitance ?? null),
      required: [sink?.requiredTime ?? null, sink?.requiredTime ?? null, null, null],
    }),
  );
  if (driver)
    constraints.inputDelays.push({
      port,
      clock: null,
      clockEdge: RISE,
      delay: everyMinMaxEdge(driver.arrivalTime ?? 0),
    });
  if (sink?.maxSlew !== undefined) constraints.limits.push({ kind: 'slew', pin: port, value: sink.maxSlew });
  return netlist.addPort(port, driver && sink ? 'inout' : driver ? 'input' : 'output', x, y);
}
