import type { Point } from '../../design/geometry.js';
import { NONE } from '../../design/netlist.js';
import { steinerTree } from '../../layout/estimateTree.js';
import type { PointTree } from '../../layout/steinerBuilder.js';
import type { NetProblem } from './netProblem.js';
import { SiteTree, type Course } from './siteTree.js';

/** A buffered tree: every method's answer to a net's problem. Many may share one `tree`. */
export interface Buffering {
  tree: SiteTree;
  /** By node: an index into the problem's repeaters, or NONE. */
  repeater: number[];
  /** By node: the layer of the edge to the parent. */
  layer: number[];
  /** An index into the problem's drivers. */
  driver: number;
}

export function unbuffered(tree: SiteTree): Buffering {
  return { tree, repeater: tree.layer.slice().fill(NONE), layer: tree.layer.slice(), driver: 0 };
}

/** A driver alone, for a method that makes its own tree with `addNode`. */
export function startBuffering({ x, y }: Point, layer: number, course: Course = 'routed'): Buffering {
  return unbuffered(new SiteTree(x, y, layer, course));
}

/** An edge without a length or a given layer stays on its parent's, so that it needs no via. */
export function addNode(
  buffering: Buffering,
  parent: number,
  { x, y }: Point,
  { layer = buffering.layer[parent], isSite = false, sink = NONE, repeater = NONE } = {},
): number {
  const { tree } = buffering;
  if (x === tree.x[parent] && y === tree.y[parent]) layer = buffering.layer[parent];
  buffering.repeater.push(repeater);
  buffering.layer.push(layer);
  return tree.add(parent, x, y, layer, isSite, sink);
}

/** Adds a node of another buffering. */
export function copyNode(into: Buffering, parent: number, { tree, layer, repeater }: Buffering, node: number): number {
  const facts = { layer: layer[node], isSite: tree.isSite[node], sink: tree.sink[node], repeater: repeater[node] };
  return addNode(into, parent, tree.pointOf(node), facts);
}

/** A copy with a new node in the edge above `below`. It takes that number, and all later nodes move up by one. */
export function splitEdge(buffering: Buffering, below: number, point: Point, repeater = NONE): Buffering {
  const { tree, layer } = buffering;
  const copy = startBuffering(tree.pointOf(0), layer[0], tree.course);
  for (let node = 1; node < tree.size; node++) {
    let parent = tree.parent[node] + Number(tree.parent[node] >= below);
    if (node === below) parent = addNode(copy, parent, point, { layer: layer[node], repeater });
    copyNode(copy, parent, buffering, node);
  }
  return copy;
}

/** By node: the node whose gate drives what hangs on it. */
export function stagesOf({ tree, repeater }: Buffering): number[] {
  const stageOf = [0];
  for (let node = 1; node < tree.size; node++)
    stageOf.push(repeater[node] === NONE ? stageOf[tree.parent[node]] : node);
  return stageOf;
}

/** A net's Steiner tree, with each sink on a leaf of its own. `alpha` weighs path length against wire. */
export function steinerBuffering(problem: NetProblem, alpha?: number): Buffering {
  const { size, x, y, parent, pin: sink } = steinerOfNet(problem, alpha);
  const buffering = startBuffering(problem, problem.defaultLayer);
  const inner = new Set(parent.subarray(0, size));
  const nodeOf = [0];
  for (let node = 1; node < size; node++) {
    const point = { x: x[node], y: y[node] };
    nodeOf[node] = addNode(buffering, nodeOf[parent[node]], point, { sink: inner.has(node) ? NONE : sink[node] });
    if (inner.has(node) && sink[node] !== NONE) addNode(buffering, nodeOf[node], point, { sink: sink[node] });
  }
  return buffering;
}

/** Its `pin` is an index into the problem's sinks. It is only good until the next Steiner tree is made. */
export function steinerOfNet({ x, y, sinks }: NetProblem, alpha?: number): PointTree {
  const terminals = sinks.map((sink, pin) => ({ x: sink.x, y: sink.y, pin }));
  return steinerTree({ x, y, pin: sinks.length }, terminals, alpha);
}
