import { NONE, type PinId } from '../../design/netlist.js';
import type { Point } from '../../design/geometry.js';
import type { Wire, WireNode, WireTree } from './wireTree.js';

/** A point of a tree: on the wire from `node` up to its parent, at this share of the way. */
export interface Tap {
  node: number;
  share: number;
}

/** A pin, and the new wire that joins it to the old. */
export interface Terminal extends Point {
  pin: PinId;
  tap: Tap;
  stub: Wire;
}

export function pointOfTap(tree: WireTree, { node, share }: Tap): Point {
  const [lower, upper] = [tree[node], tree[tree[node].parent] ?? tree[node]];
  return { x: lower.x + share * (upper.x - lower.x), y: lower.y + share * (upper.y - lower.y) };
}

/**
 * The part of a tree that joins the terminals, hanging from the first. A buffer B on the way from D to s2 gives:
 *
 *    D ───┬───────── s2        D ───┬──B        B────── s2
 *         s1               →        s1
 */
export function cutOut(known: WireTree, terminals: Terminal[]): WireTree {
  const nodes = known.map((node) => ({ ...node, pin: NONE }));
  /** By node: the topmost node that was put into its wire, and at which share. */
  const cuts = new Map<number, Tap>();
  const leaves = new Map<Terminal, number>();
  for (const terminal of terminals.toSorted((a, b) => a.tap.share - b.tap.share)) {
    const { tap, stub, pin, x, y } = terminal;
    let below = cuts.get(tap.node) ?? { node: tap.node, share: 0 };
    if (tap.share > below.share) {
      const upper = divide(nodes, below.node, (tap.share - below.share) / (1 - below.share), pointOfTap(known, tap));
      cuts.set(tap.node, (below = { node: upper, share: tap.share }));
    }
    leaves.set(terminal, nodes.push({ ...stub, x, y, pin, parent: below.node }) - 1);
  }
  return hangFrom(nodes, leaves.get(terminals[0])!);
}

/** Puts a node into the wire above another, and returns it. */
function divide(nodes: WireNode[], node: number, share: number, at: Point): number {
  const whole = nodes[node];
  const part = (factor: number): Wire => ({
    length: factor * whole.length,
    resistance: factor * whole.resistance,
    near: factor * whole.near,
    far: factor * whole.far,
  });
  const upper = nodes.push({ ...whole, ...part(1 - share), ...at }) - 1;
  nodes[node] = { ...whole, ...part(share), parent: upper };
  return upper;
}

/** Keeps only what leads to a pin. */
function hangFrom(nodes: WireNode[], root: number): WireTree {
  const neighbours = nodes.map(({ parent }) => (parent === NONE ? [] : [parent]));
  nodes.forEach(({ parent }, node) => parent !== NONE && neighbours[parent].push(node));
  const [order, from] = [[root], new Int32Array(nodes.length).fill(NONE)];
  for (const node of order) {
    for (const next of neighbours[node]) {
      if (next === from[node]) continue;
      from[next] = node;
      order.push(next);
    }
  }
  const isKept = nodes.map(({ pin }) => pin !== NONE);
  for (const node of order.toReversed()) if (isKept[node] && node !== root) isKept[from[node]] = true;

  const tree: WireTree = [{ ...nodes[root], parent: NONE, length: 0, resistance: 0, near: 0, far: 0 }];
  const indexOf = new Int32Array(nodes.length);
  for (const node of order.slice(1)) {
    if (!isKept[node]) continue;
    const isDownwards = nodes[node].parent === from[node];
    const { length, resistance, near, far } = nodes[isDownwards ? node : from[node]];
    const ends = isDownwards ? { near, far } : { near: far, far: near };
    indexOf[node] = tree.push({ ...nodes[node], length, resistance, ...ends, parent: indexOf[from[node]] }) - 1;
  }
  return tree;
}
