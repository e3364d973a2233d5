import { manhattan } from '../../design/geometry.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import type { Route } from '../../design/wires.js';
import { routeOfNodes, type RouteNode } from '../../layout/netRoute.js';
import type { Workspace } from '../workspace.js';
import { stagesOf, type Buffering } from './buffering.js';
import type { NetProblem } from './netProblem.js';
import { doesNoHarm, netQuality, SLACK_NOISE } from './netQuality.js';
import { addRepeater, resizeCell } from './placeCells.js';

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

  const stageOf = stagesOf(buffering);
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
    const place = isPlaced ? tree.pointOf(node) : { x: NaN, y: NaN };
    const added = addRepeater(work, problem.repeaters[repeater[node]], place, problem.homes, netlist.pinNet[driverPin]);
    if (!added) return false;
    gates.set(node, added);
    nets.set(node === keeper ? 0 : node, added.net);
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

/** Builds an answer, unless a cell finds no room or a budget refuses it. */
export function buildIfAllowed(work: Workspace, problem: NetProblem, buffering: Buffering): boolean {
  return work.editor.trial(() => applyBuffering(work, problem, buffering) && work.budget.allows());
}

/** Builds an answer to a net as it stands, and keeps it if the timer sees a gain and no harm. */
export function buildIfBetter(work: Workspace, problem: NetProblem, buffering: Buffering): boolean {
  const before = netQuality(work, problem.driverPin, false);
  return work.editor.trial(() => {
    if (!applyBuffering(work, problem, buffering) || !work.budget.allows()) return false;
    const after = netQuality(work, problem.driverPin, false);
    return after.slack > before.slack + SLACK_NOISE && doesNoHarm(before, after);
  });
}

/** The tree cut at its repeaters, with a stub wherever a pin lies off its node. */
function routesOf(
  { netlist }: Workspace,
  { sinks }: NetProblem,
  { tree, layer }: Buffering,
  stageOf: number[],
  gates: Map<number, { input: PinId; output: PinId }>,
): [number, Route][] {
  const stages = new Map<number, RouteNode[]>();
  const pinNode = (pin: PinId, parent: number, layer: number): RouteNode => ({
    x: netlist.pinX(pin),
    y: netlist.pinY(pin),
    parent,
    layer,
    pin,
  });
  const attach = (nodes: RouteNode[], parent: number, pin: PinId): void => {
    const stub = pinNode(pin, parent, nodes[parent].layer);
    if (nodes[parent].pin === NONE && manhattan(nodes[parent], stub) === 0) nodes[parent].pin = pin;
    else nodes.push(stub);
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
      const root = pinNode(gate.output, NONE, here.layer);
      const nodes = manhattan(root, here) === 0 ? [root] : [root, { ...here, parent: 0 }];
      stages.set(node, nodes);
      indexOf[node] = nodes.length - 1;
    }
    if (tree.sink[node] !== NONE) attach(stages.get(stageOf[node])!, indexOf[node], sinks[tree.sink[node]].pin);
  }
  return [...stages].map(([stage, nodes]) => [stage, routeOfNodes(nodes)]);
}

/** A Steiner tree is blind to wire blockages; where it meets one, it stays a mere estimate. */
function isBlocked({ sites }: Workspace, { x, y, parent }: Route): boolean {
  return parent.some((from, node) => from !== NONE && sites.obstacles.blocksWire(x[from], y[from], x[node], y[node]));
}
