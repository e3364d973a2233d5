import { RoutingGraph } from '../../layout/routingGraph.js';
import { grow } from '../../util/grow.js';
import { leastBy } from '../../util/leastBy.js';
import { branchAt, type Branch } from './branch.js';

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

  constructor(private readonly graph: RoutingGraph) {}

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

  /** The label's tree. `sinkBranch` gives what hangs at each of its ends. */
  branchOf(label: number, sinkBranch: (sink: number) => Branch): Branch {
    const { graph, made, previous, choice } = this;
    const at = (each: number): Branch =>
      branchAt(
        { x: graph.x[this.vertex[each]], y: graph.y[this.vertex[each]] },
        { isSite: graph.isSite[this.vertex[each]] },
      );
    const root = at(label);
    const waiting = [{ step: label, branch: root }];
    for (const { step, branch } of waiting) {
      const below = (from: number, rest: Partial<Branch>): void => {
        branch.children.push({ ...at(from), ...rest });
        waiting.push({ step: from, branch: branch.children.at(-1)! });
      };
      if (made[step] === Made.atSink) branch.children.push(sinkBranch(choice[step]));
      else if (made[step] === Made.byWire) below(previous[step], { layer: choice[step] });
      else if (made[step] === Made.byMerge)
        for (const from of [previous[step], choice[step]]) below(from, { isSite: false });
      else {
        branch.repeater = choice[step];
        below(previous[step], { isSite: false });
      }
    }
    return root;
  }
}
