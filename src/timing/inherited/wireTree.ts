import { manhattan, type Point } from '../../design/geometry.js';
import { PS_PER_OHM_FF } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { commonAncestor } from '../../util/commonAncestor.js';
import { sumOf } from '../../util/totals.js';
import type { Course, RcTree } from '../delay/rcTree.js';

/** A piece of wire: µm, Ω, and the fF at its upper and its lower end. */
export interface Wire {
  length: number;
  resistance: number;
  near: number;
  far: number;
}

/** A point of a net's wiring, with the wire from its parent. Its place is NaN where the net has none. */
export interface WireNode extends Point, Wire {
  parent: number;
  pin: PinId;
}

/** An RC tree that knows where its nodes lie. The driver is node 0, and every node comes after its parent. */
export type WireTree = WireNode[];

/**
 * Lays an RC tree along a course that joins the same pins. Extracted nodes have no places, so pins and branches are
 * matched, and the nodes between them are spread by their share of the capacitance.
 */
export function layAlong(rc: RcTree, course: Course | null): WireTree {
  const tree = withoutDeadEnds(rc);
  if (!course) return tree;
  const anchors = anchorsOf(tree, course);
  Object.assign(tree[0], { x: course.x[0], y: course.y[0] });
  for (const [node, anchor] of anchors) {
    if (node === 0) continue;
    const chain = [node];
    while (!anchors.has(tree[chain.at(-1)!].parent)) chain.push(tree[chain.at(-1)!].parent);
    const top = commonAncestor((at) => course.parent[at], anchor, anchors.get(tree[chain.at(-1)!].parent)!);
    const way = [anchor];
    while (way.at(-1) !== top) way.push(course.parent[way.at(-1)!]);
    spread(
      chain.map((each) => tree[each]),
      way.map((at) => ({ x: course.x[at], y: course.y[at] })),
    );
  }
  return tree;
}

export function lengthOfTree(tree: WireTree): number {
  return sumOf(tree, ({ length }) => length);
}

export function fillRcTree(rc: RcTree, tree: WireTree): void {
  rc.size = 0;
  for (const { parent, pin, resistance, near, far } of tree) {
    rc.add(parent, pin, resistance, 0, far);
    if (parent !== NONE) rc.capacitance[parent] += near;
  }
}

/** A branch without pins counts only as capacitance. A node's is shared among its wires as their resistance is. */
function withoutDeadEnds({ size, parent, pin, resistance, capacitance: given }: RcTree): WireTree {
  const capacitance = given.slice(0, size);
  const isLive = Array.from(pin.subarray(0, size), (each, node) => each !== NONE || node === 0);
  const weightOf = (node: number): number => resistance[node] + Number.EPSILON;
  const weights = new Float64Array(size);
  for (let node = size - 1; node > 0; node--) {
    if (isLive[node]) {
      isLive[parent[node]] = true;
      weights[node] += weightOf(node);
      weights[parent[node]] += weightOf(node);
    } else capacitance[parent[node]] += capacitance[node];
  }
  const unplaced = { x: NaN, y: NaN, length: 0 };
  const alone = weights[0] === 0 ? capacitance[0] : 0;
  const tree: WireTree = [{ ...unplaced, parent: NONE, pin: pin[0], resistance: 0, near: 0, far: alone }];
  const indexOf = new Int32Array(size);
  for (let node = 1; node < size; node++) {
    if (!isLive[node]) continue;
    const shareAt = (end: number): number => (capacitance[end] * weightOf(node)) / weights[end];
    const wire = { resistance: resistance[node] / PS_PER_OHM_FF, near: shareAt(parent[node]), far: shareAt(node) };
    indexOf[node] = tree.push({ ...unplaced, ...wire, parent: indexOf[parent[node]], pin: pin[node] }) - 1;
  }
  return tree;
}

/** By node that has a pin or branches: the node of the course where it lies. */
function anchorsOf(tree: WireTree, course: Course): Map<number, number> {
  const nodeOfPin = new Map(Array.from(course.pin.subarray(0, course.size), (pin, node) => [pin, node]));
  const anchors = new Map([[0, 0]]);
  const below = new Int32Array(tree.length).fill(NONE);
  const meet = (node: number, other: number): void => {
    const isFirst = below[node] === NONE;
    below[node] = isFirst ? other : commonAncestor((at) => course.parent[at], below[node], other);
    if (!isFirst && node > 0) anchors.set(node, below[node]);
  };
  for (let node = tree.length - 1; node > 0; node--) {
    const { pin, parent } = tree[node];
    if (pin !== NONE) anchors.set(node, (below[node] = nodeOfPin.get(pin) ?? 0));
    meet(parent, below[node]);
  }
  return anchors;
}

/** Both run upwards, and start at the same point. */
function spread(chain: WireNode[], way: Point[]): void {
  const steps = way.slice(1).map((point, at) => manhattan(way[at], point));
  const length = sumOf(steps, (step) => step);
  const weightOf = ({ near, far }: WireNode): number => near + far + Number.EPSILON;
  const weight = sumOf(chain, weightOf);
  let [at, ahead] = [0, 0];
  for (const node of chain) {
    for (; at < steps.length && ahead >= steps[at]; at++) ahead -= steps[at];
    const [from, to, share] = at < steps.length ? [way[at], way[at + 1], ahead / steps[at]] : [way[at], way[at], 0];
    node.x = from.x + share * (to.x - from.x);
    node.y = from.y + share * (to.y - from.y);
    node.length = (length * weightOf(node)) / weight;
    ahead += node.length;
  }
}
