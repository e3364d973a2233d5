import type { Edits } from '../../design/edits.js';
import { NONE, type Netlist } from '../../design/netlist.js';

/** What a result has of the solution that it started from. */
export interface Reuse {
  /** The cells that the earlier solution added, removed or resized. Fill does not count. */
  earlierCells: number;
  /** Those of its changes that were carried over, and still stand in the result. */
  keptCells: number;
  /** The nets that are as they were, and keep their earlier repeaters. */
  keptNets: number;
}

/** `netlist` is the one that the edits were made for. */
export function nothingKept(netlist: Netlist, { addedInstances, removedInstances, resized }: Edits): Reuse {
  const removed = removedInstances.filter((name) => netlist.cellOf(netlist.findInstance(name)).placement !== 'filler');
  const added = addedInstances.filter(
    ({ cell }) => netlist.library.cells[netlist.findCell(cell)].placement !== 'filler',
  );
  return { earlierCells: added.length + removed.length + resized.length, keptCells: 0, keptNets: 0 };
}

/** Of the edits that were carried over. A repeater on a touched net counts as a cell, but its net does not count. */
export function countKept(carried: Edits, touched: Set<string>, result: Netlist): Omit<Reuse, 'earlierCells'> {
  const cellOf = (name: string): string | null =>
    result.findInstance(name) === NONE ? null : result.cellOf(result.findInstance(name)).name;
  const standing = carried.addedInstances.filter(({ name, cell }) => cellOf(name) === cell);
  const nets = new Set(standing.map(({ net }) => net).filter((net) => !touched.has(net)));
  for (const { name, cell, net } of carried.addedInstances) if (cellOf(name) !== cell) nets.delete(net);
  return {
    keptCells:
      standing.length +
      carried.removedInstances.filter((name) => cellOf(name) === null).length +
      carried.resized.filter(({ instance, cell }) => cellOf(instance) === cell).length,
    keptNets: nets.size,
  };
}
