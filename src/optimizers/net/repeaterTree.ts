import { repeaterOf } from '../../design/cellClasses.js';
import { NONE, type InstanceId, type NetId, type PinId } from '../../design/netlist.js';
import type { Workspace } from '../workspace.js';

/** A driver's net and the nets behind its repeaters. */
export interface RepeaterTree {
  nets: NetId[];
  repeaters: InstanceId[];
  /** In the order of their ids. */
  sinks: PinId[];
  /** Its inverters stand in for the design's own, as in a solution of `auto` that was carried over. It cannot be stripped. */
  invertsSinks: boolean;
}

/** Looks through the repeaters that this run added. */
export function addedTree(work: Workspace, driver: PinId): RepeaterTree {
  const { netlist } = work;
  const tree: RepeaterTree = { nets: [netlist.pinNet[driver]], repeaters: [], sinks: [], invertsSinks: false };
  const inverted = new Set<NetId>();
  for (const net of tree.nets) {
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
      const instance = netlist.pinOwner[pin];
      if (pin === driver) continue;
      if (!work.isAdded(instance)) {
        tree.sinks.push(pin);
        tree.invertsSinks ||= inverted.has(net);
      } else if (!netlist.canDrive(pin)) {
        const { output, inverting } = repeaterOf(netlist.cellOf(instance))!;
        const behind = netlist.pinNet[netlist.instanceFirstPin[instance] + output];
        tree.repeaters.push(instance);
        tree.nets.push(behind);
        if (inverting !== inverted.has(net)) inverted.add(behind);
      }
    }
  }
  tree.sinks.sort((a, b) => a - b);
  return tree;
}

/** Takes a tree's repeaters out, and leaves its driver and sinks on its oldest net. */
export function stripTree(work: Workspace, driver: PinId, { nets, repeaters, sinks }: RepeaterTree): void {
  const { editor, original, design } = work;
  const kept = nets.reduce((a, b) => Math.min(a, b));
  for (const instance of repeaters) editor.removeInstance(instance);
  for (const pin of [driver, ...sinks]) editor.connect(pin, kept);
  for (const net of nets) if (net !== kept) editor.removeNet(net);

  // With its old pins in their old places, a net has its old wires again.
  const [route, parasitics] = [original.routes.get(kept), original.parasitics.get(kept)];
  if (design.routes.get(kept) === route && design.parasitics.get(kept) === parasitics) return;
  const pins = work.netlist.pinsOf(kept);
  const isInPlace = (pin: PinId): boolean =>
    Object.is(work.netlist.pinX(pin), original.netlist.pinX(pin)) &&
    Object.is(work.netlist.pinY(pin), original.netlist.pinY(pin));
  const isAsBefore =
    kept < original.netlist.netCount && pins.join() === original.netlist.pinsOf(kept).join() && pins.every(isInPlace);
  editor.restoreWiring(kept, isAsBefore ? original : null);
}
