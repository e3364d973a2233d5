import { hasMoved } from '../../design/whatChanged.js';
import { NONE, type Netlist } from '../../design/netlist.js';
import type { Detail } from '../optimizer.js';

export function displacement(before: Netlist, after: Netlist): Detail[] {
  const moves = [...before.instanceNames.keys()]
    .filter((instance) => after.instanceCell[instance] !== NONE && hasMoved(before, after, instance))
    .map(
      (instance) =>
        Math.abs(after.instanceX[instance] - before.instanceX[instance]) +
        Math.abs(after.instanceY[instance] - before.instanceY[instance]),
    );
  return [
    { name: 'movedCells', value: moves.length, unit: null, description: 'Cells that were legalised or pushed aside' },
    {
      name: 'totalDisplacement',
      value: moves.reduce((sum, move) => sum + move, 0),
      unit: 'µm',
      description: 'How far they moved, together',
    },
    {
      name: 'maxDisplacement',
      value: moves.reduce((most, move) => Math.max(most, move), 0),
      unit: 'µm',
      description: 'How far one moved at most',
    },
  ];
}
