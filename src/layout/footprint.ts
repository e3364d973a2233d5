import type { Design } from '../design/design.js';
import { isRotated, type Rect } from '../design/geometry.js';
import { isFill } from '../design/library.js';
import { NONE, PlacementStatus, type InstanceId, type Netlist } from '../design/netlist.js';

export function footprint(netlist: Netlist, instance: InstanceId): Rect {
  const { width, height } = netlist.cellOf(instance);
  const rotated = isRotated(netlist.instanceOrientation[instance]);
  const x0 = netlist.instanceX[instance];
  const y0 = netlist.instanceY[instance];
  return { x0, y0, x1: x0 + (rotated ? height : width), y1: y0 + (rotated ? width : height) };
}

/** Whether an instance is fill that makes room for other cells. A fixed one may be there as a tap. */
export function givesWay(netlist: Netlist, instance: InstanceId): boolean {
  return isFill(netlist.cellOf(instance)) && netlist.instanceStatus[instance] === PlacementStatus.placed;
}

/** Whether an instance keeps others off its footprint. A cover lies above the cells. */
export function takesRoom(netlist: Netlist, instance: InstanceId): boolean {
  if (netlist.instanceCell[instance] === NONE) return false;
  if (netlist.instanceStatus[instance] === PlacementStatus.unplaced) return false;
  const { placement, width } = netlist.cellOf(instance);
  return width > 0 && placement !== 'cover' && !givesWay(netlist, instance);
}

/** Macros, pads and fixed cells. */
export function isImmovable(netlist: Netlist, instance: InstanceId): boolean {
  return netlist.instanceStatus[instance] === PlacementStatus.fixed || netlist.cellOf(instance).placement !== 'core';
}

/** The blocks that a wider channel may push aside: only a floorplan of blocks has any. */
export function movableBlocks({ netlist, floorplan }: Design): InstanceId[] {
  if (!floorplan.blockOfPort) return [];
  return [...netlist.instanceNames.keys()].filter(
    (instance) => takesRoom(netlist, instance) && netlist.cellOf(instance).placement === 'block',
  );
}
