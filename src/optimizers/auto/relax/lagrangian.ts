import { FALL, RISE } from '../../../design/minMax.js';
import { NONE, type CellId } from '../../../design/netlist.js';
import { BufferTree, type LogicalNet } from '../sketch/logicalNet.js';
import { Sketch } from '../sketch/sketch.js';
import { TreeTimer } from '../sketch/treeTimer.js';
import { LAGRANGIAN } from '../tuning.js';
import type { HoldMultipliers } from './holdMultipliers.js';
import { Multipliers, type Prices } from './multipliers.js';

/** As an exponent: a little below that at which a double overflows. */
const MOST_GROWTH = 650;

/**
 * The Lagrangian of one net. It is exponential in each sink's delay, as the multipliers are in slack: so a path with
 * next to no multiplier still cannot lose more than its slack, and a sweep does not spend the same slack twice.
 */
export class Lagrangian {
  prices!: Prices;
  /** By node and the driver's edge: the multiplier below it, and the cost of each ps of slew there. */
  nodeMultiplier: Float64Array = new Float64Array(0);
  nodeSlewCost: Float64Array = new Float64Array(0);
  /** By node: the cost of each fF hung on it. */
  nodeLoadCost: Float64Array = new Float64Array(0);
  /** By the driver's pin and edge, from the net's last `differentiate`: its multiplier, and the cost of its slew. */
  readonly driverMultiplier: Float64Array;
  readonly driverSlewCost: Float64Array;
  private nodeLoadDelay: Float64Array = new Float64Array(0);
  private readonly gateChange = new Float64Array(2);

  constructor(
    readonly sketch: Sketch,
    readonly multipliers: Multipliers,
    readonly timer: TreeTimer,
    /** One scene's Lagrangian pays for hold in all. */
    private readonly hold: HoldMultipliers | null,
  ) {
    this.driverMultiplier = new Float64Array(sketch.arrival.length);
    this.driverSlewCost = new Float64Array(sketch.arrival.length);
  }

  /** The cost of a delay's change for each unit of multiplier. */
  penalty(change: number): number {
    const { temperature } = this.prices;
    return temperature * (this.growth(change) - 1);
  }

  /** The factor by which a path's multiplier grows when the path gets slower by `change`. */
  private growth(change: number): number {
    return Math.exp(Math.min(MOST_GROWTH, change / this.prices.temperature));
  }

  /** Times the net with this tree and driver, and gives its cost, counted from the sketch's last timing. */
  of(net: LogicalNet, tree: BufferTree, cell: CellId): number {
    const { sketch, timer } = this;
    const { multiplier, slewCost, slewKnee, slewCostBeyond } = this.multipliers;
    const { sinks, inverted } = net;
    timer.time(net, tree, cell);
    this.findGateChange(net);
    let cost = tree.cost + this.ofCell(net, cell) + this.ofExcess(timer.excess);
    for (let sink = 0; sink < sinks.length; sink++) {
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * sinks[sink] + (edge ^ inverted[sink]);
        const slew = timer.sinkSlew[2 * sink + edge];
        cost += slewCost[at] * (slew - sketch.slew[at]) + slewCostBeyond[at] * Math.max(0, slew - slewKnee[at]);
        if (multiplier[at] > 0) cost += multiplier[at] * this.penalty(this.changeAt(sink, edge, at));
      }
    }
    return this.hold ? cost + this.hold.costOf(net, timer) : cost;
  }

  ofExcess(excess: number): number {
    return LAGRANGIAN.violation * this.sketch.facts.unitCost * excess;
  }

  /** The driver's own cost, and what its inputs cost the nets before it. */
  ofCell({ instance, driver, firstArc, endArc }: LogicalNet, cell: CellId): number {
    if (instance === NONE) return 0;
    const { sketch, multipliers } = this;
    const { pins } = sketch.facts.cells[cell];
    let cost = sketch.facts.cost[cell];
    for (let arc = firstArc; arc < endArc; arc++) {
      if (!sketch.arcIsFed[arc]) continue;
      const from = sketch.arcFrom[arc];
      const { capacitance } = pins[sketch.cellPin[from]];
      const delay =
        multipliers.loadDelay[from] * ((capacitance[RISE] + capacitance[FALL]) / 2 - sketch.timedCapacitance[from]);
      cost += delay * multipliers.share[arc] * this.driverMultiplier[2 * driver + (sketch.arcKind[arc] & 1)];
      if (arc === firstArc || sketch.arcFrom[arc - 1] !== from)
        cost += multipliers.othersMultiplier[from] * this.penalty(delay);
    }
    return cost;
  }

  /** With the net just timed: the cost's slopes at every node. */
  differentiate(net: LogicalNet): void {
    const { timer, multipliers } = this;
    const { driver, sinks, inverted } = net;
    const { size, parent, cell, sink } = net.tree;
    if (size > this.nodeLoadCost.length) {
      [this.nodeMultiplier, this.nodeSlewCost] = [new Float64Array(4 * size), new Float64Array(4 * size)];
      [this.nodeLoadCost, this.nodeLoadDelay] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    }
    const { nodeMultiplier, nodeSlewCost } = this;
    this.findGateChange(net);
    for (let at = 0; at < 2 * size; at++) nodeMultiplier[at] = nodeSlewCost[at] = 0;
    for (let node = size - 1; node > 0; node--) {
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * node + edge;
        if (sink[node] !== NONE) {
          const side = 2 * sinks[sink[node]] + (edge ^ inverted[sink[node]]);
          const multiplier = multipliers.multiplier[side];
          // What this sweep has already spent or won of a path's slack counts for the gates before it.
          const most = Math.max(LAGRANGIAN.growth, this.prices.tns / multiplier);
          const growth = multiplier > 0 ? this.growth(this.changeAt(sink[node], edge, side)) : 0;
          const factor = multiplier > 0 ? Math.max(LAGRANGIAN.leastShare, Math.min(growth, most)) : 0;
          nodeMultiplier[at] += multiplier * factor;
          nodeSlewCost[at] += multipliers.slewMultiplier[side] * factor + multipliers.slewCost[side];
          if (timer.sinkSlew[2 * sink[node] + edge] > multipliers.slewKnee[side] + 1)
            nodeSlewCost[at] += multipliers.slewCostBeyond[side];
        }
        nodeMultiplier[2 * parent[node] + edge] += nodeMultiplier[at];
        nodeSlewCost[2 * parent[node] + edge] +=
          cell[node] === NONE
            ? nodeSlewCost[at]
            : nodeMultiplier[at] * timer.nodeSlopes[4 * at] + nodeSlewCost[at] * timer.nodeSlopes[4 * at + 2];
      }
    }
    for (let edge = 0; edge < 2; edge++) {
      this.driverMultiplier[2 * driver + edge] = nodeMultiplier[edge];
      this.driverSlewCost[2 * driver + edge] = nodeSlewCost[edge];
    }
    this.priceLoads(net);
  }

  /** From the driver down: what one more fF at each node costs, and how much it delays. */
  private priceLoads(net: LogicalNet): void {
    const { sketch, timer, multipliers, nodeMultiplier, nodeSlewCost, nodeLoadCost, nodeLoadDelay } = this;
    const { size, parent, cell } = net.tree;
    const { slewWeight } = sketch.work.repeaters;
    nodeLoadCost[0] = nodeLoadDelay[0] = 0;
    for (let arc = net.firstArc; arc < net.endArc; arc++) {
      const [at, edge, share] = [4 * (arc - net.firstArc), sketch.arcKind[arc] & 1, multipliers.share[arc]];
      nodeLoadCost[0] +=
        share * (nodeMultiplier[edge] * timer.arcSlopes[at + 1] + nodeSlewCost[edge] * timer.arcSlopes[at + 3]);
      nodeLoadDelay[0] += (share * (timer.arcSlopes[at + 1] + slewWeight * timer.arcSlopes[at + 3])) / 2;
    }
    for (let node = 1; node < size; node++) {
      const slopes = timer.nodeSlopes;
      const [rise, fall] = [2 * node, 2 * node + 1];
      if (cell[node] === NONE) {
        nodeLoadCost[node] =
          nodeLoadCost[parent[node]] + timer.resistance[node] * (nodeMultiplier[rise] + nodeMultiplier[fall]);
        nodeLoadDelay[node] = nodeLoadDelay[parent[node]] + timer.resistance[node];
      } else {
        nodeLoadCost[node] =
          nodeMultiplier[rise] * slopes[4 * rise + 1] +
          nodeSlewCost[rise] * slopes[4 * rise + 3] +
          nodeMultiplier[fall] * slopes[4 * fall + 1] +
          nodeSlewCost[fall] * slopes[4 * fall + 3];
        nodeLoadDelay[node] =
          (slopes[4 * rise + 1] + slopes[4 * fall + 1] + slewWeight * (slopes[4 * rise + 3] + slopes[4 * fall + 3])) /
          2;
      }
    }
  }

  /** After `differentiate`: hands the multiplier and the required times on to the driver's inputs. */
  passOn(net: LogicalNet): void {
    const { sketch, timer, multipliers, nodeMultiplier, nodeSlewCost } = this;
    const { sinks, inverted, firstArc, endArc, tree } = net;
    const { multiplier } = multipliers;
    for (let node = 1; node < tree.size; node++) {
      if (tree.sink[node] === NONE) continue;
      const pin = sinks[tree.sink[node]];
      multipliers.loadDelay[pin] = this.nodeLoadDelay[node];
      multipliers.othersMultiplier[pin] = Math.max(
        0,
        this.nodeLoadCost[node] / (this.nodeLoadDelay[node] + 1e-12) - multiplier[2 * pin] - multiplier[2 * pin + 1],
      );
    }
    for (let edge = 0; edge < 2; edge++) {
      let [required, governing] = [Infinity, 0];
      for (let sink = 0; sink < sinks.length; sink++)
        required = Math.min(
          required,
          sketch.required[2 * sinks[sink] + (edge ^ inverted[sink])] - timer.sinkDelay[2 * sink + edge],
        );
      const nearness = (arc: number): number =>
        Math.max(0, 1 + (timer.arcSlew[arc - firstArc] / timer.gateSlew[edge] - 1) / (2 * LAGRANGIAN.slewSoftness));
      for (let arc = firstArc; arc < endArc; arc++) if ((sketch.arcKind[arc] & 1) === edge) governing += nearness(arc);
      for (let arc = firstArc; arc < endArc; arc++) {
        if ((sketch.arcKind[arc] & 1) !== edge || !sketch.arcIsFed[arc]) continue;
        const side = 2 * sketch.arcFrom[arc] + (sketch.arcKind[arc] >> 1);
        const at = arc - firstArc;
        const lost = timer.arcDelay[at] - sketch.arcDelay[arc] - this.gateChange[edge];
        const share = Math.min(1, multipliers.share[arc] * (Math.abs(lost) > 1e-3 ? this.growth(lost) : 1));
        const [delayPerSlew, slewPerSlew] = [timer.arcSlopes[4 * at], Math.max(1e-3, timer.arcSlopes[4 * at + 2])];
        const ofSlew = Math.max(0, nodeSlewCost[edge]) * slewPerSlew;
        const governs = nearness(arc) / governing;
        // Of what its slew costs the output, the part on its own paths grows with their multiplier.
        const own = Math.min(ofSlew * governs, nodeMultiplier[edge] * slewPerSlew) * share;
        multiplier[side] += nodeMultiplier[edge] * share;
        multipliers.slewMultiplier[side] += nodeMultiplier[edge] * share * delayPerSlew + own;
        multipliers.slewCost[side] += ofSlew * governs - own;
        multipliers.slewCostBeyond[side] += ofSlew * (1 - governs);
        multipliers.slewKnee[side] = Math.min(
          multipliers.slewKnee[side],
          sketch.slew[side] + (timer.gateSlew[edge] - timer.arcSlew[at]) / slewPerSlew,
        );
        sketch.required[side] = Math.min(sketch.required[side], required - timer.arcDelay[arc - firstArc]);
      }
    }
    net.load = timer.load;
    net.elmore = timer.meanElmore;
  }

  private findGateChange({ firstArc, endArc }: LogicalNet): void {
    const { sketch, gateChange } = this;
    gateChange[0] = gateChange[1] = 0;
    for (let arc = firstArc; arc < endArc; arc++)
      gateChange[sketch.arcKind[arc] & 1] +=
        this.multipliers.share[arc] * (this.timer.arcDelay[arc - firstArc] - sketch.arcDelay[arc]);
  }

  private changeAt(sink: number, edge: number, side: number): number {
    const { sketch, timer, multipliers } = this;
    const perSlew = multipliers.slewMultiplier[side] / multipliers.multiplier[side];
    return (
      this.gateChange[edge] +
      timer.sinkDelay[2 * sink + edge] -
      sketch.treeDelay[side] +
      perSlew * (timer.sinkSlew[2 * sink + edge] - sketch.slew[side])
    );
  }
}
