import { isExtracted, isRouted, type Design } from './design.js';
import { noEdits, type Edits, type NamedRoute, type Position } from './edits.js';
import { ORIENTATIONS } from './geometry.js';
import { NONE, PlacementStatus, type InstanceId, type NetId, type Netlist } from './netlist.js';
import { hasMoved } from './whatChanged.js';

/** The edits that turn a design into `changed`, an edited copy of it with the same ids. */
export function diffDesigns(original: Design, changed: Design): Edits {
  const edits = noEdits();
  if (changed.floorplan.die !== original.floorplan.die) edits.die = changed.floorplan.die!;
  const [before, after] = [original.netlist, changed.netlist];
  /** Nets that lose their wiring when the edits are applied. */
  const unwired = new Set<NetId>();
  const originOf = originFinder(before, after);

  for (let instance = 0; instance < after.instanceCount; instance++) {
    const name = after.instanceNames[instance];
    const existed = instance < before.instanceCount && before.instanceCell[instance] !== NONE;
    if (after.instanceCell[instance] === NONE) {
      if (existed) edits.removedInstances.push(name);
      continue;
    }
    const cell = after.cellOf(instance);
    if (!existed) {
      const position = positionOf(after, instance);
      const region = changed.regionOf.get(name);
      edits.addedInstances.push({
        name,
        cell: cell.name,
        net: originOf(instance),
        position,
        ...(region && { region }),
      });
      continue;
    }
    const [isResized, isMoved] = [cell !== before.cellOf(instance), hasMoved(before, after, instance)];
    if (isResized) edits.resized.push({ instance: name, cell: cell.name });
    if (isMoved) edits.moved.push({ instance: name, ...positionOf(after, instance)! });
    if (isResized || isMoved)
      for (const net of before.netsOfInstance(instance)) if (isMoved || isRouted(original, net)) unwired.add(net);
  }

  for (let pin = 0; pin < after.pinCount; pin++) {
    const [old, net] = [pin < before.pinCount ? before.pinNet[pin] : NONE, after.pinNet[pin]];
    if (old === net) continue;
    unwired.add(old).add(net);
    if (after.isLive(pin)) edits.connections.push({ pin: after.pinName(pin), net: after.netNames[net] ?? null });
  }

  for (let net = 0; net < after.netCount; net++) {
    const existed = net < before.netCount && !before.netRemoved[net];
    if (after.netRemoved[net]) {
      if (existed) edits.removedNets.push(after.netNames[net]);
      continue;
    }
    if (!existed) {
      const rule = changed.wireRuleOf.get(after.netNames[net]);
      edits.addedNets.push(after.netNames[net]);
      if (rule) (edits.wireRules ??= []).push({ net: after.netNames[net], rule });
    }
    const rewired =
      changed.routes.get(net) !== original.routes.get(net) || isExtracted(changed, net) !== isExtracted(original, net);
    if (unwired.has(net) ? changed.routes.has(net) : rewired) edits.routes.push(namedRoute(changed, net));
  }
  return edits;
}

function positionOf(netlist: Netlist, instance: InstanceId): Position | null {
  if (netlist.instanceStatus[instance] === PlacementStatus.unplaced) return null;
  const orientation = ORIENTATIONS[netlist.instanceOrientation[instance]];
  return { x: netlist.instanceX[instance], y: netlist.instanceY[instance], orientation };
}

/** Finds the net that a new repeater repeats: the old net of the nearest driver upstream that is not new. */
function originFinder(before: Netlist, after: Netlist): (instance: InstanceId) => string {
  const origins = new Map<NetId, string>();
  const inputNetOf = (instance: InstanceId): NetId =>
    after.pinNet[
      after.instanceFirstPin[instance] + after.cellOf(instance).pins.findIndex((pin) => pin.direction === 'input')
    ];
  return (instance) => {
    const passed = new Set<NetId>();
    let origin: string | undefined;
    for (let net = inputNetOf(instance); origin === undefined;) {
      origin = net === NONE || passed.has(net) ? '' : origins.get(net);
      if (origin !== undefined) break;
      passed.add(net);
      const driver = after.pinsOf(net).findLast((pin) => after.canDrive(pin));
      if (driver !== undefined && driver >= before.pinCount) net = inputNetOf(after.pinOwner[driver]);
      else origin = before.netNames[driver === undefined ? net : before.pinNet[driver]] ?? '';
    }
    for (const net of passed) origins.set(net, origin);
    return origin;
  };
}

function namedRoute({ netlist, routes, wires }: Design, net: NetId): NamedRoute {
  const route = routes.get(net);
  const nodes = Array.from(route?.pin ?? [], (pin, node) => ({
    x: route!.x[node],
    y: route!.y[node],
    parent: route!.parent[node],
    layer: wires.layers[route!.layer[node]].name,
    pin: pin === NONE ? null : netlist.pinName(pin),
  }));
  return { net: netlist.netNames[net], nodes };
}
