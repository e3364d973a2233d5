import type { Library } from '../../design/library.js';
import { everyMinMaxEdge, RISE, type PerEdge } from '../../design/minMax.js';
import { linearTable, lookup, type Table } from '../../design/table.js';

/** ps: the input slew that the lines are taken at. */
const SLEW = 30;

/** The library as the literature has it: each arc is a constant plus a resistance times its load, on both edges alike. */
export function withoutSlews(library: Library): Library {
  const line = (tables: PerEdge<Table | null>): PerEdge<Table> => {
    const at = (load: number): number =>
      tables.reduce((sum, table) => sum + (table ? lookup(table, SLEW, load) / 2 : 0), 0);
    const table = linearTable(at(0), 0, (at(100) - at(0)) / 100);
    return [table, table];
  };
  const cells = library.cells.map((cell) => ({
    ...cell,
    pins: cell.pins.map((pin) => ({
      ...pin,
      capacitance: everyMinMaxEdge(pin.capacitance[RISE]),
      maxSlew: null,
      maxCapacitance: null,
    })),
    late: {
      ...cell.late,
      arcs: cell.late.arcs.map((arc) => ({ ...arc, delay: line(arc.delay), slew: line(arc.slew) })),
    },
  }));
  return { ...library, cells };
}
