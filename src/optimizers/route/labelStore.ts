import { NONE } from '../../design/netlist.js';
import { elmoreDelay } from '../../design/wires.js';
import { RoutingGraph, type GraphEdge } from '../../layout/routingGraph.js';
import { grow } from '../../util/grow.js';
import { leastBy } from '../../util/leastBy.js';
import { addNode, startBuffering, type Buffering } from '../net/buffering.js';
import type { NetProblem } from '../net/netProblem.js';

/** How a label came from the one before it. */
export const Made = { atSink: 0, byWire: 1, byRepeater: 2, byMerge: 3 } as const;

/**
 * Partial routes, from some sinks up to a vertex. A label's delay counts from the sinks' deadlines, so it is the
 * required time with its sign turned. Labels with one key form a front, in which none beats another.
 */
export class LabelStore {
  count = 0;
  vertex: Int32Array = new Int32Array(0);
  load: Float64Array = new Float64Array(0);
  delay: Float64Array = new Float64Array(0);
  /** A third figure that counts for dominance: power, or the sum of L · C. */
  cost: Float64Array = new Float64Array(0);
  isBeaten: Uint8Array = new Uint8Array(0);
  made: Uint8Array = new Uint8Array(0);
  private previous: Int32Array = new Int32Array(0);
  /** The sink, the layer, the repeater, or the other label of a merge. */
  private choice: Int32Array = new Int32Array(0);
  private readonly fronts = new Map<number, number[]>();

  constructor(
    private readonly graph: RoutingGraph,
    private readonly problem: NetProblem,
  ) {}

  atSink(vertex: number, load: number, delay: number, sink: number): number {
    return this.append(vertex, load, delay, 0, Made.atSink, NONE, sink);
  }

  byWire(label: number, { to, length }: GraphEdge, layer: number): number {
    const { resistance, capacitance } = this.problem.layers[layer];
    const load = this.load[label];
    const delay = this.delay[label] + elmoreDelay(resistance * length, capacitance * length, load);
    return this.append(to, load + capacitance * length, delay, this.cost[label], Made.byWire, label, layer);
  }

  /** A fitted line may start below zero, and then a loop of repeaters would gain time without end. */
  byRepeater(label: number, index: number, cost = 0): number {
    const { inputCapacitance, intrinsic, resistance } = this.problem.repeaters[index];
    const delay = this.delay[label] + Math.max(0, intrinsic) + resistance * this.load[label];
    return this.append(
      this.vertex[label],
      inputCapacitance,
      delay,
      this.cost[label] + cost,
      Made.byRepeater,
      label,
      index,
    );
  }

  byMerge(a: number, b: number): number {
    const { vertex, load, delay, cost } = this;
    return this.append(
      vertex[a],
      load[a] + load[b],
      Math.max(delay[a], delay[b]),
      cost[a] + cost[b],
      Made.byMerge,
      a,
      b,
    );
  }

  /** Takes back a label that proved useless. */
  discardLast(): void {
    this.count--;
  }

  append(
    vertex: number,
    load: number,
    delay: number,
    cost: number,
    made: number,
    previous: number,
    choice: number,
  ): number {
    const label = this.count++;
    if (label === this.vertex.length) {
      for (const name of ['vertex', 'previous', 'choice'] as const) this[name] = grow(this[name], 2 * label + 256);
      for (const name of ['load', 'delay', 'cost'] as const) this[name] = grow(this[name], 2 * label + 256);
      for (const name of ['isBeaten', 'made'] as const) this[name] = grow(this[name], 2 * label + 256);
    }
    this.vertex[label] = vertex;
    this.load[label] = load;
    this.delay[label] = delay;
    this.cost[label] = cost;
    this.made[label] = made;
    this.previous[label] = previous;
    this.choice[label] = choice;
    return label;
  }

  front(key: number): number[] {
    return this.fronts.get(key) ?? [];
  }

  /** Whether the front holds a label that is as good, within `tolerance` ps and that share of the load. */
  covers(key: number, load: number, delay: number, cost: number, tolerance = 0, share = 0): boolean {
    const front = this.fronts.get(key);
    for (let at = (front?.length ?? 0) - 1; at >= 0; at--) {
      const label = front![at];
      if (
        this.delay[label] <= delay + tolerance + 1e-9 &&
        this.load[label] <= load * (1 + share) + 1e-9 &&
        this.cost[label] <= cost * (1 + share) + 1e-9
      )
        return true;
    }
    return false;
  }

  /** Puts a label into a front, and takes out those that it beats. */
  enter(key: number, label: number): number {
    const { load, delay, cost } = this;
    const front = this.fronts.get(key) ?? [];
    if (front.length === 0) this.fronts.set(key, front);
    let kept = 0;
    for (const other of front) {
      if (load[label] <= load[other] && delay[label] <= delay[other] && cost[label] <= cost[other])
        this.isBeaten[other] = 1;
      else front[kept++] = other;
    }
    front.length = kept;
    front.push(label);
    return label;
  }

  /** Brings a front down to `most` labels, by dropping those that are nearest to a lighter one in load and delay. */
  thin(key: number, most: number): void {
    const { load, delay } = this;
    const front = this.front(key);
    if (front.length > most) front.sort((a, b) => load[a] - load[b]);
    while (front.length > most) {
      const gapBefore = (at: number): number =>
        (delay[front[at - 1]] - delay[front[at]]) *
        (load[front[Math.min(at + 1, front.length - 1)]] - load[front[at - 1]]);
      const inner = front.length > 2 ? leastBy([...front.keys()].slice(1, -1), gapBefore) : 1;
      this.isBeaten[front.splice(inner, 1)[0]] = 1;
    }
  }

  /** The label's tree, driven from its vertex. */
  bufferingOf(label: number): Buffering {
    const { graph, vertex, made, previous, choice } = this;
    const buffering = startBuffering(graph.pointOf(vertex[label]), this.problem.defaultLayer);
    const waiting: { step: number; node: number }[] = [];
    const hang = (parent: number, step: number, isSite = false, layer?: number): void => {
      const repeater = made[step] === Made.byRepeater ? choice[step] : NONE;
      waiting.push({
        step,
        node: addNode(buffering, parent, graph.pointOf(vertex[step]), { layer, isSite, repeater }),
      });
    };
    if (made[label] === Made.byRepeater) hang(0, label, true);
    else waiting.push({ step: label, node: 0 });
    for (const { step, node } of waiting) {
      if (made[step] === Made.atSink) addNode(buffering, node, graph.pointOf(vertex[step]), { sink: choice[step] });
      else if (made[step] === Made.byWire)
        hang(node, previous[step], graph.isSite[vertex[previous[step]]], choice[step]);
      else hang(node, previous[step]);
      if (made[step] === Made.byMerge) hang(node, choice[step]);
    }
    return buffering;
  }
}
