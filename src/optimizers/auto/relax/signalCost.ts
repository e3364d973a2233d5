import { FALL, RISE } from '../../../design/minMax.js';
import { NONE, type CellId } from '../../../design/netlist.js';
import { SignalTree, type Signal } from '../sketch/signal.js';
import { SignalTimer } from '../sketch/signalTimer.js';
import { Sketch } from '../sketch/sketch.js';
import { Multipliers, type Prices } from './multipliers.js';

/** In smallest repeaters: what a broken limit costs. */
const VIOLATION_PRICE = 1e4;
/** The arcs whose slew is within about this share of the slowest may come to govern it. */
const SLEW_SOFTNESS = 0.1;
/** A path that wins time keeps at least this share of its flow for the rest of the sweep. */
const RELIEF = 0.01;

/**
 * The Lagrangian of one signal. It is exponential in each sink's delay, as the multipliers are in slack: so a path with
 * next to no multiplier still cannot lose more than its slack, and a sweep does not spend the same slack twice.
 */
export class SignalCost {
  prices!: Prices;
  /** By node and the driver's edge: the flow below it, and the cost of each ps of slew there. */
  nodeFlow: Float64Array = new Float64Array(0);
  nodeSlewCost: Float64Array = new Float64Array(0);
  /** By node: the cost of each fF hung on it. */
  nodeLoadCost: Float64Array = new Float64Array(0);
  /** By the driver's pin and edge, from the signal's last `differentiate`: its flow, and the cost of its slew. */
  readonly driverFlow: Float64Array;
  readonly driverSlewCost: Float64Array;
  private nodeLoadDelay: Float64Array = new Float64Array(0);
  private readonly gateChange = new Float64Array(2);

  constructor(
    private readonly sketch: Sketch,
    private readonly multipliers: Multipliers,
    private readonly timer: SignalTimer,
  ) {
    this.driverFlow = new Float64Array(sketch.arrival.length);
    this.driverSlewCost = new Float64Array(sketch.arrival.length);
  }

  /** The cost of a delay's change for each unit of flow. */
  penalty(change: number): number {
    const { temperature } = this.prices;
    return temperature * (Math.exp(Math.min(650, change / temperature)) - 1);
  }

  /** Times the signal with this tree and driver, and gives its cost, counted from the sketch's last timing. */
  of(signal: Signal, tree: SignalTree, cell: CellId): number {
    const { sketch, timer } = this;
    const { flow, slewCost, slewKnee, slewCostBeyond } = this.multipliers;
    const { sinks, inverted } = signal;
    timer.time(signal, tree, cell);
    this.findGateChange(signal);
    let cost = tree.area + this.ofCell(signal, cell) + this.ofExcess(timer.excess);
    for (let sink = 0; sink < sinks.length; sink++) {
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * sinks[sink] + (edge ^ inverted[sink]);
        const slew = timer.sinkSlew[2 * sink + edge];
        cost += slewCost[at] * (slew - sketch.slew[at]) + slewCostBeyond[at] * Math.max(0, slew - slewKnee[at]);
        if (flow[at] > 0) cost += flow[at] * this.penalty(this.changeAt(sink, edge, at));
      }
    }
    return cost;
  }

  ofExcess(excess: number): number {
    return VIOLATION_PRICE * this.sketch.facts.unitArea * excess;
  }

  /** The driver's area, and what its inputs cost the signals before it. */
  ofCell({ instance, driver, firstArc, endArc }: Signal, cell: CellId): number {
    if (instance === NONE) return 0;
    const { sketch, multipliers } = this;
    const { area, pins } = sketch.facts.cells[cell];
    let cost = area;
    for (let arc = firstArc; arc < endArc; arc++) {
      if (!sketch.arcIsFed[arc]) continue;
      const from = sketch.arcFrom[arc];
      const { capacitance } = pins[sketch.place[from]];
      const delay =
        multipliers.loadDelay[from] * ((capacitance[RISE] + capacitance[FALL]) / 2 - sketch.timedCapacitance[from]);
      cost += delay * multipliers.share[arc] * this.driverFlow[2 * driver + (sketch.arcKind[arc] & 1)];
      if (arc === firstArc || sketch.arcFrom[arc - 1] !== from)
        cost += multipliers.othersFlow[from] * this.penalty(delay);
    }
    return cost;
  }

  /** With the signal just timed: the cost's slopes at every node. */
  differentiate(signal: Signal): void {
    const { timer, multipliers, sketch } = this;
    const { driver, sinks, inverted } = signal;
    const { size, parent, cell, sink } = signal.tree;
    if (size > this.nodeLoadCost.length) {
      [this.nodeFlow, this.nodeSlewCost] = [new Float64Array(4 * size), new Float64Array(4 * size)];
      [this.nodeLoadCost, this.nodeLoadDelay] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    }
    const { nodeFlow, nodeSlewCost } = this;
    const { temperature, total } = this.prices;
    this.findGateChange(signal);
    for (let at = 0; at < 2 * size; at++) nodeFlow[at] = nodeSlewCost[at] = 0;
    for (let node = size - 1; node > 0; node--) {
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * node + edge;
        if (sink[node] !== NONE) {
          const side = 2 * sinks[sink[node]] + (edge ^ inverted[sink[node]]);
          const flow = multipliers.flow[side];
          // What this sweep has already spent or won of a path's slack counts for the gates before it.
          const factor =
            flow > 0
              ? Math.max(
                  RELIEF,
                  Math.min(
                    Math.exp(Math.min(650, this.changeAt(sink[node], edge, side) / temperature)),
                    Math.max(2, total / flow),
                  ),
                )
              : 0;
          nodeFlow[at] += flow * factor;
          nodeSlewCost[at] += multipliers.slewFlow[side] * factor + multipliers.slewCost[side];
          if (timer.sinkSlew[2 * sink[node] + edge] > multipliers.slewKnee[side] + 1)
            nodeSlewCost[at] += multipliers.slewCostBeyond[side];
        }
        nodeFlow[2 * parent[node] + edge] += nodeFlow[at];
        nodeSlewCost[2 * parent[node] + edge] +=
          cell[node] === NONE
            ? nodeSlewCost[at]
            : nodeFlow[at] * timer.nodeSlopes[4 * at] + nodeSlewCost[at] * timer.nodeSlopes[4 * at + 2];
      }
    }
    for (let edge = 0; edge < 2; edge++) {
      this.driverFlow[2 * driver + edge] = nodeFlow[edge];
      this.driverSlewCost[2 * driver + edge] = nodeSlewCost[edge];
    }

    const { nodeLoadCost, nodeLoadDelay } = this;
    const { slewWeight } = sketch.work.repeaters;
    nodeLoadCost[0] = nodeLoadDelay[0] = 0;
    for (let arc = signal.firstArc; arc < signal.endArc; arc++) {
      const [at, edge, share] = [4 * (arc - signal.firstArc), sketch.arcKind[arc] & 1, multipliers.share[arc]];
      nodeLoadCost[0] +=
        share * (nodeFlow[edge] * timer.arcSlopes[at + 1] + nodeSlewCost[edge] * timer.arcSlopes[at + 3]);
      nodeLoadDelay[0] += (share * (timer.arcSlopes[at + 1] + slewWeight * timer.arcSlopes[at + 3])) / 2;
    }
    for (let node = 1; node < size; node++) {
      const slopes = timer.nodeSlopes;
      const [rise, fall] = [2 * node, 2 * node + 1];
      if (cell[node] === NONE) {
        nodeLoadCost[node] = nodeLoadCost[parent[node]] + timer.resistance[node] * (nodeFlow[rise] + nodeFlow[fall]);
        nodeLoadDelay[node] = nodeLoadDelay[parent[node]] + timer.resistance[node];
      } else {
        nodeLoadCost[node] =
          nodeFlow[rise] * slopes[4 * rise + 1] +
          nodeSlewCost[rise] * slopes[4 * rise + 3] +
          nodeFlow[fall] * slopes[4 * fall + 1] +
          nodeSlewCost[fall] * slopes[4 * fall + 3];
        nodeLoadDelay[node] =
          (slopes[4 * rise + 1] + slopes[4 * fall + 1] + slewWeight * (slopes[4 * rise + 3] + slopes[4 * fall + 3])) /
          2;
      }
    }
  }

  /** After `differentiate`: hands the flow and the required times on to the driver's inputs. */
  passOn(signal: Signal): void {
    const { sketch, timer, multipliers, nodeFlow, nodeSlewCost } = this;
    const { sinks, inverted, firstArc, endArc, tree } = signal;
    const { flow } = multipliers;
    for (let node = 1; node < tree.size; node++) {
      if (tree.sink[node] === NONE) continue;
      const pin = sinks[tree.sink[node]];
      multipliers.loadDelay[pin] = this.nodeLoadDelay[node];
      multipliers.othersFlow[pin] = Math.max(
        0,
        this.nodeLoadCost[node] / (this.nodeLoadDelay[node] + 1e-12) - flow[2 * pin] - flow[2 * pin + 1],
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
        Math.max(0, 1 + (timer.arcSlew[arc - firstArc] / timer.gateSlew[edge] - 1) / (2 * SLEW_SOFTNESS));
      for (let arc = firstArc; arc < endArc; arc++) if ((sketch.arcKind[arc] & 1) === edge) governing += nearness(arc);
      for (let arc = firstArc; arc < endArc; arc++) {
        if ((sketch.arcKind[arc] & 1) !== edge || !sketch.arcIsFed[arc]) continue;
        const side = 2 * sketch.arcFrom[arc] + (sketch.arcKind[arc] >> 1);
        const at = arc - firstArc;
        const lost = timer.arcDelay[at] - sketch.arcDelay[arc] - this.gateChange[edge];
        const share = Math.min(
          1,
          multipliers.share[arc] *
            (Math.abs(lost) > 1e-3 ? Math.exp(Math.min(650, lost / this.prices.temperature)) : 1),
        );
        const [delayPerSlew, slewPerSlew] = [timer.arcSlopes[4 * at], Math.max(1e-3, timer.arcSlopes[4 * at + 2])];
        const ofSlew = Math.max(0, nodeSlewCost[edge]) * slewPerSlew;
        const governs = nearness(arc) / governing;
        // Of what its slew costs the output, the part on its own paths grows with their flow.
        const own = Math.min(ofSlew * governs, nodeFlow[edge] * slewPerSlew) * share;
        flow[side] += nodeFlow[edge] * share;
        multipliers.slewFlow[side] += nodeFlow[edge] * share * delayPerSlew + own;
        multipliers.slewCost[side] += ofSlew * governs - own;
        multipliers.slewCostBeyond[side] += ofSlew * (1 - governs);
        multipliers.slewKnee[side] = Math.min(
          multipliers.slewKnee[side],
          sketch.slew[side] + (timer.gateSlew[edge] - timer.arcSlew[at]) / slewPerSlew,
        );
        sketch.required[side] = Math.min(sketch.required[side], required - timer.arcDelay[arc - firstArc]);
      }
    }
    signal.load = timer.load;
    signal.lag = timer.meanElmore;
  }

  private findGateChange({ firstArc, endArc }: Signal): void {
    const { sketch, gateChange } = this;
    gateChange[0] = gateChange[1] = 0;
    for (let arc = firstArc; arc < endArc; arc++)
      gateChange[sketch.arcKind[arc] & 1] +=
        this.multipliers.share[arc] * (this.timer.arcDelay[arc - firstArc] - sketch.arcDelay[arc]);
  }

  private changeAt(sink: number, edge: number, side: number): number {
    const { sketch, timer, multipliers } = this;
    const perSlew = multipliers.slewFlow[side] / multipliers.flow[side];
    return (
      this.gateChange[edge] +
      timer.sinkDelay[2 * sink + edge] -
      sketch.treeDelay[side] +
      perSlew * (timer.sinkSlew[2 * sink + edge] - sketch.slew[side])
    );
  }
}
