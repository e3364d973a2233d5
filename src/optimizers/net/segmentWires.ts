import { NONE } from '../../design/netlist.js';
import type { Route } from '../../design/wires.js';
import { steinerTree } from '../../layout/estimateTree.js';
import { rootedAt, routeOfTree } from '../../layout/netRoute.js';
import type { Workspace } from '../workspace.js';
import type { NetProblem } from './netProblem.js';
import { SiteTree, type Course } from './siteTree.js';

// Both chosen by trial.
/** Sites along the distance that one repeater best drives. */
const SITES_PER_STAGE = 8;
/** Wires are never cut into many more pieces than this. */
const MOST_PIECES = 4000;

/** The net's own tree with its own sites; else its route or a Steiner tree, cut up every `spacing` µm. */
export function segmentWires(work: Workspace, problem: NetProblem, spacing: number | null): SiteTree {
  const own = work.original.routes.get(problem.net);
  const pins = new Set(own?.pin);
  const fits = own && pins.has(problem.driverPin) && problem.sinks.every(({ pin }) => pins.has(pin));
  const route = fits
    ? rootedAt(own, own.pin.indexOf(problem.driverPin))
    : routeOfTree(
        steinerTree({ pin: problem.driverPin, x: problem.x, y: problem.y }, problem.sinks),
        problem.defaultLayer,
      );
  // What a DEF holds is timed from its placement when it is read again, so no gain may rest on a route.
  const course = fits ? 'given' : work.design.floorplan.databaseUnits === null ? 'routed' : 'estimated';
  const sinkOf = new Map(problem.sinks.map(({ pin }, sink) => [pin, sink]));
  const wiring = { ...route, sink: route.pin.map((pin) => sinkOf.get(pin) ?? NONE) };
  return siteTreeOf(wiring, problem, course, spacing ?? bestStageLength(problem) / SITES_PER_STAGE);
}

/** µm between the repeaters of a long wire at its fastest; Infinity where wires cost nothing. */
export function bestStageLength({
  repeaters,
  layers,
  defaultLayer,
}: Pick<NetProblem, 'repeaters' | 'layers' | 'defaultLayer'>): number {
  const { resistance: r, capacitance: c } = layers[defaultLayer];
  let best = { length: Infinity, pace: Infinity };
  for (const { intrinsic, resistance, inputCapacitance, maxLoad } of r * c > 0 ? repeaters : []) {
    const stage = Math.max(0, intrinsic) + resistance * inputCapacitance;
    const length = Math.min(Math.sqrt((2 * stage) / (r * c)), maxLoad / c);
    const pace = stage / length + resistance * c + r * inputCapacitance + (r * c * length) / 2;
    if (pace < best.pace) best = { length, pace };
  }
  return best.length;
}

/**
 * Without given sites, there is one at the driver, along each wire, before each fork and sink, and at the start of
 * each branch, where it shields the others:
 *
 *   driver ─s──s──s─┬─s──s── sink
 *                   └─s──s── sink
 */
export function siteTreeOf(
  {
    x,
    y,
    parent,
    layer,
    sink,
    site,
  }: Record<'x' | 'y' | 'parent' | 'layer' | 'sink', ArrayLike<number>> & Pick<Route, 'site'>,
  { isOpen }: NetProblem,
  course: Course,
  spacing: number,
): SiteTree {
  const tree = new SiteTree(x[0], y[0], layer[0], course);
  const nodeOf = new Int32Array(parent.length);
  if (site) {
    for (let node = 1; node < parent.length; node++) {
      const isSite = site[node] === 1 && isOpen(x[node], y[node]);
      nodeOf[node] = tree.add(nodeOf[parent[node]], x[node], y[node], layer[node], isSite, sink[node]);
    }
    return tree;
  }

  const branches = new Int32Array(parent.length);
  const lengthOf = (node: number): number => Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
  let total = 0;
  for (let node = 1; node < parent.length; node++) {
    branches[parent[node]]++;
    total += lengthOf(node);
  }
  const step = Math.max(spacing, total / MOST_PIECES);
  const addSite = (from: number, atX: number, atY: number, onLayer: number): number =>
    tree.add(from, atX, atY, onLayer, isOpen(atX, atY));
  nodeOf[0] = addSite(0, x[0], y[0], layer[0]);
  for (let node = 1; node < parent.length; node++) {
    const from = parent[node];
    const [dx, dy, length] = [x[node] - x[from], y[node] - y[from], lengthOf(node)];
    let at = nodeOf[from];
    const isFork = branches[from] > 1 || sink[from] !== NONE;
    if (isFork && length > step / 2) at = addSite(at, x[from], y[from], layer[node]);
    // Take whichever bend is free, since both ways are as long.
    const acrossFirst = isOpen(x[node], y[from]) || !isOpen(x[from], y[node]);
    const pieces = Math.ceil(length / step);
    for (let piece = 1; piece < pieces; piece++) {
      const gone = (length * piece) / pieces;
      const across = acrossFirst ? Math.min(gone, Math.abs(dx)) : Math.max(0, gone - Math.abs(dy));
      at = addSite(at, x[from] + Math.sign(dx) * across, y[from] + Math.sign(dy) * (gone - across), layer[node]);
    }
    const isMereBend = branches[node] === 1 && sink[node] === NONE && length < step / 2;
    nodeOf[node] = tree.add(at, x[node], y[node], layer[node], !isMereBend && isOpen(x[node], y[node]));
    if (sink[node] === NONE) continue;
    if (branches[node] === 0) tree.sink[nodeOf[node]] = sink[node];
    else tree.add(nodeOf[node], x[node], y[node], layer[node], isOpen(x[node], y[node]), sink[node]);
  }
  return tree;
}
