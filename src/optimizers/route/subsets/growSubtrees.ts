import FlatQueue from 'flatqueue';
import type { Point } from '../../../design/geometry.js';
import type { PinId } from '../../../design/netlist.js';
import type { NetGraph } from '../../../layout/buildGraph.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import type { Drive } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import { LabelStore } from '../labelStore.js';

/** A sink, or a cluster of them that is routed already. */
export interface SubtreeEnd extends Point {
  pin: PinId;
  load: number;
  /** Its required time with the sign turned. */
  delay: number;
}

/** A tree whose sinks are indices into its ends, with its load and delay at the root, and its delay behind the driver. */
export interface Subtree {
  buffering: Buffering;
  load: number;
  delay: number;
  worst: number;
}

export interface SubtreeSearch extends NetGraph {
  problem: NetProblem;
  ends: SubtreeEnd[];
  driver: Drive;
  /** The repeaters to try on a load. */
  repeatersFor(load: number): number[];
  /** The most labels at a vertex for one set of sinks. */
  mostLabels: number;
  /** Sites whose repeaters are counted, with how many each has room for. */
  scarce: { vertex: number; room: number }[];
  /** Drops what cannot beat a known tree: ps from the driver's input to the deadlines. */
  isHopeless(vertex: number, load: number, delay: number): boolean;
  check: () => void;
}

/** Counts of repeaters on the scarce sites are the digits of one number. */
export const USAGE_BASE = 16;
/** ps for each fF over the driver's limit: more than any tree could gain by it. */
const OVERLOAD_PENALTY = 1e3;

/**
 * The fastest buffered tree over all topologies: for each set of sinks in turn, smaller sets are merged at every vertex,
 * and the labels spread over the graph, with a repeater wherever a site allows.
 */
export function growSubtrees(search: SubtreeSearch): Subtree | null {
  const { graph, vertices, junctions, problem, ends, scarce, mostLabels } = search;
  const labels = new LabelStore(graph, problem);
  const sets = 1 << ends.length;
  const keyOf = (set: number, vertex: number, state: number): number => (state * sets + set) * graph.size + vertex;
  // A label's state is twice its usage of the scarce sites, plus 1 if it wants the inverse polarity.
  const states: number[] = [];
  const statesAt = new Map<number, Set<number>>();
  const digitOf = new Map(scarce.map(({ vertex }, at) => [vertex, 2 * USAGE_BASE ** at]));
  const fits = (state: number): boolean =>
    scarce.every(({ vertex, room }) => Math.floor(state / digitOf.get(vertex)!) % USAGE_BASE <= room);
  const queue = new FlatQueue<number>();
  const statesOf = (set: number, vertex: number): Iterable<number> => statesAt.get(keyOf(set, vertex, 0)) ?? [0];

  const offer = (set: number, state: number, label: number): void => {
    const vertex = labels.vertex[label];
    const load = labels.load[label];
    const delay = labels.delay[label];
    const key = keyOf(set, vertex, state);
    if (
      labels.covers(key, load, delay, 0) ||
      (state > 1 && (labels.covers(keyOf(set, vertex, state % 2), load, delay, 0) || !fits(state))) ||
      search.isHopeless(vertex, load, delay)
    )
      return labels.discardLast();
    states[labels.enter(key, label)] = state;
    if (state > 0)
      statesAt.set(keyOf(set, vertex, 0), (statesAt.get(keyOf(set, vertex, 0)) ?? new Set([0])).add(state));
    labels.thin(key, mostLabels);
    queue.push(label, delay);
  };

  const mergeAt = (vertex: number, set: number, part: number): void => {
    for (const stateA of statesOf(part, vertex)) {
      for (const stateB of statesOf(set - part, vertex)) {
        if (stateA % 2 !== stateB % 2) continue;
        const left = labels.front(keyOf(part, vertex, stateA));
        const right = labels.front(keyOf(set - part, vertex, stateB));
        for (const front of [left, right]) if (front.length > 1) front.sort((a, b) => labels.load[a] - labels.load[b]);
        // Only the slower branch can gain from its next label.
        for (let i = 0, j = 0; i < left.length && j < right.length;) {
          offer(set, stateA + stateB - (stateA % 2), labels.byMerge(left[i], right[j]));
          if (labels.delay[left[i]] >= labels.delay[right[j]]) i++;
          else j++;
        }
      }
    }
  };

  const spread = (set: number, label: number): void => {
    const [vertex, load, state] = [labels.vertex[label], labels.load[label], states[label]];
    for (const index of graph.isSite[vertex] ? search.repeatersFor(load) : []) {
      const { inverting, maxLoad } = problem.repeaters[index];
      const next = state + (digitOf.get(vertex) ?? 0) + (inverting ? 1 - 2 * (state % 2) : 0);
      if (load <= maxLoad) offer(set, next, labels.byRepeater(label, index));
    }
    for (const edge of graph.edges[vertex])
      for (const layer of edge.layers) offer(set, state, labels.byWire(label, edge, layer));
  };

  for (let set = 1; set < sets; set++) {
    const only = Math.log2(set);
    if (Number.isInteger(only))
      offer(set, 0, labels.atSink(vertices[only + 1], ends[only].load, ends[only].delay, only));
    for (let part = (set - 1) & set; part > set - part; part = (part - 1) & set) {
      search.check();
      for (let vertex = 0; vertex < graph.size; vertex++)
        if (vertex < junctions || vertices.includes(vertex)) mergeAt(vertex, set, part);
    }
    for (let popped = 0; queue.length > 0; popped++) {
      if (popped % 512 === 0) search.check();
      const label = queue.pop()!;
      if (!labels.isBeaten[label]) spread(set, label);
    }
  }

  const whole = [...statesOf(sets - 1, vertices[0])].flatMap((state) =>
    state % 2 === 0 ? labels.front(keyOf(sets - 1, vertices[0], state)) : [],
  );
  if (whole.length === 0) return null;
  const { intrinsic, resistance, maxLoad } = search.driver;
  const worstOf = (label: number): number => labels.delay[label] + intrinsic + resistance * labels.load[label];
  const best = leastBy(whole, (label) => worstOf(label) + OVERLOAD_PENALTY * Math.max(0, labels.load[label] - maxLoad));
  return {
    buffering: labels.bufferingOf(best),
    load: labels.load[best],
    delay: labels.delay[best],
    worst: worstOf(best),
  };
}
