import type { Point } from '../../design/geometry.js';
import { NONE } from '../../design/netlist.js';

/**
 * Where a tree comes from. One that is `given` by the design or `routed` by a method becomes part of the solution;
 * the nets of an `estimated` one are estimated again from their pins.
 */
export type Course = 'given' | 'routed' | 'estimated';

/**
 * A net's wiring with the places where a repeater may go. Node 0 is the driver, and every node comes after its
 * parent. A repeater on a node drives all that hangs on it: the node's sink and its children.
 */
export class SiteTree {
  /** µm. */
  readonly x: number[] = [];
  readonly y: number[] = [];
  readonly parent: number[] = [];
  /** Of the edge to the parent. */
  readonly length: number[] = [];
  readonly layer: number[] = [];
  /** An index into the problem's sinks, or NONE. */
  readonly sink: number[] = [];
  readonly isSite: boolean[] = [];

  constructor(
    x: number,
    y: number,
    layer: number,
    readonly course: Course,
  ) {
    this.add(NONE, x, y, layer);
  }

  get size(): number {
    return this.parent.length;
  }

  pointOf(node: number): Point {
    return { x: this.x[node], y: this.y[node] };
  }

  add(parent: number, x: number, y: number, layer: number, isSite = false, sink = NONE): number {
    this.length.push(parent === NONE ? 0 : Math.abs(x - this.x[parent]) + Math.abs(y - this.y[parent]));
    this.x.push(x);
    this.y.push(y);
    this.layer.push(layer);
    this.sink.push(sink);
    this.isSite.push(isSite);
    return this.parent.push(parent) - 1;
  }
}

/** A tree's run of nodes from below one fork or pin, `top`, down to the next, `bottom`. */
export interface TreeWire {
  nodes: number[];
  top: number;
  bottom: number;
  length: number;
}

/** Each comes after the one that it hangs on. */
export function wiresOf({ parent, sink, length, size }: SiteTree): TreeWire[] {
  const children = new Int32Array(size);
  for (let node = 1; node < size; node++) children[parent[node]]++;
  const wires: TreeWire[] = [];
  const wireOf: TreeWire[] = [];
  for (let node = 1; node < size; node++) {
    const top = parent[node];
    const isNew = top === 0 || children[top] > 1 || sink[top] !== NONE;
    const wire = (wireOf[node] = isNew ? { nodes: [], top, bottom: node, length: 0 } : wireOf[top]);
    if (isNew) wires.push(wire);
    wire.nodes.push(node);
    wire.bottom = node;
    wire.length += length[node];
  }
  return wires;
}
