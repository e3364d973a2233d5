import { NONE, type Netlist } from '../../../design/netlist.js';
import { sumOf } from '../../../util/totals.js';
import { LEAKAGE } from '../tuning.js';
import type { Cost } from './cost.js';

/** µW, with a little for area, or a cell that hardly leaks would be free. Null where the design's cells state no leakage. */
export function leakageOf({ instanceCell, instanceCount, library }: Netlist): Cost | null {
  const cells = Array.from(instanceCell.subarray(0, instanceCount), (id) => (id === NONE ? [] : library.cells[id]))
    .flat()
    .filter(({ placement, pins }) => placement === 'core' && pins.length > 0);
  const perArea = sumOf(cells, ({ leakage }) => leakage ?? 0) / sumOf(cells, ({ area }) => area);
  if (!(perArea > 0 && perArea < Infinity)) return null;
  return ({ leakage, area }) => (leakage ?? perArea * area) + LEAKAGE.areaShare * perArea * area;
}
