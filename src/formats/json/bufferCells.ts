import { makeCell, makeCellPin, type Cell } from '../../design/library.js';
import type { Logic } from '../../design/logic.js';
import { everyMinMaxEdge, PS_PER_OHM_FF } from '../../design/minMax.js';
import { linearTable } from '../../design/table.js';
import type { DesignJson } from './designJsonSchema.js';

/** The 10% to 90% time of a step through a pole of 1 ps. */
const SLEW_PER_ELMORE = Math.log(9);

/** A repeater that differs by direction is two cells: one for each way round. */
export function bufferCells(buffer: DesignJson['buffers'][number]): Cell[] {
  if (!buffer.reverse) return [bufferCell(buffer)];
  return [buffer, { ...buffer, ...buffer.reverse, name: `${buffer.name}_turned`, reverse: buffer }].map(bufferCell);
}

/** A point with a linear delay, the input A and the output Z. */
function bufferCell(buffer: DesignJson['buffers'][number]): Cell {
  const resistance = buffer.outputResistance * PS_PER_OHM_FF;
  const delay = linearTable(buffer.intrinsicDelay, buffer.slewSensitivity ?? 0, resistance);
  const slew = linearTable(buffer.intrinsicSlew ?? 0, 0, SLEW_PER_ELMORE * resistance);
  const input: Logic = { op: 'pin', pin: 0 };
  const sense = buffer.inverting ? 'negative' : 'positive';
  return makeCell(buffer.name, {
    library: 'buffers',
    area: buffer.area,
    leakage: buffer.power ?? null,
    ...(buffer.reverse && {
      reverse: {
        capacitance: buffer.reverse.inputCapacitance,
        delay: linearTable(buffer.reverse.intrinsicDelay, 0, buffer.reverse.outputResistance * PS_PER_OHM_FF),
      },
    }),
    pins: [
      makeCellPin('A', 'input', { capacitance: everyMinMaxEdge(buffer.inputCapacitance) }),
      makeCellPin('Z', 'output', {
        function: buffer.inverting ? { op: 'not', operand: input } : input,
        maxCapacitance: buffer.maxLoad ?? null,
      }),
    ],
    late: {
      arcs: [{ from: 0, to: 1, kind: 'combinational', sense, when: null, delay: [delay, delay], slew: [slew, slew] }],
      checks: [],
    },
  });
}
