import FlatQueue from 'flatqueue';
import type { Point } from '../../../design/geometry.js';
import { NONE, type PinId } from '../../../design/netlist.js';
import type { NetGraph } from '../../../layout/buildGraph.js';
import { leastBy } from '../../../util/leastBy.js';
import type { DriverModel } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import type { Branch } from '../branch.js';
import { LabelStore, Made } from '../labelStore.js';

/** A sink, or a cluster of them that is routed already. */
export interface SubtreeEnd extends Point {
  pin: PinId;
  load: number;
  /** Its required time with the sign turned. */
  delay: number;
  branch: Branch;
}

export interface SubtreeSearch extends NetGraph {
  problem: NetProblem;
  ends: SubtreeEnd[];
  driver: Pick<DriverModel, 'intrinsic' | 'resistance' | 'maxLoad'>;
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

/**
 * The fastest buffered tree over all topologies: for each set of sinks in turn, smaller sets are merged at every vertex,
 * and the labels spread over the graph, with a repeater wherever a site allows.
 */
export function growSubtrees(
  search: SubtreeSearch,
): { branch: Branch; load: number; delay: number; worst: number } | null {
  const { graph, vertices, junctions, problem, ends, scarce, mostLabels } = search;
  const labels = new LabelStore(graph);
  const sets = 1 << ends.length;
  const keyOf = (set: number, vertex: number, state: number): number => (state * sets + set) * graph.size + vertex;
  // A label's state is twice its usage of the scarce sites, plus 1 if it wants the signal inverted.
  const states: number[] = [];
  const statesAt = new Map<number, Set<number>>();
  const digitOf = new Map(scarce.map(({ vertex }, at) => [vertex, 2 * USAGE_BASE ** at]));
  const fits = (state: number): boolean =>
    scarce.every(({ vertex, room }) => Math.floor(state / digitOf.get(vertex)!) % USAGE_BASE <= room);
  const queue = new FlatQueue<number>();

  for (let set = 1; set < sets; set++) {
    const offer = (
      vertex: number,
      state: number,
      load: number,
      delay: number,
      made: number,
      previous: number,
      choice: number,
    ): void => {
      const key = keyOf(set, vertex, state);
      if (
        labels.covers(key, load, delay, 0) ||
        (state > 1 && (labels.covers(keyOf(set, vertex, state % 2), load, delay, 0) || !fits(state))) ||
        search.isHopeless(vertex, load, delay)
      )
        return;
      const label = labels.enter(key, labels.append(vertex, load, delay, 0, made, previous, choice));
      states[label] = state;
      if (state > 0)
        statesAt.set(keyOf(set, vertex, 0), (statesAt.get(keyOf(set, vertex, 0)) ?? new Set([0])).add(state));
      labels.thin(key, mostLabels);
      queue.push(label, delay);
    };
    const only = Math.log2(set);
    if (Number.isInteger(only))
      offer(vertices[only + 1], 0, ends[only].load, ends[only].delay, Made.atSink, NONE, only);

    for (let part = (set - 1) & set; part > set - part; part = (part - 1) & set) {
      search.check();
      for (let vertex = 0; vertex < graph.size; vertex++) {
        if (vertex >= junctions && !vertices.includes(vertex)) continue;
        for (const stateA of statesAt.get(keyOf(part, vertex, 0)) ?? [0]) {
          for (const stateB of statesAt.get(keyOf(set - part, vertex, 0)) ?? [0]) {
            if (stateA % 2 !== stateB % 2) continue;
            const [left, right] = [
              labels.front(keyOf(part, vertex, stateA)),
              labels.front(keyOf(set - part, vertex, stateB)),
            ];
            for (const front of [left, right])
              if (front.length > 1) front.sort((a, b) => labels.load[a] - labels.load[b]);
            // Only the slower branch can gain from its next label.
            for (let i = 0, j = 0; i < left.length && j < right.length;) {
              const [a, b] = [left[i], right[j]];
              offer(
                vertex,
                stateA + stateB - (stateA % 2),
                labels.load[a] + labels.load[b],
                Math.max(labels.delay[a], labels.delay[b]),
                Made.byMerge,
                a,
                b,
              );
              if (labels.delay[a] >= labels.delay[b]) i++;
              else j++;
            }
          }
        }
      }
    }

    for (let popped = 0; queue.length > 0; popped++) {
      if (popped % 512 === 0) search.check();
      const label = queue.pop()!;
      if (labels.isBeaten[label]) continue;
      const [vertex, load, delay, state] = [
        labels.vertex[label],
        labels.load[label],
        labels.delay[label],
        states[label],
      ];
      for (const index of graph.isSite[vertex] ? search.repeatersFor(load) : []) {
        const { inverting, inputCapacitance, intrinsic, resistance, maxLoad } = problem.repeaters[index];
        const next = state + (digitOf.get(vertex) ?? 0) + (inverting ? 1 - 2 * (state % 2) : 0);
        if (load <= maxLoad)
          offer(
            vertex,
            next,
            inputCapacitance,
            delay + Math.max(0, intrinsic) + resistance * load,
            Made.byRepeater,
            label,
            index,
          );
      }
      for (const { to, length, layers } of graph.edges[vertex]) {
        for (const layer of layers) {
          const { resistance, capacitance } = problem.layers[layer];
          offer(
            to,
            state,
            load + capacitance * length,
            delay + resistance * length * ((capacitance * length) / 2 + load),
            Made.byWire,
            label,
            layer,
          );
        }
      }
    }
  }

  const whole = [...(statesAt.get(keyOf(sets - 1, vertices[0], 0)) ?? [0])].flatMap((state) =>
    state % 2 === 0 ? labels.front(keyOf(sets - 1, vertices[0], state)) : [],
  );
  if (whole.length === 0) return null;
  const { intrinsic, resistance, maxLoad } = search.driver;
  const worstOf = (label: number): number => labels.delay[label] + intrinsic + resistance * labels.load[label];
  const best = leastBy(whole, (label) => worstOf(label) + 1e3 * Math.max(0, labels.load[label] - maxLoad));
  return {
    branch: labels.branchOf(best, (end) => ends[end].branch),
    load: labels.load[best],
    delay: labels.delay[best],
    worst: worstOf(best),
  };
}
