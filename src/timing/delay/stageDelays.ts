import type { Design } from '../../design/design.js';
import type { Thresholds } from '../../design/library.js';
import { MIN_MAX_EDGES, FALL, LATE, RISE, SIGN, type PerEdge } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import { SEVERAL, type TimingGraph } from '../graph/timingGraph.js';
import { DriverOutput } from './driverOutput.js';
import { DELAYS_PER_EDGE, delayIndex, type GateArcs } from './gateArcs.js';
import type { NetLoads } from './netLoads.js';
import type { PortModels } from './portModels.js';
import { swingOf, type Swing } from './swing.js';
import { wireModels, type WireModel, type WireResponse } from './wireModels.js';

/** Where the effective load is at least this share of the whole, all of a gate's arcs share one. */
const LIGHT_SHIELDING = 0.9;

/** The delays and slews of each stage: a driver, its net and its sinks. */
export class StageDelays {
  /** By pin and `minMaxEdge`. */
  slew: Float64Array = new Float64Array(0);
  /** From `gateDelayStart[driver]`, by `delayIndex`. Times SIGN, and −∞ where there is no such arc. */
  gateDelay: Float64Array = new Float64Array(0);
  gateDelayStart: Int32Array = new Int32Array(0);
  /** By pin: set to 1 when its slew changes, for the caller to clear. */
  slewChanged: Uint8Array = new Uint8Array(0);

  /** By sink and `minMaxEdge`; of the driver that was computed last. */
  private wire: Float64Array = new Float64Array(0);
  private hasWireDelays = false;
  private gateDelayRoom: Int32Array = new Int32Array(0);
  private gateDelaysUsed = 0;
  /** On nets with several drivers: by driver and sink, the wire delays and then the slews. */
  private readonly contributions = new Map<PinId, Map<PinId, number[]>>();

  private readonly model: WireModel;
  private readonly output: DriverOutput;
  private readonly response: WireResponse = { delay: 0, slew: 0 };
  private readonly cellSwings: PerEdge<Swing>[];
  private readonly portSwings: PerEdge<Swing>;

  constructor(
    private readonly design: Design,
    private readonly graph: TimingGraph,
    private readonly loads: NetLoads,
    private readonly arcs: GateArcs,
    ports: PortModels,
    private readonly settings: { minMaxEdges: number; tolerance: number },
  ) {
    const swings = (thresholds: Thresholds): PerEdge<Swing> => [swingOf(thresholds, RISE), swingOf(thresholds, FALL)];
    this.portSwings = swings(ports.thresholds);
    this.cellSwings = design.netlist.library.cells.map((cell) =>
      cell.library === null ? this.portSwings : swings(cell.thresholds),
    );
    this.model = wireModels[design.delayModel.wire];
    this.output = new DriverOutput(this.portSwings[RISE], design.delayModel.load === 'effective-sta2' ? 1 : Math.LN2);
  }

  reserve(pins: number): void {
    this.slew = grow(this.slew, pins * MIN_MAX_EDGES);
    this.wire = grow(this.wire, pins * MIN_MAX_EDGES);
    this.slewChanged = grow(this.slewChanged, pins);
    this.gateDelayStart = grow(this.gateDelayStart, pins);
    this.gateDelayRoom = grow(this.gateDelayRoom, pins);
  }

  /** Takes the room for all their delays at once, which saves copying them as they come. */
  reserveGates(drivers: Int32Array): void {
    this.gateDelay = grow(
      this.gateDelay,
      drivers.reduce((sum, driver) => sum + this.delayCountOf(driver), 0),
    );
  }

  /** What its load adds to an input port's arrival, times SIGN. */
  driveDelay(port: PinId, minMaxEdge: number): number {
    return this.gateDelay[this.gateDelayStart[port] + delayIndex(0, minMaxEdge, 0)];
  }

  wireDelay(driver: PinId, sink: PinId, minMaxEdge: number): number {
    if (this.contributions.size > 0 && this.graph.sourceOf(sink) === SEVERAL) {
      return this.contributions.get(driver)?.get(sink)?.[minMaxEdge] ?? 0;
    }
    return this.hasWireDelays ? this.wire[sink * MIN_MAX_EDGES + minMaxEdge] : 0;
  }

  clearSink(sink: PinId): void {
    for (let minMaxEdge = 0; minMaxEdge < MIN_MAX_EDGES; minMaxEdge++) this.setSlew(sink, minMaxEdge, 0);
  }

  /** `rewired` says that the net's wiring or pin loads changed too. */
  compute(driver: PinId, rewired: boolean): void {
    const { graph, loads } = this;
    const { pinNet, pinNext } = graph.netlist;
    const shared = pinNet[driver] !== NONE && graph.netDriver[pinNet[driver]] === SEVERAL;
    const bySink = shared ? new Map<PinId, number[]>() : null;
    if (rewired || shared) loads.reduce(driver);
    const start = this.clearGateDelays(driver);

    for (let minMaxEdge = 0; minMaxEdge < this.settings.minMaxEdges; minMaxEdge++) {
      this.driveGate(driver, minMaxEdge, start);
      this.setSlew(driver, minMaxEdge, this.output.slew);
      for (let sink = graph.firstPinDrivenBy(driver); sink !== NONE; sink = pinNext[sink]) {
        if (graph.drives[sink]) continue;
        const { delay, slew } = this.respondAt(sink, minMaxEdge);
        this.hasWireDelays ||= delay !== 0;
        if (this.hasWireDelays) this.wire[sink * MIN_MAX_EDGES + minMaxEdge] = delay;
        if (!bySink) this.setSlew(sink, minMaxEdge, slew);
        else {
          if (minMaxEdge === 0) bySink.set(sink, []);
          bySink.get(sink)![minMaxEdge] = delay;
          bySink.get(sink)![MIN_MAX_EDGES + minMaxEdge] = slew;
        }
      }
    }
    if (bySink) this.mergeSlews(driver, bySink);
  }

  private delayCountOf(driver: PinId): number {
    return Math.max(1, this.graph.fanin(driver).length) * DELAYS_PER_EDGE;
  }

  private clearGateDelays(driver: PinId): number {
    const size = this.delayCountOf(driver);
    if (size > this.gateDelayRoom[driver]) {
      this.gateDelayStart[driver] = this.gateDelaysUsed;
      this.gateDelayRoom[driver] = size;
      this.gateDelaysUsed += size;
      if (this.gateDelaysUsed > this.gateDelay.length) this.gateDelay = grow(this.gateDelay, this.gateDelaysUsed);
    }
    const start = this.gateDelayStart[driver];
    for (let at = start; at < start + size; at++) this.gateDelay[at] = -Infinity;
    return start;
  }

  /** Stores the gate's delays, and leaves its output in `this.output`. */
  private driveGate(driver: PinId, minMaxEdge: number, start: number): void {
    const { arcs, output, gateDelay } = this;
    const total = this.loads.total(driver, minMaxEdge);
    const pi = this.loads.piLoad(driver, minMaxEdge);
    arcs.collect(driver, minMaxEdge, this.slew);
    output.swing = this.swingAt(driver, minMaxEdge);
    if (arcs.count === 0) return output.setStraightEdge(0, total);

    const governing = arcs.governingArc(total);
    const slewTable = arcs.slew[governing];
    if (arcs.slewCount === 0) {
      output.setStraightEdge(0, total);
    } else if (slewTable && pi.resistance > 0 && this.design.delayModel.load !== 'lumped') {
      output.drive(arcs.delay[governing], slewTable, arcs.inputSlew[governing], pi);
    } else {
      output.setStraightEdge(arcs.slewAt(governing, total), total);
    }

    const shielded = output.ceff < LIGHT_SHIELDING * total;
    for (let arc = 0; arc < arcs.count; arc++) {
      if (arcs.index[arc] === NONE) continue;
      const slew = shielded && arc !== governing ? arcs.slew[arc] : null;
      const load = slew ? output.findCeff(arcs.delay[arc], slew, arcs.inputSlew[arc], pi) : output.ceff;
      const at = start + arcs.index[arc];
      gateDelay[at] = Math.max(gateDelay[at], SIGN[minMaxEdge] * arcs.delayAt(arc, load));
    }
  }

  private respondAt(sink: PinId, minMaxEdge: number): WireResponse {
    const { output, response } = this;
    const elmore = this.loads.elmore(sink, minMaxEdge);
    const higher = this.loads.higherMoment(sink, minMaxEdge);
    response.delay = 0;
    response.slew = output.slew;
    if (elmore > 0 || higher > 0) this.model.respond(output, elmore, higher, response);

    const swing = this.swingAt(sink, minMaxEdge);
    if (swing !== output.swing) {
      const rampTime = response.slew * output.swing.rampPerSlew;
      response.delay += rampTime * (swing.input - output.swing.output);
      response.slew = rampTime / swing.rampPerSlew;
    }
    return response;
  }

  private swingAt(pin: PinId, minMaxEdge: number): Swing {
    const { pinOwner, instanceCell } = this.graph.netlist;
    return (pinOwner[pin] < 0 ? this.portSwings : this.cellSwings[instanceCell[pinOwner[pin]]])[minMaxEdge & 1];
  }

  /** A sink takes the worst slew of all the drivers that can switch. */
  private mergeSlews(driver: PinId, bySink: Map<PinId, number[]>): void {
    const { graph } = this;
    this.contributions.set(driver, bySink);
    const switching = graph
      .driversOf(graph.netlist.pinNet[driver])
      .filter((each) => graph.netlist.isPort(each) || graph.fanin(each).length > 0);
    for (const sink of bySink.keys()) {
      for (let minMaxEdge = 0; minMaxEdge < this.settings.minMaxEdges; minMaxEdge++) {
        const slews = switching.flatMap(
          (each) => this.contributions.get(each)?.get(sink)?.[MIN_MAX_EDGES + minMaxEdge] ?? [],
        );
        const worst = (minMaxEdge & 2) === LATE ? Math.max : Math.min;
        this.setSlew(sink, minMaxEdge, slews.length > 0 ? slews.reduce((a, b) => worst(a, b)) : 0);
      }
    }
  }

  private setSlew(pin: PinId, minMaxEdge: number, slew: number): void {
    if (Math.abs(slew - this.slew[pin * MIN_MAX_EDGES + minMaxEdge]) <= this.settings.tolerance) return;
    this.slew[pin * MIN_MAX_EDGES + minMaxEdge] = slew;
    this.slewChanged[pin] = 1;
  }
}
