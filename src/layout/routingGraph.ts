import FlatQueue from 'flatqueue';
import type { Point } from '../design/geometry.js';
import { NONE } from '../design/netlist.js';

export interface GraphEdge {
  to: number;
  /** µm. */
  length: number;
  /** The wires that it offers. */
  layers: readonly number[];
}

/** Where wires may run, and where repeaters may stand. */
export class RoutingGraph {
  readonly x: number[] = [];
  readonly y: number[] = [];
  readonly isSite: boolean[] = [];
  readonly edges: GraphEdge[][] = [];
  /** µm, where all edges are equally long; NaN where not. */
  pitch = 0;

  get size(): number {
    return this.x.length;
  }

  pointOf(vertex: number): Point {
    return { x: this.x[vertex], y: this.y[vertex] };
  }

  addVertex(x: number, y: number, isSite: boolean): number {
    this.y.push(y);
    this.isSite.push(isSite);
    this.edges.push([]);
    return this.x.push(x) - 1;
  }

  addEdge(a: number, b: number, layers: readonly number[]): void {
    const length = Math.abs(this.x[a] - this.x[b]) + Math.abs(this.y[a] - this.y[b]);
    this.edges[a].push({ to: b, length, layers });
    this.edges[b].push({ to: a, length, layers });
    this.pitch = this.pitch === 0 ? length : Math.abs(length - this.pitch) < 1e-9 * length ? this.pitch : NaN;
  }

  /** Dijkstra's search, by length unless `weigh` says otherwise, and no further than `reach`. */
  distancesFrom(
    start: number,
    weigh?: (edge: GraphEdge, from: number) => number,
    reach = Infinity,
  ): { distance: Float64Array; previous: Int32Array; reached: number[] } {
    const distance = new Float64Array(this.size).fill(Infinity);
    const previous = new Int32Array(this.size).fill(NONE);
    const reached: number[] = [];
    const queue = new FlatQueue<number>();
    queue.push(start, (distance[start] = 0));
    while (queue.length > 0) {
      const known = queue.peekValue()!;
      const vertex = queue.pop()!;
      if (known > distance[vertex]) continue;
      reached.push(vertex);
      for (const edge of this.edges[vertex]) {
        const next = known + (weigh ? weigh(edge, vertex) : edge.length);
        if (next >= distance[edge.to] || next > reach) continue;
        previous[edge.to] = vertex;
        queue.push(edge.to, (distance[edge.to] = next));
      }
    }
    return { distance, previous, reached };
  }

  /** The same over sites alone, except for `end`. */
  overSitesFrom(start: number, end: number): ReturnType<RoutingGraph['distancesFrom']> {
    return this.distancesFrom(start, ({ to, length }) => (this.isSite[to] || to === end ? length : Infinity));
  }

  nearestVertex({ x, y }: Point, isAllowed: (vertex: number) => boolean = () => true): number {
    let [best, least] = [NONE, Infinity];
    for (let vertex = 0; vertex < this.size; vertex++) {
      const distance = Math.abs(this.x[vertex] - x) + Math.abs(this.y[vertex] - y);
      if (distance < least && isAllowed(vertex)) [best, least] = [vertex, distance];
    }
    return best;
  }
}

/** The vertices from a search's start, or the nodes from a tree's root, to `end`. */
export function pathTo(previous: ArrayLike<number>, end: number): number[] {
  const path: number[] = [];
  for (let vertex = end; vertex !== NONE; vertex = previous[vertex]) path.push(vertex);
  return path.reverse();
}
