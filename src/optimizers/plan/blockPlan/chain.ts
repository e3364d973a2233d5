import { boxAround, grownBy, nearestIn, type Rect } from '../../../design/geometry.js';
import type { CandidateBlock } from './candidateBlocks.js';
import type { Connection } from './connections.js';
import type { FeasibleRegions } from './feasibleRegions.js';

/** One edge of the bipartite graph: a repeater could go into this block. */
export interface Choice {
  block: CandidateBlock;
  chain: Chain;
  repeater: number;
  /** µm along each axis from the source towards the sink. */
  u: number;
  v: number;
  isDeleted: boolean;
  cost: number;
}

/** A connection's repeaters, each with its options in order of `u`. */
export interface Chain {
  connection: Connection;
  options: Choice[][];
  /** The tiles of its source, of the centroid of each repeater's options, and of its sink. */
  stops: number[];
  /** By repeater: whether it counts towards its block's capacity. */
  isAssigned: boolean[];
}

/** How far a repeater may stand off its wire's bounding box, in µm, and which blocks are near a box. */
export interface Neighbourhood {
  tolerance: number;
  blocksIn(box: Rect): CandidateBlock[];
}

/** Blocks for one repeater. Chosen by trial. */
const MOST_OPTIONS = 48;

/** The repeaters' options within their regions: in channels, and on block edges only where channels do not do. */
export function chainOf(
  connection: Connection,
  { centres, width }: FeasibleRegions,
  near: Neighbourhood,
  usesEdges: boolean,
): Chain | null {
  const { from, to } = connection;
  const box = boxAround([from, to]);
  const chain: Chain = { connection, options: [], stops: [], isAssigned: centres.map(() => false) };
  const open = near
    .blocksIn(grownBy(box, near.tolerance))
    .filter(({ assigned, capacity, isOnEdge }) => assigned < capacity && (usesEdges || !isOnEdge));
  const placed = open
    .map((block) => {
      const { x, y } = nearestIn(box, block);
      return { block, u: Math.abs(x - from.x), v: Math.abs(y - from.y) };
    })
    .sort((a, b) => a.u - b.u || a.v - b.v);
  const all = centres.map((centre, repeater) =>
    placed
      .filter(({ u, v }) => Math.abs(u + v - centre) <= width / 2)
      .map((each) => ({ ...each, chain, repeater, isDeleted: false, cost: 0 })),
  );
  const inChannels = all.map((options) =>
    options.some(({ block }) => !block.isOnEdge) ? options.filter(({ block }) => !block.isOnEdge) : options,
  );
  const whole = [inChannels, all].map(monotone).find(isComplete);
  if (!whole) return null;
  const few = monotone(
    whole.map((options) => {
      const ranks = options.map(({ block }) => block.rank).sort((a, b) => a - b);
      const lastRank = ranks.at(MOST_OPTIONS) ?? Infinity;
      return options.filter(({ block }) => block.rank < lastRank);
    }),
  );
  chain.options = isComplete(few) ? few : whole;
  return chain;
}

export function isComplete(options: Choice[][]): boolean {
  return options.every(({ length }) => length > 0);
}

/** The options that lie on some route which never turns back. A sweep against the neighbour's staircase finds them. */
export function monotone(given: Choice[][]): Choice[][] {
  const options = [...given];
  for (const step of [1, -1]) {
    for (let at = step > 0 ? 1 : options.length - 2; at >= 0 && at < options.length; at += step) {
      const [neighbours, own] = [options[at - step], options[at]].map((list) => (step > 0 ? list : list.toReversed()));
      let [passed, reach] = [0, Infinity];
      const kept = own.filter(({ u, v }) => {
        for (; passed < neighbours.length && step * neighbours[passed].u <= step * u; passed++)
          reach = Math.min(reach, step * neighbours[passed].v);
        return reach <= step * v;
      });
      options[at] = step > 0 ? kept : kept.reverse();
    }
  }
  return options;
}
