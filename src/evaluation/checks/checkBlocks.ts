import { isDeepStrictEqual } from 'node:util';
import { IllegalEdit } from '../../design/applyEdits.js';
import type { Design } from '../../design/design.js';
import { grownBy } from '../../design/geometry.js';
import type { InstanceId } from '../../design/netlist.js';
import { overlappingPair } from '../../design/rectSet.js';
import { footprint, movableBlocks } from '../../layout/footprint.js';

/** The blocks of a floorplan may shift, but not turn, overlap or leave the die. Gives those that it has checked. */
export function checkBlocks(original: Design, edited: Design): Set<InstanceId> {
  const { netlist, floorplan } = edited;
  const blocks = movableBlocks(original);
  const hasMoved = (block: InstanceId): boolean =>
    !isDeepStrictEqual(footprint(netlist, block), footprint(original.netlist, block));
  if (!blocks.some(hasMoved) && floorplan.die === original.floorplan.die) return new Set();
  if (blocks.length === 0) throw new IllegalEdit('Only the die of a floorplan of blocks may grow');
  const die = grownBy(floorplan.die!, 1e-6);
  const boxes = blocks.map((block) => footprint(netlist, block));
  blocks.forEach((block, at) => {
    const { x0, y0, x1, y1 } = boxes[at];
    if (x0 < die.x0 || y0 < die.y0 || x1 > die.x1 || y1 > die.y1)
      throw new IllegalEdit(`${netlist.instanceNames[block]} is outside the die`);
    if (netlist.instanceOrientation[block] !== original.netlist.instanceOrientation[block])
      throw new IllegalEdit(`${netlist.instanceNames[block]} may not turn`);
  });
  const pair = overlappingPair(boxes);
  if (pair) throw new IllegalEdit(`${pair.map((at) => netlist.instanceNames[blocks[at]]).join(' and ')} overlap`);
  return new Set(blocks);
}
