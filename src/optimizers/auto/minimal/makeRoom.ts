import { needsOtherRoom } from '../../../design/library.js';
import { PlacementStatus, type CellId, type InstanceId } from '../../../design/netlist.js';
import { homeOf } from '../../../layout/homes.js';
import { squeezeIn } from '../../../layout/nudge.js';
import { agreesWithRow } from '../../../layout/siteMap.js';
import type { Workspace } from '../../workspace.js';
import type { Permissions } from '../permissions.js';
import { MINIMAL } from '../tuning.js';

/** Gives a cell another size. False if that finds no room. */
export function resizeInPlace(work: Workspace, permissions: Permissions, instance: InstanceId, cell: CellId): boolean {
  const { netlist, editor } = work;
  const grows = needsOtherRoom(netlist.cellOf(instance), netlist.library.cells[cell]);
  editor.resize(instance, cell);
  return !grows || makeRoom(work, permissions, instance);
}

/** Leaves a cell where it is if it fits; else it takes free sites or fill nearby, and only then pushes neighbours. */
export function makeRoom(work: Workspace, permissions: Permissions, instance: InstanceId): boolean {
  const { design, netlist, editor, sites } = work;
  if (netlist.instanceStatus[instance] === PlacementStatus.unplaced || sites.faultOf(instance) === null) return true;
  const cell = netlist.cellOf(instance);
  const [x, y, orientation] = [netlist.instanceX, netlist.instanceY, netlist.instanceOrientation].map(
    (column) => column[instance],
  );
  const centre = [x + cell.width / 2, y + cell.height / 2] as const;
  const free = sites.nearestFree(cell, homeOf(design, instance), ...centre, MINIMAL.reach.free * cell.height, instance);
  if (free) {
    editor.move(
      instance,
      free.x,
      free.y,
      agreesWithRow(orientation, free.orientation) ? orientation : free.orientation,
    );
    return true;
  }
  return (
    squeezeIn(editor, sites, instance, (other) => permissions.mayPush(other, true)) &&
    Math.abs(netlist.instanceX[instance] - x) + Math.abs(netlist.instanceY[instance] - y) <=
      MINIMAL.reach.any * cell.height
  );
}
