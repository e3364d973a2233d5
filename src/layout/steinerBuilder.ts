import FlatQueue from 'flatqueue';
import { NONE, type PinId } from '../design/netlist.js';
import { grow } from '../util/grow.js';
import { primDijkstra } from './primDijkstra.js';

/** µm. Anything less is rounding. */
const LEAST_GAIN = 1e-7;
/** More edges than this meet only where pins lie on one spot. */
const MOST_EDGES_PAIRED = 12;

/** A tree whose nodes come after their parents; the arrays may be longer than `size`. */
export interface PointTree {
  size: number;
  x: Float64Array;
  y: Float64Array;
  parent: Int32Array;
  pin: Int32Array;
}

/**
 * Builds rectilinear Steiner trees in arrays that it reuses. It starts from a spanning tree, and lets the two edges
 * that overlap most share their wire, again and again:
 *
 *    v ───────── a        v ────s──── a
 *    └─────┐         →          │
 *          b                    b
 */
export class SteinerBuilder {
  private count = 0;
  private x: Float64Array = new Float64Array(0);
  private y: Float64Array = new Float64Array(0);
  private pin: Int32Array = new Int32Array(0);
  private parent: Int32Array = new Int32Array(0);
  private firstChild: Int32Array = new Int32Array(0);
  private nextSibling: Int32Array = new Int32Array(0);
  private gain: Float64Array = new Float64Array(0);
  private source: Int32Array = new Int32Array(0);

  private readonly queue = new FlatQueue<number>();
  private readonly ends = new Int32Array(MOST_EDGES_PAIRED);
  private readonly pair = { a: NONE, b: NONE };
  private readonly tree: PointTree = { size: 0, x: this.x, y: this.y, parent: this.parent, pin: this.pin };

  /** Starts a new tree at its root. */
  start(pin: PinId, x: number, y: number): void {
    this.count = 0;
    this.add(pin, x, y);
  }

  add(pin: PinId, x: number, y: number): number {
    const node = this.count++;
    if (node >= this.x.length) this.reserve(this.count);
    this.x[node] = x;
    this.y[node] = y;
    this.pin[node] = pin;
    this.parent[node] = this.firstChild[node] = NONE;
    return node;
  }

  /** The tree is only good until the next call. */
  build(alpha: number): PointTree {
    const { queue, count: pins } = this;
    primDijkstra(this.x, this.y, pins, alpha, this.parent);
    for (let node = pins - 1; node > 0; node--) this.link(node, this.parent[node]);
    if (pins > 2) for (let node = 0; node < pins; node++) this.review(node);
    while (queue.length > 0) {
      const promised = -queue.peekValue()!;
      const node = queue.pop()!;
      if (promised === this.gain[node]) this.share(node);
    }
    return this.inOrder();
  }

  private share(node: number): void {
    if (this.bestPair(node) <= LEAST_GAIN) return;
    const { a, b } = this.pair;
    const x = median(this.x[node], this.x[a], this.x[b]);
    const y = median(this.y[node], this.y[a], this.y[b]);
    const isAt = (end: number): boolean => this.x[end] === x && this.y[end] === y;
    const steiner = isAt(a) ? a : isAt(b) ? b : this.add(NONE, x, y);
    // The parent, where it is one of the pair, is always `a`.
    if (this.parent[node] === a) {
      if (steiner !== a) {
        this.move(steiner, a);
        this.move(node, steiner);
      }
    } else {
      if (steiner !== a && steiner !== b) this.move(steiner, node);
      if (steiner !== a) this.move(a, steiner);
    }
    if (steiner !== b) this.move(b, steiner);
    this.review(node);
    this.review(a);
    this.review(b);
    if (steiner !== a && steiner !== b) this.review(steiner);
  }

  private review(node: number): void {
    const gain = (this.gain[node] = this.bestPair(node));
    if (gain > LEAST_GAIN) this.queue.push(node, -gain);
  }

  /** The most that two of a node's edges overlap; leaves their other ends in `pair`. */
  private bestPair(node: number): number {
    const { x, y, ends, nextSibling } = this;
    let count = 0;
    if (this.parent[node] !== NONE) ends[count++] = this.parent[node];
    for (let child = this.firstChild[node]; child !== NONE && count < ends.length; child = nextSibling[child]) {
      ends[count++] = child;
    }
    let best = 0;
    for (let i = 0; i < count; i++) {
      for (let j = i + 1; j < count; j++) {
        const gain =
          Math.abs(median(x[node], x[ends[i]], x[ends[j]]) - x[node]) +
          Math.abs(median(y[node], y[ends[i]], y[ends[j]]) - y[node]);
        if (gain <= best) continue;
        best = gain;
        this.pair.a = ends[i];
        this.pair.b = ends[j];
      }
    }
    return best;
  }

  private move(node: number, parent: number): void {
    const { firstChild, nextSibling } = this;
    const old = this.parent[node];
    if (old !== NONE && firstChild[old] === node) firstChild[old] = nextSibling[node];
    else if (old !== NONE) {
      let before = firstChild[old];
      while (nextSibling[before] !== node) before = nextSibling[before];
      nextSibling[before] = nextSibling[node];
    }
    this.link(node, parent);
  }

  private link(node: number, parent: number): void {
    this.parent[node] = parent;
    this.nextSibling[node] = this.firstChild[parent];
    this.firstChild[parent] = node;
  }

  private inOrder(): PointTree {
    const { tree, source } = this;
    source[0] = 0;
    tree.parent[0] = NONE;
    tree.size = 1;
    for (let at = 0; at < tree.size; at++) {
      const node = source[at];
      tree.x[at] = this.x[node];
      tree.y[at] = this.y[node];
      tree.pin[at] = this.pin[node];
      for (let child = this.firstChild[node]; child !== NONE; child = this.nextSibling[child]) {
        if (this.pin[child] === NONE && this.firstChild[child] === NONE) continue;
        tree.parent[tree.size] = at;
        source[tree.size++] = child;
      }
    }
    return tree;
  }

  private reserve(nodes: number): void {
    for (const name of ['x', 'y', 'gain'] as const) this[name] = grow(this[name], nodes);
    for (const name of ['pin', 'parent', 'firstChild', 'nextSibling', 'source'] as const) {
      this[name] = grow(this[name], nodes);
    }
    for (const name of ['x', 'y'] as const) this.tree[name] = grow(this.tree[name], nodes);
    for (const name of ['pin', 'parent'] as const) this.tree[name] = grow(this.tree[name], nodes);
  }
}

function median(a: number, b: number, c: number): number {
  return a < b ? (b < c ? b : a < c ? c : a) : a < c ? a : b < c ? c : b;
}
