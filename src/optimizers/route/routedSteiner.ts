import type { Point } from '../../design/geometry.js';
import { NONE } from '../../design/netlist.js';
import { pathTo, RoutingGraph } from '../../layout/routingGraph.js';
import { addNode, startBuffering, steinerOfNet } from '../net/buffering.js';
import { segmentWires } from '../net/segmentWires.js';
import { SiteTree } from '../net/siteTree.js';
import { extendAlong, reachableGraph, type RouteJob } from './routeMethod.js';

/** Up to this many sinks a net gets one graph, whose size grows with their square. Chosen by trial. */
export const MOST_SINKS_ON_GRAPH = 100;

/**
 * A Steiner tree of the net on its routing graph, with the vertex of each node. A Steiner point in an obstacle moves
 * towards its parent, to the first vertex that takes a repeater.
 */
export function steinerOnGraph(job: RouteJob): {
  graph: RoutingGraph;
  tree: SiteTree;
  vertexOf: number[];
  distance: Float64Array;
} {
  const { problem } = job;
  const { graph, vertices, distance } = reachableGraph(job, problem, problem.sinks, 'lines');
  const { size, x, y, parent, pin: sink } = steinerOfNet(problem);
  const tree = new SiteTree(problem.x, problem.y, problem.defaultLayer, 'routed');
  const vertexOf = [vertices[0]];
  const vertexNear = (point: Point, above: number): number => {
    const vertex = graph.nearestVertex(point, (each) => distance[each] < Infinity);
    if (graph.isSite[vertex]) return vertex;
    return pathTo(graph.distancesFrom(above).previous, vertex).findLast((each) => graph.isSite[each]) ?? above;
  };
  for (let node = 1; node < size; node++) {
    job.check();
    const vertex =
      sink[node] === NONE ? vertexNear({ x: x[node], y: y[node] }, vertexOf[parent[node]]) : vertices[sink[node] + 1];
    vertexOf.push(vertex);
    tree.add(parent[node], graph.x[vertex], graph.y[vertex], problem.defaultLayer, graph.isSite[vertex], sink[node]);
  }
  return { graph, tree, vertexOf, distance };
}

/** The Steiner tree by shortest paths round the wire blockages, without repeaters. */
export function routedSteiner(job: RouteJob): SiteTree {
  const { work, problem } = job;
  const { floorplan } = work.design;
  const isOpenPlane = !floorplan.grid && !floorplan.graph && work.sites.obstacles.ofWires.rects.length === 0;
  if (isOpenPlane) return segmentWires(work, problem, job.spacing);
  const { graph, tree, vertexOf } = steinerOnGraph(job);
  const routed = startBuffering(problem, problem.defaultLayer);
  const nodeOf = [0];
  for (let node = 1; node < tree.size; node++) {
    job.check();
    const path = pathTo(graph.distancesFrom(vertexOf[tree.parent[node]]).previous, vertexOf[node]);
    nodeOf[node] = extendAlong(routed, nodeOf[tree.parent[node]], graph, path, problem.defaultLayer);
    if (tree.sink[node] !== NONE) addNode(routed, nodeOf[node], tree.pointOf(node), { sink: tree.sink[node] });
  }
  return routed.tree;
}
