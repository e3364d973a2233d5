import { NONE, type InstanceId, type NetId, type PinId } from '../../../../design/netlist.js';
import { chooseHome } from '../../../../layout/homes.js';
import type { LogicalNet } from '../../sketch/logicalNet.js';
import type { Commit } from '../move.js';

/** Connects a net's tree in the design, with its new repeaters not placed yet. Returns the nets that it no longer needs. */
export function buildTree(
  { sketch, pending, multiplierOf }: Commit,
  { driver, tree, built, sinks, homes }: LogicalNet,
): NetId[] {
  const { work, netlist, facts } = sketch;
  const { editor } = work;
  const pinsOf = (instance: InstanceId): { input: PinId; output: PinId } => {
    const { input, output } = facts.repeaterOf[netlist.instanceCell[instance]]!;
    return { input: netlist.instanceFirstPin[instance] + input, output: netlist.instanceFirstPin[instance] + output };
  };
  const oldInstances = built.instance.filter((each) => each !== NONE);
  const spare = new Set([driver, ...oldInstances.map((each) => pinsOf(each).output)].map((pin) => netlist.pinNet[pin]));
  const kept = new Set(tree.instance);
  for (const instance of oldInstances) if (!kept.has(instance)) editor.removeInstance(instance);

  const stageOf = [0];
  for (let node = 1; node < tree.size; node++)
    stageOf.push(tree.cell[node] === NONE ? stageOf[tree.parent[node]] : node);
  const nets = new Map<number, NetId>();
  const claim = (stage: number, pin: PinId): unknown =>
    !nets.has(stage) && spare.delete(netlist.pinNet[pin]) && nets.set(stage, netlist.pinNet[pin]);
  // Netlists name a port's net after it, so ports claim theirs first.
  tree.sink.forEach((sink, node) => sink !== NONE && netlist.isPort(sinks[sink]) && claim(stageOf[node], sinks[sink]));
  claim(0, driver);
  tree.instance.forEach((instance, node) => instance !== NONE && claim(node, pinsOf(instance).output));

  const isPlaced = !Number.isNaN(netlist.pinX(driver));
  for (let node = 0; node < tree.size; node++) {
    const cell = tree.cell[node];
    if (node === 0 || cell !== NONE) {
      let instance = tree.instance[node];
      const names = !nets.has(node) || (node > 0 && instance === NONE) ? work.names.repeater() : null;
      if (!nets.has(node)) nets.set(node, editor.addNet(names!.net, netlist.pinNet[driver]));
      if (node > 0) {
        const at = instance === NONE && isPlaced ? { x: tree.x[node], y: tree.y[node] } : null;
        if (instance === NONE) instance = editor.addInstance(names!.instance, cell, NaN, NaN, 0);
        if (at) editor.setRegion(instance, chooseHome(work.design, homes, at.x, at.y)?.name);
        pending.push({ instance, cell, at, multiplier: multiplierOf(driver), isDriver: false });
        editor.connect(pinsOf(instance).input, nets.get(stageOf[tree.parent[node]])!);
      }
      editor.connect(node === 0 ? driver : pinsOf(instance).output, nets.get(node)!);
    }
    if (tree.sink[node] !== NONE) editor.connect(sketch.realPin(sinks[tree.sink[node]]), nets.get(stageOf[node])!);
  }
  return [...spare];
}
