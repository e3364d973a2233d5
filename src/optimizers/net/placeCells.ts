import { needsOtherRoom } from '../../design/library.js';
import { NONE, PlacementStatus, type CellId, type InstanceId } from '../../design/netlist.js';
import { isImmovable } from '../../layout/footprint.js';
import { chooseHome, homeOf, type Home } from '../../layout/homes.js';
import type { Workspace } from '../workspace.js';

/** A resized cell moves at most this many row heights to find room. */
const RESIZE_REACH = 6;

/**
 * Adds an unconnected cell on the free spot nearest to its centre (x, y) in one of `homes`, or unplaced for NaN. NONE if
 * there is none.
 */
export function addCell(
  { design, netlist, sites, editor }: Workspace,
  name: string,
  cell: CellId,
  x: number,
  y: number,
  homes: readonly Home[],
): InstanceId {
  if (Number.isNaN(x)) return editor.addInstance(name, cell, NaN, NaN, 0);
  const home = chooseHome(design, homes, x, y);
  const spot = sites.nearestFree(netlist.library.cells[cell], home, x, y);
  if (!spot) return NONE;
  const instance = editor.addInstance(name, cell, spot.x, spot.y, spot.orientation);
  editor.setRegion(instance, home?.name);
  return instance;
}

/** Resizes an instance, and moves it where it needs more room. False if there is none nearby. */
export function resizeCell({ design, netlist, sites, editor }: Workspace, instance: InstanceId, cell: CellId): boolean {
  const [was, is] = [netlist.cellOf(instance), netlist.library.cells[cell]];
  if (!needsOtherRoom(was, is) || netlist.instanceStatus[instance] === PlacementStatus.unplaced) {
    editor.resize(instance, cell);
    return true;
  }
  if (isImmovable(netlist, instance)) return false;
  return editor.trial(() => {
    const [x, y] = [netlist.instanceX[instance] + was.width / 2, netlist.instanceY[instance] + was.height / 2];
    editor.resize(instance, cell);
    if (sites.faultOf(instance) === null) return true;
    const spot = sites.nearestFree(is, homeOf(design, instance), x, y, RESIZE_REACH * is.height, instance);
    if (spot) editor.move(instance, spot.x, spot.y, spot.orientation);
    return spot !== null;
  });
}

/** Moves a cell that may not stand where it does to the nearest free spot. False if there is none. */
export function makeLegal({ design, netlist, sites, editor }: Workspace, instance: InstanceId): boolean {
  if (netlist.instanceStatus[instance] === PlacementStatus.unplaced || sites.faultOf(instance) === null) return true;
  const cell = netlist.cellOf(instance);
  const spot = sites.nearestFree(
    cell,
    homeOf(design, instance),
    netlist.instanceX[instance] + cell.width / 2,
    netlist.instanceY[instance] + cell.height / 2,
    Infinity,
    instance,
  );
  if (spot) editor.move(instance, spot.x, spot.y, spot.orientation);
  return spot !== null;
}
