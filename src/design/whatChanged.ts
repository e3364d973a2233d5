import { NONE, PlacementStatus, type InstanceId, type NetId, type Netlist, type PinId } from './netlist.js';

// Each of these compares a netlist with `after`, an edited copy that has the same ids.

export type CellChange = 'added' | 'removed' | 'resized' | 'moved';

/** The first of these that applies; null for an instance that is as it was. */
export function changeOfCell(before: Netlist, after: Netlist, instance: InstanceId): CellChange | null {
  const was = instance < before.instanceCount ? before.instanceCell[instance] : NONE;
  const is = instance < after.instanceCount ? after.instanceCell[instance] : NONE;
  if (was !== is) return was === NONE ? 'added' : is === NONE ? 'removed' : 'resized';
  return is !== NONE && hasMoved(before, after, instance) ? 'moved' : null;
}

export function hasMoved(before: Netlist, after: Netlist, instance: InstanceId): boolean {
  return (
    before.instanceX[instance] !== after.instanceX[instance] ||
    before.instanceY[instance] !== after.instanceY[instance] ||
    before.instanceOrientation[instance] !== after.instanceOrientation[instance] ||
    before.instanceStatus[instance] !== after.instanceStatus[instance]
  );
}

/** µm, between its lower left corners. It is 0 for a cell that had no place. */
export function displacementOf(before: Netlist, after: Netlist, instance: InstanceId): number {
  if (before.instanceStatus[instance] === PlacementStatus.unplaced) return 0;
  return (
    Math.abs(after.instanceX[instance] - before.instanceX[instance]) +
    Math.abs(after.instanceY[instance] - before.instanceY[instance])
  );
}

/** NONE for a pin that was open, or that is new. */
export function formerNetOf(before: Netlist, pin: PinId): NetId {
  return pin < before.pinCount ? before.pinNet[pin] : NONE;
}

/** Whether a net's old wires no longer fit: it has other pins, or one of its cells is moved or resized. */
export function needsNewWires(before: Netlist, after: Netlist, net: NetId): boolean {
  if (net >= after.netCount || after.netRemoved[net]) return false;
  for (let pin = after.netFirstPin[net]; pin !== NONE; pin = after.pinNext[pin]) {
    if (formerNetOf(before, pin) !== net) return true;
    if (!after.isPort(pin) && changeOfCell(before, after, after.pinOwner[pin])) return true;
  }
  if (net >= before.netCount) return false;
  for (let pin = before.netFirstPin[net]; pin !== NONE; pin = before.pinNext[pin])
    if (after.pinNet[pin] !== net) return true;
  return false;
}
