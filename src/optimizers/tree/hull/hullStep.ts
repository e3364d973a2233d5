import { NONE } from '../../../design/netlist.js';
import type { LinearGate } from '../../../design/repeaterLibrary.js';
import { elmoreDelay, type LayerModel } from '../../../design/wires.js';
import { grow } from '../../../util/grow.js';
import { SiteTree } from '../../net/siteTree.js';
import { Hull } from './hull.js';

/** What a gate may drive. */
export interface DriveLimits extends Pick<LinearGate, 'slewIntrinsic' | 'slewResistance'> {
  maxLoad: number;
  maxFanout: number;
}

export interface PricedRepeater extends LinearGate, DriveLimits {
  inverting: boolean;
  inputCapacitance: number;
  cost: number;
}

/** A tree whose sinks have multipliers in place of deadlines. */
export interface WeightedTree {
  tree: SiteTree;
  /** By sink: fF, and the cost of each ps. */
  capacitance: ArrayLike<number>;
  weight: ArrayLike<number>;
  /** By sink: 1 where it wants the inverse of the driver's polarity. */
  inverted: ArrayLike<number> | null;
  /** In the order of their input capacitance. */
  repeaters: PricedRepeater[];
  /** For each µm: ps/fF, fF and cost. */
  layers: (LayerModel & { cost: number })[];
  layerChoices: number[] | null;
  /** ps/fF: no driver or repeater has less. */
  leastResistance: number;
  /** ps at every pin; and the slew that each ps of Elmore delay gives. */
  slewLimit: number;
  slewPerElmore: number;
}

const STEP_SIZE = 4;

/**
 * Minimises cost plus weighted delay over all bufferings of a tree, in about linear time. It is exact without limits.
 * With them it keeps them where the lightest candidate does, but may miss a cheaper way that lies off the hull.
 */
export class HullStep {
  private net!: WeightedTree;
  private readonly spare: Hull[] = [];
  /** By node and polarity. */
  private readonly hanging: (Hull | null)[] = [];
  private flow: Float64Array = new Float64Array(0);
  private root = new Hull();
  /** Each step is a node, a choice, and the steps below and beside it, as in `Trace`. Step 0 is no choice at all. */
  private steps: Int32Array = new Int32Array(1024);
  private stepCount = 0;

  /** Walks from the sinks to the driver. `best`, `costOf`, `loadOf` and `bufferingOf` then answer for the driver. */
  climb(net: WeightedTree): void {
    const { tree } = (this.net = net);
    const { hanging } = this;
    if (tree.size > this.flow.length) this.flow = grow(this.flow, tree.size);
    const { flow } = this;
    for (let node = 0; node < tree.size; node++) flow[node] = 0;
    for (let at = 0; at < 2 * tree.size; at++) hanging[at] = null;
    this.stepCount = 1;
    for (let node = tree.size - 1; ; node--) {
      const sink = tree.sink[node];
      if (sink !== NONE || hanging[2 * node] === null) this.hangLeaf(node, sink);
      let same = hanging[2 * node]!;
      let inverse = hanging[2 * node + 1]!;
      if (node === 0) {
        this.spare.push(this.root, inverse);
        this.root = same;
        return;
      }
      if (tree.isSite[node]) {
        const addedToSame = this.repeat(same, inverse, node);
        const addedToInverse = this.repeat(inverse, same, node);
        same = this.unite(same, addedToSame, node);
        inverse = this.unite(inverse, addedToInverse, node);
      }
      flow[tree.parent[node]] += flow[node];
      this.hang(tree.parent[node], this.wire(same, node), this.wire(inverse, node));
    }
  }

  /** The candidate with the least cost plus `slope` times its load, within the limits; NONE if there is none. */
  best(slope: number, limits: DriveLimits | null): number {
    return this.bestOf(this.root, slope, limits);
  }

  /** The lightest candidate, or NONE where no buffering gives the sinks their polarity. */
  get lightest(): number {
    return this.root.size > 0 ? 0 : NONE;
  }

  costOf(candidate: number): number {
    return this.root.cost[candidate];
  }

  loadOf(candidate: number): number {
    return this.root.load[candidate];
  }

  /** Visits each choice: a repeater's index, or the complement (~) of a layer's. */
  forEachChoice(candidate: number, visit: (node: number, choice: number) => void): void {
    const { steps } = this;
    for (const waiting = [this.root.trace[candidate]]; waiting.length > 0;) {
      const at = waiting.pop()! * STEP_SIZE;
      if (at === 0) continue;
      if (steps[at] !== NONE) visit(steps[at], steps[at + 1]);
      waiting.push(steps[at + 2], steps[at + 3]);
    }
  }

  private bestOf(hull: Hull, slope: number, limits: DriveLimits | null): number {
    const { slewLimit, slewPerElmore } = this.net;
    let best = NONE;
    let least = Infinity;
    for (let at = 0; at < hull.size; at++) {
      const load = hull.load[at];
      const cost = hull.cost[at] + slope * load;
      if (cost >= least) break;
      if (limits) {
        if (load > limits.maxLoad) break;
        const slew = limits.slewIntrinsic + limits.slewResistance * load;
        const spread = slewPerElmore * hull.elmore[at];
        if (hull.fanout[at] > limits.maxFanout || slew * slew + spread * spread > slewLimit * slewLimit) continue;
      }
      best = at;
      least = cost;
    }
    return best;
  }

  private fresh(): Hull {
    const hull = this.spare.pop() ?? new Hull();
    hull.size = 0;
    return hull;
  }

  private step(node: number, choice: number, below: number, beside: number): number {
    const at = this.stepCount * STEP_SIZE;
    if (at === this.steps.length) this.steps = grow(this.steps, 2 * at);
    this.steps[at] = node;
    this.steps[at + 1] = choice;
    this.steps[at + 2] = below;
    this.steps[at + 3] = beside;
    return this.stepCount++;
  }

  private hangLeaf(node: number, sink: number): void {
    const { capacitance, weight, inverted } = this.net;
    const same = this.fresh();
    const inverse = this.fresh();
    if (sink === NONE) {
      same.push(0, 0, 0, 0, 0, 0);
      inverse.push(0, 0, 0, 0, 0, 0);
    } else {
      (inverted?.[sink] ? inverse : same).push(capacitance[sink], 0, 0, 1, 0, 0);
      this.flow[node] += weight[sink];
    }
    this.hang(node, same, inverse);
  }

  private hang(node: number, same: Hull, inverse: Hull): void {
    const { hanging } = this;
    const isFirst = hanging[2 * node] === null;
    hanging[2 * node] = isFirst ? same : this.merge(hanging[2 * node]!, same, node);
    hanging[2 * node + 1] = isFirst ? inverse : this.merge(hanging[2 * node + 1]!, inverse, node);
  }

  /** The Minkowski sum: of the two next edges, the steeper comes first. */
  private merge(a: Hull, b: Hull, node: number): Hull {
    const sum = this.fresh();
    const leastSlope = this.flow[node] * this.net.leastResistance;
    for (let i = 0, j = 0; i < a.size && j < b.size;) {
      const [left, right] = [a.trace[i], b.trace[j]];
      const trace = left === 0 || right === 0 ? left + right : this.step(NONE, 0, left, right);
      const elmore = Math.max(a.elmore[i], b.elmore[j]);
      if (!sum.push(a.load[i] + b.load[j], a.cost[i] + b.cost[j], elmore, a.fanout[i] + b.fanout[j], trace, leastSlope))
        break;
      const takesLeft =
        j + 1 === b.size ||
        (i + 1 < a.size &&
          (a.cost[i + 1] - a.cost[i]) * (b.load[j + 1] - b.load[j]) <=
            (b.cost[j + 1] - b.cost[j]) * (a.load[i + 1] - a.load[i]));
      if (takesLeft) i++;
      else j++;
    }
    this.spare.push(a, b);
    return sum;
  }

  /** A wire shears the hull. */
  private wire(hull: Hull, node: number): Hull {
    const { tree, layers, layerChoices, leastResistance } = this.net;
    const length = tree.length[node];
    if (length === 0 || hull.size === 0) return hull;
    const flow = this.flow[node];
    let all: Hull | null = null;
    for (let choice = 0; choice < (layerChoices?.length ?? 1); choice++) {
      const layer = layerChoices ? layerChoices[choice] : tree.layer[node];
      const resistance = layers[layer].resistance * length;
      const capacitance = layers[layer].capacitance * length;
      const moved = this.fresh();
      for (let at = 0; at < hull.size; at++) {
        const delay = elmoreDelay(resistance, capacitance, hull.load[at]);
        const cost = hull.cost[at] + flow * delay + layers[layer].cost * length;
        const trace = layerChoices ? this.step(node, ~layer, hull.trace[at], 0) : hull.trace[at];
        const load = hull.load[at] + capacitance;
        if (!moved.push(load, cost, hull.elmore[at] + delay, hull.fanout[at], trace, flow * leastResistance)) break;
      }
      all = all ? this.unite(all, moved, node) : moved;
    }
    this.spare.push(hull);
    return all!;
  }

  /** Each repeater with its best load: a buffer's from `same`, an inverter's from `other`. */
  private repeat(same: Hull, other: Hull, node: number): Hull {
    const { repeaters, leastResistance } = this.net;
    const flow = this.flow[node];
    const added = this.fresh();
    for (let index = 0; index < repeaters.length; index++) {
      const repeater = repeaters[index];
      const from = repeater.inverting ? other : same;
      const at = this.bestOf(from, flow * repeater.resistance, repeater);
      if (at === NONE) continue;
      const cost = from.cost[at] + repeater.cost + flow * (repeater.intrinsic + repeater.resistance * from.load[at]);
      if (added.push(repeater.inputCapacitance, cost, 0, 1, 0, flow * leastResistance))
        added.trace[added.size - 1] = this.step(node, index, from.trace[at], 0);
    }
    return added;
  }

  private unite(a: Hull, b: Hull, node: number): Hull {
    if (b.size === 0) {
      this.spare.push(b);
      return a;
    }
    const union = this.fresh();
    union.setUnion(a, b, this.flow[node] * this.net.leastResistance);
    this.spare.push(a, b);
    return union;
  }
}
