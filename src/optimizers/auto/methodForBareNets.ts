import { repeaterOf } from '../../design/cellClasses.js';
import { NONE } from '../../design/netlist.js';
import type { Optimizer } from '../optimizer.js';
import { blockPlan } from '../plan/blockPlan/blockPlan.js';
import { maze } from '../route/maze/maze.js';
import { treeFixedSites } from '../route/subsets/treeFixedSites.js';
import { treeLookahead } from '../route/treeLookahead/treeLookahead.js';
import { minCost } from '../tree/minCost/minCost.js';
import { multiSource } from '../tree/multiSource/multiSource.js';
import type { Workspace } from '../workspace.js';

/** A design of bare nets has no gates to size, and goes to the exact method for its kind. */
export function methodForBareNets({ original, rules }: Workspace): Optimizer | null {
  const { netlist, floorplan } = original;
  if (floorplan.blockOfPort) return floorplan.bufferSites ? treeFixedSites : blockPlan;
  if (
    floorplan.databaseUnits !== null ||
    original.constraints.clocks.length > 0 ||
    !netlist.instanceCell
      .subarray(0, netlist.instanceCount)
      .every((cell) => cell === NONE || repeaterOf(netlist.library.cells[cell]))
  )
    return null;
  if (netlist.netNames.some((_, net) => rules.reasonToSkip(net) === 'bus')) return multiSource;
  if (floorplan.bufferSites) return treeFixedSites;
  if (!floorplan.grid && !floorplan.graph && floorplan.blockages.every(({ blocks }) => blocks !== 'wires'))
    return minCost;
  return netlist.netNames.every((_, net) => netlist.pinsOf(net).length <= 2) ? maze : treeLookahead;
}
