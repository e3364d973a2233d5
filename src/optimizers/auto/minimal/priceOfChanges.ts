import { NONE } from '../../../design/netlist.js';
import { displacementOf } from '../../../design/whatChanged.js';
import { sumOf } from '../../../util/totals.js';
import type { Workspace } from '../../workspace.js';
import { MINIMAL } from '../tuning.js';

/** What all that differs from the input costs the user, in changed cells. */
export function priceOfChanges({ ledger, netlist: after, original: { netlist: before } }: Workspace): number {
  const { net, footprint, growth, row } = MINIMAL.price;
  const cells = sumOf(ledger.cells, (instance) => {
    if (after.instanceCell[instance] === NONE) return 1;
    const is = after.cellOf(instance);
    // A new cell is as large as so many squares of a row's height.
    if (instance >= before.instanceCount) return 1 + footprint + (growth * is.area) / (is.height ** 2 || is.area || 1);
    const was = before.cellOf(instance);
    const rows = displacementOf(before, after, instance) / is.height || 0;
    const grown = Math.max(0, is.area - was.area) / (is.height ** 2 || was.area || 1);
    return 1 + (is.width === was.width ? 0 : footprint) + growth * grown + row * rows;
  });
  return cells + net * ledger.nets.size;
}
