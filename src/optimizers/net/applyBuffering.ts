import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import type { Route } from '../../design/wires.js';
import type { Workspace } from '../workspace.js';
import type { NetProblem } from './netProblem.js';
import { addCell, resizeCell } from './placeCells.js';
import type { Buffering } from './siteTree.js';

/**
 * Builds an answer into the design, whose net must hold the driver and all the sinks. False if a cell finds no room:
 * call it within a trial.
 */
export function applyBuffering(work: Workspace, problem: NetProblem, buffering: Buffering): boolean {
  const { netlist, editor } = work;
  const { tree, repeater } = buffering;
  const { driverPin, sinks } = problem;
  const { cell } = problem.drivers[buffering.driver];
  if (cell !== NONE && !resizeCell(work, netlist.pinOwner[driverPin], cell)) return false;

  // By node: the node whose gate drives what hangs on it.
  const stageOf = new Int32Array(tree.size);
  for (let node = 1; node < tree.size; node++)
    stageOf[node] = repeater[node] === NONE ? stageOf[tree.parent[node]] : node;
  // Netlists name an output's net after it, so the old net stays with the port.
  const portNode = netlist.isPort(driverPin)
    ? NONE
    : tree.sink.findIndex((sink) => sink !== NONE && netlist.isPort(sinks[sink].pin));
  const keeper = portNode === NONE ? 0 : stageOf[portNode];

  const isPlaced = !Number.isNaN(netlist.pinX(driverPin));
  const nets = new Map<number, NetId>([[keeper, netlist.pinNet[driverPin]]]);
  const gates = new Map<number, { input: PinId; output: PinId }>([[0, { input: NONE, output: driverPin }]]);
  for (let node = 1; node < tree.size; node++) {
    if (repeater[node] === NONE) continue;
    const model = problem.repeaters[repeater[node]];
    const names = work.names.repeater();
    const instance = addCell(
      work,
      names.instance,
      model.cell,
      isPlaced ? tree.x[node] : NaN,
      tree.y[node],
      problem.homes,
    );
    if (instance === NONE) return false;
    const first = netlist.instanceFirstPin[instance];
    gates.set(node, { input: first + model.input, output: first + model.output });
    nets.set(node === keeper ? 0 : node, editor.addNet(names.net, netlist.pinNet[driverPin]));
  }
  for (const [node, { input, output }] of gates) {
    editor.connect(output, nets.get(node)!);
    if (node > 0) editor.connect(input, nets.get(stageOf[tree.parent[node]])!);
  }
  tree.sink.forEach((sink, node) => sink !== NONE && editor.connect(sinks[sink].pin, nets.get(stageOf[node])!));

  const relayered = buffering.layer.some((layer, node) => layer !== tree.layer[node] && tree.length[node] > 0);
  const isAsBefore = gates.size === 1 && !relayered && work.design.routes.has(nets.get(0)!) && tree.course === 'given';
  if (isPlaced && (tree.course !== 'estimated' || relayered) && !isAsBefore) {
    for (const [stage, route] of routesOf(work, problem, buffering, stageOf, gates)) {
      if (tree.course === 'given' || !isBlocked(work, route)) editor.setRoute(nets.get(stage)!, route);
    }
  }
  return true;
}

/** The tree cut at its repeaters, with a stub wherever a pin lies off its node. */
function routesOf(
  { netlist }: Workspace,
  { sinks }: NetProblem,
  { tree, layer }: Buffering,
  stageOf: Int32Array,
  gates: Map<number, { input: PinId; output: PinId }>,
): [number, Route][] {
  type Node = { x: number; y: number; parent: number; layer: number; pin: PinId };
  const stages = new Map<number, Node[]>();
  const attach = (nodes: Node[], parent: number, pin: PinId): void => {
    const [x, y, at] = [netlist.pinX(pin), netlist.pinY(pin), nodes[parent]];
    if (at.pin === NONE && at.x === x && at.y === y) at.pin = pin;
    else nodes.push({ x, y, parent, layer: at.layer, pin });
  };
  const indexOf = new Int32Array(tree.size);
  for (let node = 0; node < tree.size; node++) {
    const here = { x: tree.x[node], y: tree.y[node], layer: layer[node], pin: NONE };
    const gate = gates.get(node);
    if (node > 0) {
      const nodes = stages.get(stageOf[tree.parent[node]])!;
      indexOf[node] = nodes.push({ ...here, parent: indexOf[tree.parent[node]] }) - 1;
      if (gate) attach(nodes, indexOf[node], gate.input);
    }
    if (gate) {
      const root = {
        ...here,
        x: netlist.pinX(gate.output),
        y: netlist.pinY(gate.output),
        parent: NONE,
        pin: gate.output,
      };
      const nodes = root.x === here.x && root.y === here.y ? [root] : [root, { ...here, parent: 0 }];
      stages.set(node, nodes);
      indexOf[node] = nodes.length - 1;
    }
    if (tree.sink[node] !== NONE) attach(stages.get(stageOf[node])!, indexOf[node], sinks[tree.sink[node]].pin);
  }
  return [...stages].map(([stage, nodes]) => [
    stage,
    {
      x: Float64Array.from(nodes, (node) => node.x),
      y: Float64Array.from(nodes, (node) => node.y),
      parent: Int32Array.from(nodes, (node) => node.parent),
      layer: Uint8Array.from(nodes, (node) => node.layer),
      pin: Int32Array.from(nodes, (node) => node.pin),
      site: null,
    },
  ]);
}

/** A Steiner tree is blind to wire blockages; where it meets one, it stays a mere estimate. */
function isBlocked({ sites }: Workspace, { x, y, parent }: Route): boolean {
  return parent.some((from, node) => from !== NONE && sites.obstacles.blocksWire(x[from], y[from], x[node], y[node]));
}
