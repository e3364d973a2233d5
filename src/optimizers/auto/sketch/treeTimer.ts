import { NONE, type CellId } from '../../../design/netlist.js';
import { grow } from '../../../util/grow.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { ARC_KINDS } from './arcTables.js';
import { BufferTree, type LogicalNet } from './logicalNet.js';
import { Sketch } from './sketch.js';

/** The gate's load is shielded by its mean Elmore delay m: by the share m / (SHIELD_ELMORE · m + SHIELD_RAMP · ramp).
 * It is a closed form for the timer's Ceff, with factors by trial. */
const SHIELD_ELMORE = 1.2;
const SHIELD_RAMP = 0.55;

/**
 * Times one net with the library's tables and closed forms for the wires. The answers stay until the next call.
 * Arrays over nodes or sinks and edges are indexed by twice the node or sink plus the edge at the net's driver.
 */
export class TreeTimer {
  /** By the driver's arc, from its first. */
  arcDelay: Float64Array = new Float64Array(0);
  arcSlew: Float64Array = new Float64Array(0);
  /** By arc, and for repeaters by node and edge: delay over slew and load, and then slew over slew and load. */
  arcSlopes: Float64Array = new Float64Array(0);
  nodeSlopes: Float64Array = new Float64Array(0);
  /** By node: the load below it, the mean Elmore delay of that times the load, and the resistance above it. */
  below: Float64Array = new Float64Array(0);
  private moment: Float64Array = new Float64Array(0);
  resistance: Float64Array = new Float64Array(0);
  /** By node: the Elmore delay from the gate that drives it. */
  elmore: Float64Array = new Float64Array(0);
  /** By node and edge: when and how the gate that drives its children switches, counted from the driver's output. */
  gateTime: Float64Array = new Float64Array(0);
  gateSlew: Float64Array = new Float64Array(0);
  sinkDelay: Float64Array = new Float64Array(0);
  sinkSlew: Float64Array = new Float64Array(0);
  /** How many limits are broken, plus by what share each. */
  excess = 0.5;
  private fanout: Float64Array = new Float64Array(0);
  private parity: Uint8Array = new Uint8Array(0);
  private readonly rampPerSlew: number;
  private readonly slewPerElmore: number;

  constructor(private readonly sketch: Sketch) {
    this.rampPerSlew = sketch.facts.swing.rampPerSlew;
    this.slewPerElmore = sketch.facts.swing.slewPerElmore;
  }

  get load(): number {
    return this.below[0];
  }

  get meanElmore(): number {
    return this.below[0] > 0 ? this.moment[0] / this.below[0] : 0;
  }

  time(net: LogicalNet, tree: BufferTree, cell: CellId): void {
    this.sumLoads(net, tree);
    this.drive(net, cell, this.load, this.meanElmore);
    this.spread(net, tree, cell);
  }

  /** The driver's arcs alone; its output's slews are then in `gateSlew`. */
  drive(net: LogicalNet, cell: CellId, load: number, meanElmore: number): void {
    const { facts, arcFrom, arcKind, arcIsFed, arcSlew, slew, cellPin } = this.sketch;
    const { tables } = facts;
    const into = net.portTables ?? tables.into(cell, net.output);
    const count = net.endArc - net.firstArc;
    if (count > this.arcDelay.length) {
      [this.arcDelay, this.arcSlew] = [grow(this.arcDelay, count), grow(this.arcSlew, count)];
      this.arcSlopes = new Float64Array(4 * this.arcDelay.length);
    }
    const { gateSlew } = this;
    gateSlew[0] = gateSlew[1] = 1e-3;
    for (let at = 0; at < count; at++) {
      const arc = net.firstArc + at;
      const from = arcFrom[arc];
      const kind = arcKind[arc];
      const table = into[ARC_KINDS * cellPin[from] + kind];
      // Another size may lack the arc, and is then no choice.
      if (table === NONE) {
        this.arcDelay[at] = NO_DEADLINE;
        continue;
      }
      tables.look(table, arcIsFed[arc] ? slew[2 * from + (kind >> 1)] : arcSlew[arc], load);
      this.arcDelay[at] = this.shieldedDelay(load, meanElmore, this.arcSlopes, 4 * at);
      this.arcSlew[at] = tables.slew;
      if (tables.slew > gateSlew[kind & 1]) gateSlew[kind & 1] = tables.slew;
    }
  }

  /** How far the driver itself is over its limits. */
  driverExcess(net: LogicalNet, cell: CellId, load: number, fanout: number): number {
    const { sketch, gateSlew } = this;
    return (
      over(load, sketch.driverLimit(net, cell, 'capacitance') * net.limitShare) +
      over(Math.max(gateSlew[0], gateSlew[1]), sketch.driverLimit(net, cell, 'slew') * net.limitShare) +
      over(fanout, sketch.driverLimit(net, cell, 'fanout'))
    );
  }

  private shieldedDelay(load: number, meanElmore: number, slopes: Float64Array, at: number): number {
    const { tables } = this.sketch.facts;
    const shielded = meanElmore / (SHIELD_ELMORE * meanElmore + SHIELD_RAMP * this.rampPerSlew * tables.slew);
    slopes[at] = tables.delayPerSlew;
    slopes[at + 1] = tables.delayPerLoad * (1 - shielded);
    slopes[at + 2] = tables.slewPerSlew;
    slopes[at + 3] = tables.slewPerLoad;
    return tables.delay - tables.delayPerLoad * load * shielded;
  }

  private sumLoads({ sinks, wire }: LogicalNet, { size, parent, x, y, cell, sink }: BufferTree): void {
    if (size > this.below.length) this.reserve(size);
    const { below, moment, fanout, resistance } = this;
    const { capacitance, facts } = this.sketch;
    for (let node = 0; node < size; node++) below[node] = moment[node] = fanout[node] = 0;
    for (let node = size - 1; node > 0; node--) {
      if (sink[node] !== NONE) {
        below[node] += capacitance[sinks[sink[node]]];
        fanout[node]++;
      }
      const above = parent[node];
      const length = Math.abs(x[node] - x[above]) + Math.abs(y[node] - y[above]);
      const isGate = cell[node] !== NONE;
      const beyondMiddle = (isGate ? facts.inputLoad[cell[node]] : below[node]) + (wire.capacitance * length) / 2;
      resistance[node] = wire.resistance * length;
      this.elmore[node] = resistance[node] * beyondMiddle;
      below[above] += beyondMiddle + (wire.capacitance * length) / 2;
      moment[above] += this.elmore[node] * beyondMiddle + (isGate ? 0 : moment[node]);
      fanout[above] += isGate ? 1 : fanout[node];
    }
  }

  private spread(net: LogicalNet, { size, parent, cell, sink }: BufferTree, driverCell: CellId): void {
    const { below, gateTime, gateSlew, parity, rampPerSlew, slewPerElmore } = this;
    const { facts, slewLimit } = this.sketch;
    const { tables } = facts;
    const { limitShare } = net;
    let excess = this.driverExcess(net, driverCell, below[0], this.fanout[0]);
    gateTime[0] = gateTime[1] = this.elmore[0] = parity[0] = 0;
    for (let node = 1; node < size; node++) {
      const above = parent[node];
      const repeater = cell[node];
      const elmore = (this.elmore[node] += cell[above] === NONE ? this.elmore[above] : 0);
      parity[node] = parity[above];
      let slowestIn = 0;
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * node + edge;
        const start = (gateTime[at] = gateTime[2 * above + edge]);
        const sent = (gateSlew[at] = gateSlew[2 * above + edge]);
        if (repeater === NONE && sink[node] === NONE) continue;
        // A step takes ln 2 of the Elmore delay, and a slow ramp all of it.
        const ramp = (sent * rampPerSlew) ** 2;
        const time = start + elmore * (Math.LN2 + ((1 - Math.LN2) * ramp) / (ramp + 4 * elmore * elmore));
        const slew = Math.sqrt(sent * sent + (slewPerElmore * elmore) ** 2);
        if (slew > slowestIn) slowestIn = slew;
        if (repeater === NONE) {
          this.sinkDelay[2 * sink[node] + edge] = time;
          this.sinkSlew[2 * sink[node] + edge] = slew;
          continue;
        }
        tables.look(facts.repeaterTable[2 * repeater + (edge ^ parity[above])], slew, below[node]);
        gateTime[at] =
          time +
          this.shieldedDelay(
            below[node],
            below[node] > 0 ? this.moment[node] / below[node] : 0,
            this.nodeSlopes,
            4 * at,
          );
        gateSlew[at] = tables.slew;
      }
      if (sink[node] !== NONE) excess += over(slowestIn, slewLimit[net.sinks[sink[node]]] * limitShare);
      if (repeater === NONE) continue;
      parity[node] ^= facts.inverts[repeater];
      excess +=
        over(slowestIn, facts.maxInputSlew[repeater] * limitShare) +
        over(Math.max(gateSlew[2 * node], gateSlew[2 * node + 1]), facts.maxOutputSlew[repeater] * limitShare) +
        over(below[node], facts.maxLoad[repeater] * limitShare) +
        over(this.fanout[node], facts.maxFanout[repeater]);
    }
    this.excess = excess;
  }

  private reserve(nodes: number): void {
    const size = 2 * nodes;
    for (const name of ['below', 'moment', 'fanout', 'resistance', 'elmore'] as const)
      this[name] = new Float64Array(size);
    for (const name of ['gateTime', 'gateSlew', 'sinkDelay', 'sinkSlew'] as const)
      this[name] = new Float64Array(2 * size);
    this.nodeSlopes = new Float64Array(8 * size);
    this.parity = new Uint8Array(size);
  }
}

function over(value: number, limit: number): number {
  return value > limit ? value / limit : 0;
}
