import { IllegalEdit } from '../../design/applyEdits.js';
import type { Design } from '../../design/design.js';
import { hasMoved } from '../../design/whatChanged.js';
import type { Edits } from '../../design/edits.js';
import { needsOtherRoom } from '../../design/library.js';
import { NONE, PlacementStatus, type Netlist, type PinId } from '../../design/netlist.js';
import type { Route } from '../../design/wires.js';
import { footprint, isImmovable } from '../../layout/footprint.js';
import { SAME_POSITION } from '../../layout/rowBands.js';
import { SiteMap } from '../../layout/siteMap.js';
import { checkBlocks } from './checkBlocks.js';

/** Refuses a new, moved or resized cell that is not legally placed, and a route that misses a pin or is blocked. */
export function checkLayout(original: Design, edited: Design, edits: Edits): void {
  const [before, after] = [original.netlist, edited.netlist];
  const sites = new SiteMap(edited);
  const blocks = checkBlocks(original, edited);
  for (let instance = 0; instance < after.instanceCount; instance++) {
    if (after.instanceCell[instance] === NONE || blocks.has(instance)) continue;
    const name = after.instanceNames[instance];
    const isNew = instance >= before.instanceCount;
    if (after.instanceStatus[instance] === PlacementStatus.unplaced) {
      if (isNew && joinsPlacedNet(after, instance))
        throw new IllegalEdit(`${name} has no position, but its net is placed`);
      continue;
    }
    if (!isNew) {
      if (!hasMoved(before, after, instance) && !needsOtherRoom(before.cellOf(instance), after.cellOf(instance)))
        continue;
      if (isImmovable(before, instance)) throw new IllegalEdit(`${name} is fixed, and may not move or grow`);
    }
    const fault = sites.faultOf(instance);
    if (fault) throw new IllegalEdit(`${name} ${fault}`);
  }
  const redrawn = redrawnNets(original, edited, edits);
  checkGivenSites(
    original,
    edited,
    edits.addedInstances.filter(({ net }) => !redrawn.nets.has(net)),
  );
  for (const { net: name } of edits.routes) {
    const route = edited.routes.get(after.findNet(name));
    if (!route) continue;
    const { x, y, parent, pin } = route;
    // Where the user drew the tree, its course is theirs to answer for.
    const isGiven = !redrawn.nets.has(redrawn.originOf.get(name)!);
    for (let node = 0; node < pin.length; node++) {
      if (pin[node] !== NONE && !isGiven && !isAt(after, pin[node], x[node], y[node])) {
        throw new IllegalEdit(`The route of ${name} does not end at ${after.pinName(pin[node])}`);
      }
      if (node > 0 && !isGiven && sites.obstacles.blocksWire(x[parent[node]], y[parent[node]], x[node], y[node])) {
        throw new IllegalEdit(`The route of ${name} crosses a wire blockage on its way to (${x[node]}, ${y[node]})`);
      }
    }
  }
}

/** The original nets whose new routes leave the tree that the design gave them, if it gave any; and each route's original net. */
function redrawnNets(
  original: Design,
  { netlist, routes }: Design,
  edits: Edits,
): { nets: Set<string>; originOf: Map<string, string> } {
  const repeated = new Map(edits.addedInstances.map(({ name, net }) => [netlist.findInstance(name), net]));
  const redrawn = { nets: new Set<string>(), originOf: new Map<string, string>() };
  const points = new Map<string, Set<string>>();
  for (const { net: name } of edits.routes) {
    const route = routes.get(netlist.findNet(name));
    if (!route) continue;
    const origin =
      Array.from(route.pin, (pin) => repeated.get(netlist.pinOwner[pin])).find((net) => net !== undefined) ?? name;
    const given = original.routes.get(original.netlist.findNet(origin));
    if (!points.has(origin))
      points.set(origin, new Set(Array.from(given?.x ?? [], (x, node) => `${x} ${given!.y[node]}`)));
    // A tree without sites is cut up along its edges, and so gains points of its own.
    const follows =
      given && (!given.site || route.x.every((x, node) => points.get(origin)!.has(`${x} ${route.y[node]}`)));
    redrawn.originOf.set(name, origin);
    if (!follows) redrawn.nets.add(origin);
  }
  return redrawn;
}

/** Where a net keeps a tree that marks its sites, each repeater must have one to itself. */
function checkGivenSites(original: Design, edited: Design, added: Edits['addedInstances']): void {
  const free = new Map<string, { x: number; y: number }[]>();
  for (const { name, net, position } of added) {
    const route = original.routes.get(original.netlist.findNet(net));
    if (!route?.site || !position) continue;
    const sites =
      free.get(net) ??
      [...route.site.keys()]
        .filter((node) => route.site![node] || drivesBus(original, route, node))
        .map((node) => ({ x: route.x[node], y: route.y[node] }));
    const pin = edited.netlist.instanceFirstPin[edited.netlist.findInstance(name)];
    const taken = sites.findIndex(({ x, y }) => isAt(edited.netlist, pin, x, y));
    if (taken < 0) throw new IllegalEdit(`${name} is not on a free site of the tree of ${net}`);
    sites.splice(taken, 1);
    free.set(net, sites);
  }
}

function isAt(netlist: Netlist, pin: PinId, x: number, y: number): boolean {
  const [pinX, pinY] = [netlist.pinX(pin), netlist.pinY(pin)];
  if (Math.abs(x - pinX) + Math.abs(y - pinY) < SAME_POSITION) return true;
  if (netlist.isPort(pin)) return false;
  // A cell keeps its wires when it is resized, though its pins shift.
  const { x0, y0, x1, y1 } = footprint(netlist, netlist.pinOwner[pin]);
  return x >= x0 && x <= x1 && y >= y0 && y <= y1;
}

function joinsPlacedNet(netlist: Netlist, instance: number): boolean {
  const first = netlist.instanceFirstPin[instance];
  return netlist.cellOf(instance).pins.some((_, index) => {
    const net = netlist.pinNet[first + index];
    const others =
      net === NONE ? [] : netlist.pinsOf(net).filter((pin) => !netlist.isPort(pin) && pin !== first + index);
    return others.length > 0 && others.every((pin) => !Number.isNaN(netlist.pinX(pin)));
  });
}

/** A cell on a driving pin of a bus is that pin's driver. */
function drivesBus({ netlist }: Design, { pin }: Route, node: number): boolean {
  const isTwoWay = (each: PinId): boolean =>
    each !== NONE && netlist.isPort(each) && netlist.portOf(each).direction === 'inout';
  return pin[node] !== NONE && netlist.canDrive(pin[node]) && pin.some(isTwoWay);
}
