import { repeaterOf } from '../../design/cellClasses.js';
import type { Design } from '../../design/design.js';
import { diffDesigns } from '../../design/diffDesigns.js';
import { noEdits, type Edits } from '../../design/edits.js';
import { grownBy } from '../../design/geometry.js';
import { NONE, type InstanceId, type Netlist } from '../../design/netlist.js';
import { RectSet } from '../../design/rectSet.js';
import { footprint, takesRoom } from '../../layout/footprint.js';
import { SAME_POSITION } from '../../layout/rowBands.js';
import { NameGroups } from '../../util/nameGroups.js';

const netKey = (name: string): string => `net ${name}`;
const cellKey = (name: string): string => `cell ${name}`;

/** Splits the edits that turn `base` into `changed` into parts, any choice of which keeps the logic and is legal. */
export function independentEdits(base: Design, changed: Design): Edits[] {
  const edits = diffDesigns(base, changed);
  // A wider channel shifts blocks, their pins and the pads as one.
  if (edits.die || (base.floorplan.blockOfPort && edits.moved.length > 0)) return [edits];

  const groups = new NameGroups();
  tieByLogic(groups, base.netlist, changed.netlist, edits);
  tieByPlace(groups, base.netlist, changed.netlist, edits);
  const parts = new Map<string, Edits>();
  const partOf = (key: string): Edits => {
    const leader = groups.leaderOf(key);
    if (!parts.has(leader)) parts.set(leader, noEdits());
    return parts.get(leader)!;
  };
  for (const name of edits.removedInstances) partOf(cellKey(name)).removedInstances.push(name);
  for (const name of edits.addedNets) partOf(netKey(name)).addedNets.push(name);
  for (const added of edits.addedInstances) partOf(cellKey(added.name)).addedInstances.push(added);
  for (const resize of edits.resized) partOf(cellKey(resize.instance)).resized.push(resize);
  for (const move of edits.moved) partOf(cellKey(move.instance)).moved.push(move);
  for (const connection of edits.connections)
    partOf(netKey(connection.net ?? oldNetOf(base.netlist, connection.pin)!)).connections.push(connection);
  for (const name of edits.removedNets) partOf(netKey(name)).removedNets.push(name);
  for (const route of edits.routes) partOf(netKey(route.net)).routes.push(route);
  return [...parts.values()];
}

/** All the nets of one signal go together, since an inverter that one of them gains may be one that another lost. */
function tieByLogic(groups: NameGroups, before: Netlist, after: Netlist, edits: Edits): void {
  for (let instance = 0; instance < before.instanceCount; instance++) {
    if (before.instanceCell[instance] !== NONE && repeaterOf(before.cellOf(instance)))
      groups.join(netsOn(before, instance).map(netKey));
  }
  const tieToNets = (netlist: Netlist, name: string): void =>
    groups.join([cellKey(name), ...netsOn(netlist, netlist.findInstance(name)).map(netKey)]);
  for (const name of edits.removedInstances) tieToNets(before, name);
  for (const { name } of edits.addedInstances) tieToNets(after, name);
  for (const { pin, net } of edits.connections)
    groups.join([oldNetOf(before, pin), net].map((name) => name && netKey(name)));
}

/** A cell goes with those whose old room it takes, and with the routes that end at its pins. */
function tieByPlace(groups: NameGroups, before: Netlist, after: Netlist, edits: Edits): void {
  const altered = [...edits.resized, ...edits.moved].map(({ instance }) => instance);
  const vacated = new RectSet(
    [...edits.removedInstances, ...altered]
      .filter((name) => takesRoom(before, before.findInstance(name)))
      .map((name) => ({ name, ...footprint(before, before.findInstance(name)) })),
  );
  const routed = new Set(edits.routes.map(({ net }) => net));
  for (const name of [...altered, ...edits.addedInstances.map((added) => added.name)]) {
    const instance = after.findInstance(name);
    const routes = netsOn(after, instance).filter((net) => routed.has(net));
    groups.join([cellKey(name), ...routes.map(netKey)]);
    if (!takesRoom(after, instance)) continue;
    const { x0, y0, x1, y1 } = grownBy(footprint(after, instance), -SAME_POSITION);
    groups.join([name, ...vacated.touching(x0, y0, x1, y1).map((other) => other.name)].map(cellKey));
  }
}

function netsOn(netlist: Netlist, instance: InstanceId): string[] {
  return netlist.netsOfInstance(instance).map((net) => netlist.netNames[net]);
}

function oldNetOf(before: Netlist, pin: string): string | undefined {
  return before.netNames[before.pinNet[before.findPin(pin)]];
}
