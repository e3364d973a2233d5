import FlatQueue from 'flatqueue';
import { boxAround, centreOf, grownBy, type Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { pathTo } from '../../../layout/routingGraph.js';
import { leastBy } from '../../../util/leastBy.js';
import { addNode, copyNode, startBuffering, type Buffering } from '../../net/buffering.js';
import { ACROSS, Congestion, UP } from '../congestion.js';

/** A net's wiring, and the tile edges that it crosses. An edge leads right or up from its tile, and is indexed as in `Congestion`. */
export interface TileTree {
  wiring: Buffering;
  edges: number[];
}

// Both chosen by trial.
/** In tiles of detour. */
const COSTS = { overflow: 12, nearlyFull: 0.3, history: 0.4 };
/** A search strays this many tiles from the box around its two ends. */
const SEARCH_MARGIN = 8;

/** Routes trees over tiles, and keeps the count of what they use. */
export class TileRouter {
  overflow = 0;
  private readonly history: Float64Array;
  private readonly distance: Float64Array;
  private readonly previous: Int32Array;
  private readonly seenIn: Int32Array;
  private searches = 0;

  constructor(readonly congestion: Congestion) {
    const { size } = congestion.grid;
    this.history = new Float64Array(2 * size);
    this.distance = new Float64Array(size);
    this.previous = new Int32Array(size);
    this.seenIn = new Int32Array(size);
  }

  isOverfull(edge: number): boolean {
    return this.congestion.demand[edge] > this.congestion.capacity[edge];
  }

  occupy({ edges }: TileTree, count: 1 | -1): void {
    for (const edge of edges) {
      if (count < 0 && this.isOverfull(edge)) this.overflow--;
      this.congestion.demand[edge] += count;
      if (count > 0 && this.isOverfull(edge)) this.overflow++;
    }
  }

  /** Edges that stay overfull grow dearer, so that those wires leave which have another way. */
  noteOverflow(): void {
    for (let edge = 0; edge < this.history.length; edge++)
      if (this.isOverfull(edge)) this.history[edge] += COSTS.history;
  }

  /** Bends each edge of a topology along tiles. Without `mayDetour`, none grows longer. */
  route(topology: Buffering, mayDetour: boolean): TileTree {
    const { tree } = topology;
    const wiring = startBuffering(tree.pointOf(0), topology.layer[0]);
    const own = new Set<number>();
    const nodeOf = [0];
    for (let node = 1; node < tree.size; node++) {
      const [above, below] = [tree.pointOf(tree.parent[node]), tree.pointOf(node)];
      const path = this.pathBetween(above, below, own, mayDetour);
      let end = nodeOf[tree.parent[node]];
      for (let at = 1; at < path.length; at++) {
        own.add(this.edgeBetween(path[at - 1], path[at]));
        const turns = at < path.length - 1 && path[at] - path[at - 1] !== path[at + 1] - path[at];
        if (turns) end = addNode(wiring, end, this.bendIn(path[at], above, below));
      }
      nodeOf[node] = copyNode(wiring, end, topology, node);
    }
    return { wiring, edges: [...own] };
  }

  /** The tiles of the cheaper L, unless that overflows. */
  private pathBetween(above: Point, below: Point, own: Set<number>, mayDetour: boolean): number[] {
    const [from, to] = [this.congestion.grid.tileAt(above), this.congestion.grid.tileAt(below)];
    if (from === to) return [from];
    const costOf = (path: number[]): number =>
      path.reduce((sum, tile, at) => (at > 0 ? sum + this.costOf(this.edgeBetween(path[at - 1], tile), own) : 0), 0);
    const path = leastBy([this.bent(from, to, true), this.bent(from, to, false)], costOf);
    return costOf(path) < path.length - 1 + COSTS.overflow
      ? path
      : this.search(from, to, own, mayDetour ? SEARCH_MARGIN : 0);
  }

  private costOf(edge: number, own: Set<number>): number {
    if (own.has(edge)) return 1;
    const excess = this.congestion.demand[edge] + 1 - this.congestion.capacity[edge];
    return 1 + this.history[edge] + (excess > 0 ? COSTS.overflow : COSTS.nearlyFull / (1 - excess));
  }

  private edgeBetween(a: number, b: number): number {
    const { grid } = this.congestion;
    return 2 * Math.min(a, b) + (grid.rowOf(a) === grid.rowOf(b) ? ACROSS : UP);
  }

  private bent(from: number, to: number, acrossFirst: boolean): number[] {
    const { grid } = this.congestion;
    const legs = [
      [grid.columnOf(to) - grid.columnOf(from), 1],
      [grid.rowOf(to) - grid.rowOf(from), grid.columns],
    ];
    const path = [from];
    for (const [tiles, stride] of acrossFirst ? legs : legs.reverse())
      for (let step = 0; step < Math.abs(tiles); step++) path.push(path.at(-1)! + Math.sign(tiles) * stride);
    return path;
  }

  /** A bend lines up with an end that shares its row or column, so that a route without a detour has the Manhattan length. */
  private bendIn(tile: number, from: Point, to: Point): Point {
    const { grid } = this.congestion;
    const centre = centreOf(grid.rectOf(tile));
    return {
      x: ([from, to].find(({ x }) => grid.columnAt(x) === grid.columnOf(tile)) ?? centre).x,
      y: ([from, to].find(({ y }) => grid.rowAt(y) === grid.rowOf(tile)) ?? centre).y,
    };
  }

  /** A*. Without a margin, it only ever steps towards its goal. */
  private search(from: number, to: number, own: Set<number>, margin: number): number[] {
    const { distance, previous, seenIn } = this;
    const { grid } = this.congestion;
    const left = (tile: number): number =>
      Math.abs(grid.columnOf(tile) - grid.columnOf(to)) + Math.abs(grid.rowOf(tile) - grid.rowOf(to));
    const box = grownBy(boxAround([from, to].map((tile) => ({ x: grid.columnOf(tile), y: grid.rowOf(tile) }))), margin);
    const [x0, x1] = [Math.max(0, box.x0), Math.min(grid.columns - 1, box.x1)];
    const [y0, y1] = [Math.max(0, box.y0), Math.min(grid.rows - 1, box.y1)];
    const queue = new FlatQueue<number>();
    [distance[from], previous[from], seenIn[from]] = [0, NONE, ++this.searches];
    const step = (tile: number, next: number): void => {
      const cost = distance[tile] + this.costOf(this.edgeBetween(tile, next), own);
      if ((seenIn[next] === this.searches && distance[next] <= cost) || (margin === 0 && left(next) > left(tile)))
        return;
      distance[next] = cost;
      previous[next] = tile;
      seenIn[next] = this.searches;
      queue.push(next, cost + left(next));
    };
    for (let tile = from; tile !== to; tile = queue.pop()!) {
      if (grid.columnOf(tile) > x0) step(tile, tile - 1);
      if (grid.columnOf(tile) < x1) step(tile, tile + 1);
      if (grid.rowOf(tile) > y0) step(tile, tile - grid.columns);
      if (grid.rowOf(tile) < y1) step(tile, tile + grid.columns);
    }
    return pathTo(previous, to);
  }
}
