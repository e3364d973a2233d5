import { InputError } from '../design/diagnostics.js';
import type { Point, Rect } from '../design/geometry.js';
import { NONE } from '../design/netlist.js';
import { RectSet } from '../design/rectSet.js';
import type { Home } from './homes.js';
import { RoutingGraph } from './routingGraph.js';
import { SiteMap } from './siteMap.js';

export interface GraphRecipe {
  /** Each gets a vertex, and no repeater stands on the first `pinCount`. */
  points: Point[];
  pinCount: number;
  layers: number[];
  homes: readonly Home[];
  /** µm between sites. */
  spacing: number;
  /** `lines` cuts the whole plane at that spacing, `edges` only the edges of the Hanan graph. */
  cuts: 'lines' | 'edges' | 'none';
}

export interface NetGraph {
  graph: RoutingGraph;
  /** By point. */
  vertices: number[];
  /** Branches meet only on the vertices before this one; the others lie along edges. */
  junctions: number;
}

/** µm outside a blockage. */
const CLEARANCE = 1e-3;
const MOST_GRID_NODES = 4e6;
/** For each axis: lines along buffer blockages, and lines or sites at the spacing. Chosen by trial. */
const MOST_ESCAPE_LINES = 10;
const MOST_CUTS = 32;

/** The design's own graph, else its grid, else the Hanan graph of the points and the blockages around them. */
export function buildGraph(sites: SiteMap, recipe: GraphRecipe): NetGraph {
  const { graph: given, grid } = sites.design.floorplan;
  const { obstacles } = sites;
  const { points, layers } = recipe;
  const graph = new RoutingGraph();
  const isClear = (a: Point, b: Point): boolean => !obstacles.blocksWire(a.x, a.y, b.x, b.y);

  const add = (x: number, y: number, mayBeSite = true): number =>
    graph.addVertex(x, y, mayBeSite && !sites.isBlocked(x, y, recipe.homes));
  const links: [number, number][] = [];
  const lattice = (xs: number[], ys: number[]): void => {
    for (const [row, y] of ys.entries()) {
      for (const [column, x] of xs.entries()) {
        const vertex = add(x, y);
        if (column > 0 && !obstacles.ofWires.touches(xs[column - 1], y, x, y)) links.push([vertex - 1, vertex]);
        if (row > 0 && !obstacles.ofWires.touches(x, ys[row - 1], x, y)) links.push([vertex - xs.length, vertex]);
      }
    }
  };

  if (given) {
    for (const { x, y, isSite } of given.nodes) add(x, y, isSite);
    for (const edge of given.edges)
      if (isClear(graph.pointOf(edge.from), graph.pointOf(edge.to))) graph.addEdge(edge.from, edge.to, edge.layers);
  } else if (grid) {
    if (grid.columns * grid.rows > MOST_GRID_NODES)
      throw new InputError('GRID_TOO_LARGE', `A routing grid may have ${MOST_GRID_NODES} nodes at most`);
    const steps = (count: number): number[] => Array.from({ length: count }, (_, step) => step * grid.pitch);
    lattice(steps(grid.columns), steps(grid.rows));
  } else lattice(...hananLines(sites, recipe));

  const junctions = graph.size;
  const step = Math.max(
    recipe.spacing,
    (Math.abs(graph.x.at(-1)! - graph.x[0]) + Math.abs(graph.y.at(-1)! - graph.y[0])) / MOST_CUTS,
  );
  for (const [a, b] of links) {
    const [from, to] = [graph.pointOf(a), graph.pointOf(b)];
    const pieces = recipe.cuts === 'edges' && !grid ? Math.ceil((to.x - from.x + to.y - from.y) / step) : 1;
    let last = a;
    for (let piece = 1; piece < pieces; piece++) {
      const next = add(from.x + ((to.x - from.x) * piece) / pieces, from.y + ((to.y - from.y) * piece) / pieces);
      graph.addEdge(last, next, layers);
      last = next;
    }
    graph.addEdge(last, b, layers);
  }

  const vertices = points.map((point, index) => {
    let vertex = graph.nearestVertex(point);
    if (graph.x[vertex] !== point.x || graph.y[vertex] !== point.y) {
      const anchor = graph.nearestVertex(
        point,
        (each) => each < junctions && graph.edges[each].length > 0 && isClear(point, graph.pointOf(each)),
      );
      vertex = add(point.x, point.y);
      if (anchor !== NONE) graph.addEdge(vertex, anchor, layers);
    }
    if (index < recipe.pinCount) graph.isSite[vertex] = false;
    return vertex;
  });
  return { graph, vertices, junctions };
}

/** Lines through the points, and escape lines just outside the blockages that their bounding box cuts. */
function hananLines(
  { obstacles, design, bands }: SiteMap,
  { points, spacing, cuts }: GraphRecipe,
): [number[], number[]] {
  const { die } = design.floorplan;
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const near = (rects: RectSet): Rect[] =>
    rects.touching(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
  const ofBuffers = cuts === 'none' ? [] : near(obstacles.ofBuffers);
  // Going round one wire blockage may lead into the next.
  for (let count = -1, walls = near(obstacles.ofWires); walls.length > count; walls = near(obstacles.ofWires)) {
    count = walls.length;
    for (const { x0, y0, x1, y1 } of walls) {
      xs.push(x0 - CLEARANCE, x1 + CLEARANCE);
      ys.push(y0 - CLEARANCE, y1 + CLEARANCE);
    }
  }
  // In rows, a repeater needs some room beside a macro.
  const clearance = Math.max(CLEARANCE, 2 * (bands.at(0)?.height ?? 0));
  const complete = (needed: number[], sides: number[], low = -Infinity, high = Infinity): number[] => {
    const lines = [...new Set(needed)];
    const [first, last] = [Math.min(...lines), Math.max(...lines)];
    const offer = (line: number, apart: number): unknown =>
      line >= low && line <= high && lines.every((other) => Math.abs(other - line) > apart) && lines.push(line);
    const range = Math.max(last, ...sides) - Math.min(first, ...sides);
    for (const side of sides) offer(side, sides.length > MOST_ESCAPE_LINES ? range / MOST_ESCAPE_LINES : 0);
    const step = Math.max(spacing, range / MOST_CUTS);
    if (cuts === 'lines')
      for (let line = Math.min(...lines), end = Math.max(...lines); line < end; line += step) offer(line, step / 3);
    return lines.sort((a, b) => a - b);
  };
  const sideXs = ofBuffers.flatMap(({ x0, x1 }) => [x0 - clearance, x1 + clearance]);
  const sideYs = ofBuffers.flatMap(({ y0, y1 }) => [y0 - clearance, y1 + clearance]);
  return [complete(xs, sideXs, die?.x0, die?.x1), complete(ys, sideYs, die?.y0, die?.y1)];
}
