import type { Point } from '../../design/geometry.js';
import { needsOtherRoom } from '../../design/library.js';
import { NONE, PlacementStatus, type CellId, type InstanceId, type NetId, type PinId } from '../../design/netlist.js';
import { chooseHome } from '../../layout/homes.js';
import { squeezeIn } from '../../layout/nudge.js';
import type { Signal } from './sketch/signal.js';
import { Sketch } from './sketch/sketch.js';

/** A cell that is yet to get its size or its place. */
interface Pending {
  instance: InstanceId;
  cell: CellId;
  /** The centre of a new one. */
  at: Point | null;
  urgency: number;
}

/** Makes the sketch's changes in the design, and places them legally, the most urgent first. False if a cell finds no room. */
export function buildSketch(sketch: Sketch, urgencyOf: (signal: Signal) => number): boolean {
  const { work, netlist } = sketch;
  const pending: Pending[] = [];
  const spareNets: NetId[] = [];
  const changed = sketch.signals.filter(
    ({ tree, built, sinks }) => tree !== built || sinks.some((pin) => sketch.realPin(pin) !== pin),
  );
  for (const signal of changed) spareNets.push(...rewire(sketch, signal, urgencyOf(signal), pending));
  // A swapped pin stays on its old net until the other signal is rewired too.
  for (const net of spareNets) work.editor.removeNet(net);
  for (const signal of sketch.signals) {
    const { instance, siblings, driver } = signal;
    if (
      instance !== NONE &&
      sketch.cell[instance] !== netlist.instanceCell[instance] &&
      siblings.every((other) => other.driver > driver)
    )
      pending.push({ instance, cell: sketch.cell[instance], at: null, urgency: urgencyOf(signal) });
  }

  const needsRoom = ({ instance, cell, at }: Pending): boolean =>
    at !== null ||
    (netlist.instanceStatus[instance] !== PlacementStatus.unplaced &&
      needsOtherRoom(netlist.cellOf(instance), netlist.library.cells[cell]));
  const growing = pending.filter(needsRoom).sort((a, b) => b.urgency - a.urgency);
  for (const each of pending) if (!needsRoom(each)) work.editor.resize(each.instance, each.cell);
  return growing.every(({ instance, cell, at }) => {
    const { width, height } = netlist.library.cells[cell];
    work.editor.resize(instance, cell);
    if (at) work.editor.move(instance, at.x - width / 2, at.y - height / 2, 0);
    return squeezeIn(work.editor, work.sites, instance, (other) => work.mayNudge(other));
  });
}

/** Returns the nets that the signal no longer needs. */
function rewire(
  sketch: Sketch,
  { driver, tree, built, sinks, homes }: Signal,
  urgency: number,
  pending: Pending[],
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
        pending.push({ instance, cell, at, urgency });
        editor.connect(pinsOf(instance).input, nets.get(stageOf[tree.parent[node]])!);
      }
      editor.connect(node === 0 ? driver : pinsOf(instance).output, nets.get(node)!);
    }
    if (tree.sink[node] !== NONE) editor.connect(sketch.realPin(sinks[tree.sink[node]]), nets.get(stageOf[node])!);
  }
  return [...spare];
}
