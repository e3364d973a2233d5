import FlatQueue from 'flatqueue';
import { elmoreDelay } from '../../design/wires.js';
import { RoutingGraph } from '../../layout/routingGraph.js';
import type { NetProblem } from '../net/netProblem.js';
import { LabelStore, Made } from './labelStore.js';
import type { StageModel } from './stageModel.js';

/** What decides whether a label is worth keeping. */
export interface Fronts {
  covers(key: number, load: number, delay: number, cost: number, tolerance: number, share: number): boolean;
  enter(key: number, label: number): number;
}

/** A search for buffered paths from some labels to one vertex. */
export interface PathSearch {
  graph: RoutingGraph;
  labels: LabelStore;
  /** By default the store's own. */
  fronts?: Fronts;
  problem: NetProblem;
  model: StageModel;
  /** By repeater; null where power does not count. */
  powers: number[] | null;
  goal: number;
  /** Keeps this search's fronts apart from those of others in the store. */
  firstKey: number;
  /** The order of expansion; ∞ drops a label. */
  priority(vertex: number, load: number, delay: number, cost: number, rc: number): number;
  /** Hears of each label at the goal in turn, and answers the priority from which none is wanted. */
  onGoal(label: number, priority: number, rc: number): number;
  /** Labels within this share of another's load and cost, and this many ps of its delay, count as the same. */
  near: { share: number; delay: number };
  check: () => void;
}

/** A vertex has a front for each polarity, of the labels that came by wire and of those that a repeater there drives. */
export const FRONTS_PER_VERTEX = 4;
const REPEATED = 2;

/** Expands labels best first, by a repeater or a wire, and keeps at each vertex those that none beats. */
export function expandPath(search: PathSearch, starts: number[]): void {
  const { graph, labels, problem, model, powers, goal, firstKey, near, fronts = labels } = search;
  const { perRc, ringing } = model;
  const queue = new FlatQueue<number>();
  // By label from the first: the open stage's sum of R · C, and its polarity.
  const first = labels.count;
  const rcs: number[] = [];
  const parities: number[] = [];
  let ceiling = Infinity;

  const offer = (
    vertex: number,
    parity: number,
    load: number,
    delay: number,
    cost: number,
    rc: number,
    made: number,
    previous: number,
    choice: number,
  ): void => {
    const key = firstKey + FRONTS_PER_VERTEX * vertex + parity + (made === Made.byRepeater ? REPEATED : 0);
    if (fronts.covers(key, load, delay, cost, near.delay, near.share)) return;
    const priority = search.priority(vertex, load, delay, cost, rc);
    if (priority >= ceiling) return;
    const label = fronts.enter(key, labels.append(vertex, load, delay, cost, made, previous, choice));
    rcs[label - first] = rc;
    parities[label - first] = parity;
    queue.push(label, priority);
  };
  const repeat = (label: number, parity: number): void => {
    const load = labels.load[label];
    for (let index = 0; index < problem.repeaters.length; index++) {
      const gate = problem.repeaters[index];
      if (load > gate.maxLoad) continue;
      const ringingAdds = powers ? 0 : ringing(rcs[label - first] + gate.resistance * load, labels.cost[label]);
      const through = labels.delay[label] + gate.intrinsic + perRc * gate.resistance * load + ringingAdds;
      const spent = powers ? labels.cost[label] + powers[index] : 0;
      const turned = parity ^ Number(gate.inverting);
      offer(labels.vertex[label], turned, gate.inputCapacitance, through, spent, 0, Made.byRepeater, label, index);
    }
  };
  const extend = (label: number, parity: number): void => {
    for (const { to, length, layers } of graph.edges[labels.vertex[label]]) {
      for (const layer of layers) {
        const capacitance = problem.layers[layer].capacitance * length;
        const load = labels.load[label];
        const rc = elmoreDelay(problem.layers[layer].resistance * length, capacitance, load);
        const lc = elmoreDelay(model.inductance[layer] * length, capacitance, load);
        const delay = labels.delay[label] + perRc * rc;
        const stageRc = (label < first ? 0 : rcs[label - first]) + rc;
        offer(to, parity, load + capacitance, delay, labels.cost[label] + lc, stageRc, Made.byWire, label, layer);
      }
    }
  };

  for (const start of starts)
    queue.push(
      start,
      search.priority(labels.vertex[start], labels.load[start], labels.delay[start], labels.cost[start], 0),
    );

  for (let popped = 0; queue.length > 0 && queue.peekValue()! < ceiling; popped++) {
    if (popped % 256 === 0) search.check();
    const priority = queue.peekValue()!;
    const label = queue.pop()!;
    if (label >= first && labels.isBeaten[label]) continue;
    const parity = parities[label - first] ?? 0;
    if (labels.vertex[label] === goal && parity === 0)
      ceiling = search.onGoal(label, priority, rcs[label - first] ?? 0);
    if (label >= first && labels.made[label] === Made.byWire && graph.isSite[labels.vertex[label]])
      repeat(label, parity);
    extend(label, parity);
  }
}
