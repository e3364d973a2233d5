import FlatQueue from 'flatqueue';
import { NONE } from '../design/netlist.js';
import { grow } from '../util/grow.js';
import { octantNeighbours } from './octantNeighbours.js';

/** Up to this many points, trying every pair is the faster way. Chosen by trial. */
const MOST_FOR_ALL_PAIRS = 400;

let cost: Float64Array = new Float64Array(0);
let pathLength: Float64Array = new Float64Array(0);
let waiting: Int32Array = new Int32Array(0);

/**
 * Fills `parent` with a spanning tree from point 0, after Alpert, Hu, Huang and Kahng: the next point to join is the
 * one with the least edge length plus `alpha` times its parent's path length. 0 gives the shortest tree, 1 the
 * shortest paths.
 */
export function primDijkstra(x: Float64Array, y: Float64Array, count: number, alpha: number, parent: Int32Array): void {
  if (count > cost.length)
    [cost, pathLength, waiting] = [grow(cost, count), grow(pathLength, count), grow(waiting, count)];
  for (let point = 0; point < count; point++) cost[point] = Infinity;
  parent[0] = NONE;
  pathLength[0] = 0;
  if (count > MOST_FOR_ALL_PAIRS) return overNeighbours(x, y, count, alpha, parent);

  for (let point = 1; point < count; point++) waiting[point - 1] = point;
  for (let left = count - 1, joined = 0; left > 0; left--) {
    const start = alpha * pathLength[joined];
    let best = 0;
    for (let index = 0; index < left; index++) {
      const point = waiting[index];
      const offer = start + Math.abs(x[point] - x[joined]) + Math.abs(y[point] - y[joined]);
      if (offer < cost[point]) {
        cost[point] = offer;
        parent[point] = joined;
      }
      if (cost[point] < cost[waiting[best]]) best = index;
    }
    joined = waiting[best];
    waiting[best] = waiting[left - 1];
    const from = parent[joined];
    pathLength[joined] = pathLength[from] + Math.abs(x[joined] - x[from]) + Math.abs(y[joined] - y[from]);
  }
}

function overNeighbours(x: Float64Array, y: Float64Array, count: number, alpha: number, parent: Int32Array): void {
  const pairs = octantNeighbours(x, y, count);
  const firstEnd = new Int32Array(count).fill(NONE);
  const nextEnd = new Int32Array(pairs.length);
  pairs.forEach((point, end) => {
    nextEnd[end] = firstEnd[point];
    firstEnd[point] = end;
  });

  const joined = new Uint8Array(count);
  const queue = new FlatQueue<number>();
  queue.push(0, 0);
  for (let from = queue.pop(); from !== undefined; from = queue.pop()) {
    if (joined[from]) continue;
    joined[from] = 1;
    for (let end = firstEnd[from]; end !== NONE; end = nextEnd[end]) {
      const point = pairs[end ^ 1];
      const length = Math.abs(x[point] - x[from]) + Math.abs(y[point] - y[from]);
      const offer = alpha * pathLength[from] + length;
      if (joined[point] || offer >= cost[point]) continue;
      cost[point] = offer;
      parent[point] = from;
      pathLength[point] = pathLength[from] + length;
      queue.push(point, offer);
    }
  }
}
