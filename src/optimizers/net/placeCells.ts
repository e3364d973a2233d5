import type { Point } from '../../design/geometry.js';
import { needsOtherRoom } from '../../design/library.js';
import { PlacementStatus, type CellId, type InstanceId, type NetId, type PinId } from '../../design/netlist.js';
import type { RepeaterModel } from '../../design/repeaterLibrary.js';
import { isImmovable } from '../../layout/footprint.js';
import { chooseHome, homeOf, type Home } from '../../layout/homes.js';
import type { Workspace } from '../workspace.js';

/** A resized cell moves at most this many row heights to find room. Chosen by trial. */
const RESIZE_REACH = 6;

/**
 * Adds an unconnected repeater on the free spot nearest to its centre in one of `homes`, or unplaced for NaN, with an
 * empty net beside `oldNet`. Null if there is no room.
 */
export function addRepeater(
  work: Workspace,
  { cell, input, output }: Pick<RepeaterModel, 'cell' | 'input' | 'output'>,
  { x, y }: Point,
  homes: readonly Home[],
  oldNet: NetId,
): { input: PinId; output: PinId; net: NetId } | null {
  const { design, netlist, sites, editor } = work;
  const names = work.names.repeater();
  const isPlaced = !Number.isNaN(x);
  const home = isPlaced ? chooseHome(design, homes, x, y) : null;
  const spot = isPlaced ? sites.nearestFree(netlist.library.cells[cell], home, x, y) : { x, y: NaN, orientation: 0 };
  if (!spot) return null;
  const instance = editor.addInstance(names.instance, cell, spot.x, spot.y, spot.orientation);
  if (isPlaced) editor.setRegion(instance, home?.name);
  const first = netlist.instanceFirstPin[instance];
  return { input: first + input, output: first + output, net: editor.addNet(names.net, oldNet) };
}

/** Wires an added repeater in before some sinks of one net. A port keeps its net, so there all other pins move. */
export function connectBefore(
  { netlist, editor }: Workspace,
  { input, output, net: added }: { input: PinId; output: PinId; net: NetId },
  sinks: PinId[],
): void {
  const old = netlist.pinNet[sinks[0]];
  const hasPort = sinks.some((pin) => netlist.isPort(pin));
  const behind = new Set(sinks);
  for (const pin of hasPort ? netlist.pinsOf(old).filter((each) => !behind.has(each)) : sinks)
    editor.connect(pin, added);
  editor.connect(input, hasPort ? added : old);
  editor.connect(output, hasPort ? old : added);
}

/** Takes a buffer out, and joins its two nets: into the one with a port, or else the older. */
export function removeBuffer({ netlist, editor }: Workspace, instance: InstanceId): void {
  const hasPort = (net: NetId): number => Number(netlist.pinsOf(net).some((pin) => netlist.isPort(pin)));
  const [kept, dropped] = netlist.netsOfInstance(instance).sort((a, b) => hasPort(b) - hasPort(a) || a - b);
  editor.removeInstance(instance);
  if (dropped === undefined) return;
  for (const pin of netlist.pinsOf(dropped)) editor.connect(pin, kept);
  editor.removeNet(dropped);
}

/** Resizes an instance, and moves it where it needs more room. False if there is none nearby. */
export function resizeCell(work: Workspace, instance: InstanceId, cell: CellId): boolean {
  const { netlist, editor } = work;
  const [was, is] = [netlist.cellOf(instance), netlist.library.cells[cell]];
  if (!needsOtherRoom(was, is) || netlist.instanceStatus[instance] === PlacementStatus.unplaced) {
    editor.resize(instance, cell);
    return true;
  }
  if (isImmovable(netlist, instance)) return false;
  return editor.trial(() => {
    const centre = { x: netlist.instanceX[instance] + was.width / 2, y: netlist.instanceY[instance] + was.height / 2 };
    editor.resize(instance, cell);
    return legalizeNear(work, instance, centre, RESIZE_REACH * is.height);
  });
}

/** Moves a cell that may not stand where it does to the nearest free spot. False if there is none. */
export function legalizeCell(work: Workspace, instance: InstanceId): boolean {
  const { instanceStatus, instanceX, instanceY } = work.netlist;
  const { width, height } = work.netlist.cellOf(instance);
  const centre = { x: instanceX[instance] + width / 2, y: instanceY[instance] + height / 2 };
  return instanceStatus[instance] === PlacementStatus.unplaced || legalizeNear(work, instance, centre, Infinity);
}

function legalizeNear(
  { design, sites, editor }: Workspace,
  instance: InstanceId,
  { x, y }: Point,
  reach: number,
): boolean {
  if (sites.faultOf(instance) === null) return true;
  const spot = sites.nearestFree(design.netlist.cellOf(instance), homeOf(design, instance), x, y, reach, instance);
  if (spot) editor.move(instance, spot.x, spot.y, spot.orientation);
  return spot !== null;
}
