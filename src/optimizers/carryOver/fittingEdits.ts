import type { Edits } from '../../design/edits.js';
import { Netlist, NONE } from '../../design/netlist.js';
import { NameGroups } from '../../util/nameGroups.js';
import { Workspace } from '../workspace.js';

/**
 * Those of a solution's edits that still fit a later design. Nets that the edits tie together, through a repeater or
 * a pin that changes sides, stay or go as one group. A group goes if any of its nets has other pins now, may not be
 * changed, or has a route and a pin that moved. The names that the edits add must be free.
 */
export function fittingEdits(work: Workspace, old: Netlist, edits: Edits, touched: Set<string>): Edits {
  const { netlist, rules } = work;
  const groups = new NameGroups();
  const oldNetOf = (pin: string): string | undefined => old.netNames[old.pinNet[old.findPin(pin)]];
  const added = new Map(edits.addedInstances.map(({ name, net }) => [name, net]));
  const originOf = (pin: string): string | undefined => oldNetOf(pin) ?? added.get(pin.slice(0, pin.lastIndexOf('/')));
  const netsOfInstance = (name: string): string[] =>
    old.cellOf(old.findInstance(name)).pins.flatMap((pin) => oldNetOf(`${name}/${pin.name}`) ?? []);
  const origins = edits.connections.map(({ pin }) => originOf(pin));
  edits.connections.forEach(({ net }, at) => net !== origins[at] && groups.join([origins[at], net]));
  for (const name of edits.removedInstances) groups.join(netsOfInstance(name));

  const dropped = new Set<string>();
  const isUsable = (cell: string): boolean =>
    netlist.findCell(cell) !== NONE && work.sizesOf(netlist.findCell(cell)).includes(netlist.findCell(cell));
  const isAsBefore = (name: string): boolean =>
    !instanceDiffers(old, netlist, name) &&
    rules.mayChange(netlist.findInstance(name)) &&
    rules.isSelected(netlist.findInstance(name), 'some');
  for (const name of groups.members()) {
    if (old.findNet(name) === NONE) continue;
    const fits =
      (!touched.has(name) || hasSamePins(old, netlist, name)) && rules.reasonToSkip(netlist.findNet(name)) === null;
    if (!fits) dropped.add(groups.leaderOf(name));
  }
  const hasRegion = (name?: string): boolean =>
    !name || !!work.design.floorplan.regions?.some((each) => each.name === name);
  for (const { cell, net, region } of edits.addedInstances)
    if (!isUsable(cell) || !hasRegion(region)) dropped.add(groups.leaderOf(net));
  for (const name of edits.removedInstances)
    if (!isAsBefore(name)) for (const net of netsOfInstance(name)) dropped.add(groups.leaderOf(net));
  const touchedGroups = new Set([...touched].map((net) => groups.leaderOf(net)));
  for (const { net } of edits.routes) if (touchedGroups.has(groups.leaderOf(net))) dropped.add(groups.leaderOf(net));

  const stays = (net: string | null | undefined): boolean =>
    net != null && (dropped.size === 0 || !dropped.has(groups.leaderOf(net)));
  return {
    // Fillers go again at the end, wherever they are covered then.
    removedInstances: edits.removedInstances.filter((name) => stays(netsOfInstance(name).at(0))),
    addedNets: edits.addedNets.filter(stays),
    wireRules: edits.wireRules?.filter(({ net }) => stays(net)),
    addedInstances: edits.addedInstances.filter(({ net }) => stays(net)),
    resized: edits.resized.filter(({ instance, cell }) => isAsBefore(instance) && isUsable(cell)),
    moved: edits.moved.filter(({ instance }) => isAsBefore(instance)),
    connections: edits.connections.filter(({ net }, at) => stays(net ?? origins[at])),
    removedNets: edits.removedNets.filter(stays),
    routes: edits.routes.filter(
      ({ net, nodes }) =>
        stays(net) && nodes.every(({ layer }) => work.design.wires.layers.some(({ name }) => name === layer)),
    ),
  };
}

export function instanceDiffers(old: Netlist, now: Netlist, name: string): boolean {
  const [a, b] = [old.findInstance(name), now.findInstance(name)];
  if (a === NONE || b === NONE || old.cellOf(a).name !== now.cellOf(b).name) return true;
  return (
    old.instanceX[a] !== now.instanceX[b] ||
    old.instanceY[a] !== now.instanceY[b] ||
    old.instanceOrientation[a] !== now.instanceOrientation[b]
  );
}

export function hasSamePins(old: Netlist, now: Netlist, name: string): boolean {
  const [a, b] = [old.findNet(name), now.findNet(name)];
  if (a === NONE || b === NONE) return false;
  let surplus = 0;
  for (let pin = now.netFirstPin[b]; pin !== NONE; pin = now.pinNext[pin]) surplus++;
  for (let pin = old.netFirstPin[a]; pin !== NONE; pin = old.pinNext[pin], surplus--) {
    const instance = old.pinOwner[pin];
    const isAtSameId =
      instance >= 0 &&
      now.instanceNames[instance] === old.instanceNames[instance] &&
      now.instanceCell[instance] === old.instanceCell[instance];
    const twin = isAtSameId
      ? pin - old.instanceFirstPin[instance] + now.instanceFirstPin[instance]
      : now.findPin(old.pinName(pin));
    if (now.pinNet[twin] !== b) return false;
  }
  return surplus === 0;
}
