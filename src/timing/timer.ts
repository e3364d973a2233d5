import { hasPropagatedClock } from '../design/constraints.js';
import type { Design } from '../design/design.js';
import type { DesignObserver } from '../design/editor.js';
import { MIN_MAX_EDGES, FALL, LATE, RISE, SIGN } from '../design/minMax.js';
import { NetUse, NONE, type InstanceId, type NetId, type PinId } from '../design/netlist.js';
import { SCENE_CHECKS } from '../design/scene.js';
import type { Parasitics } from '../design/wires.js';
import { Analysis, type AnalysisOptions, type Structure } from './analysis.js';
import { busSlacks } from './busSlacks.js';
import { Connectivity } from './connectivity.js';
import { delayIndex, DELAYS_PER_EDGE } from './delay/gateArcs.js';
import { EditLog } from './editLog.js';
import type { WireTree } from './inherited/wireTree.js';
import type { PinSlack, Timing } from './timing.js';

/** Far above rounding, and far below anything that is reported. */
const LEAST_TOLERANCE = 1e-10;

/** The static timer. Let it observe an `Editor`, and every query is answered for the design as it is then. */
export class Timer implements Timing, DesignObserver {
  readonly graph = new Connectivity(() => this.structure);
  private readonly options: AnalysisOptions;
  private state: Analysis | null = null;
  /** One that has answered only questions of structure. Any edit discards it. */
  private untimed: Analysis | null = null;
  private readonly edits: EditLog;
  private isLocal = false;

  constructor(
    readonly design: Design,
    options: Partial<AnalysisOptions> = {},
  ) {
    this.edits = new EditLog(design.netlist);
    const warned = new Set<string>();
    this.options = {
      hold: options.hold ?? true,
      checks: options.checks ?? SCENE_CHECKS,
      tolerance: Math.max(options.tolerance ?? 0, LEAST_TOLERANCE),
      crpr: options.crpr ?? true,
      origin: options.origin ?? null,
      warn: (warning) => {
        if (!warned.has(warning.message)) options.warn?.(warning);
        warned.add(warning.message);
      },
    };
  }

  /** The parts behind the queries, up to date but for required times. */
  get analysis(): Analysis {
    if (!this.edits.isEmpty) {
      if (!this.state?.absorb(this.edits)) this.state = null;
      this.edits.clear();
    }
    if (!this.state) {
      this.state = this.untimed ?? new Analysis(this.design, this.options);
      this.untimed = null;
      this.state.start();
      if (this.isLocal) this.state.localize();
    }
    return this.state;
  }

  get structure(): Structure {
    return this.state ? this.analysis : (this.untimed ??= new Analysis(this.design, this.options));
  }

  locally<T>(work: () => T): T {
    this.analysis.localize();
    this.isLocal = true;
    try {
      return work();
    } finally {
      const { analysis } = this;
      this.isLocal = false;
      analysis.settle();
    }
  }

  refreshCrpr(): void {
    if (!hasPropagatedClock(this.design.constraints)) return;
    if (this.options.crpr === false) [this.options.crpr, this.state, this.untimed] = ['held', null, null];
    else if (this.state) this.analysis.refreshCrpr();
  }

  release(): void {
    this.state = this.untimed = null;
    this.edits.clear();
  }

  refreshRequired(driver: PinId): void {
    this.analysis.requireds.updateOnly(driver);
  }

  worstSlack(minMax = LATE): number {
    return this.analysis.endpoints.total(minMax).worst;
  }

  totalNegativeSlack(minMax = LATE): number {
    return this.analysis.endpoints.total(minMax).negative;
  }

  endpoints(minMax = LATE, below = Infinity): PinSlack[] {
    const { endpoints } = this.analysis;
    return endpoints.pins
      .filter((pin) => endpoints.slack(pin, minMax) < below)
      .map((pin) => ({ pin, slack: endpoints.slack(pin, minMax) }))
      .sort((a, b) => a.slack - b.slack || a.pin - b.pin);
  }

  endpointSlack(pin: PinId, minMax: number): number {
    return this.analysis.endpoints.slack(pin, minMax);
  }

  busSlacks(): PinSlack[] {
    return busSlacks(this);
  }

  arrival(pin: PinId, minMaxEdge: number): number {
    const arrival = this.analysis.context.times.worstArrival(pin, minMaxEdge);
    return arrival === -Infinity ? NaN : SIGN[minMaxEdge] * arrival;
  }

  clockLatency(pin: PinId, minMax: number): number {
    const { context } = this.analysis;
    const steps = [RISE, FALL].flatMap((edge) => context.clocksAt(pin, minMax + edge));
    const latencies = steps.map(({ entry, minMaxEdge }) => SIGN[minMax] * context.clockLatency(entry, minMaxEdge));
    return latencies.length > 0 ? SIGN[minMax] * Math.max(...latencies) : NaN;
  }

  required(pin: PinId, minMaxEdge: number): number {
    const slack = this.slack(pin, minMaxEdge);
    return slack === Infinity ? NaN : this.arrival(pin, minMaxEdge) + SIGN[minMaxEdge] * slack;
  }

  slack(pin: PinId, minMaxEdge: number): number {
    const { requireds, context, graph } = this.analysis;
    if (!this.isLocal) requireds.update();
    return graph.sourceOf(pin) === NONE ? Infinity : context.times.worstSlack(pin, minMaxEdge);
  }

  pinSlack(pin: PinId, minMax = LATE): number {
    return Math.min(this.slack(pin, minMax + RISE), this.slack(pin, minMax + FALL));
  }

  slew(pin: PinId, minMaxEdge: number): number {
    const { context, delays, graph } = this.analysis;
    const ideal = graph.drives[pin] ? null : context.clocks.idealSlew(pin);
    return ideal ? ideal[minMaxEdge] : delays.slew[pin * MIN_MAX_EDGES + minMaxEdge];
  }

  load(driver: PinId, minMaxEdge: number): number {
    return this.analysis.loads.total(driver, minMaxEdge);
  }

  pinCapacitance(pin: PinId, minMaxEdge: number): number {
    return this.analysis.loads.pinCapacitance(pin, minMaxEdge);
  }

  /** With several drivers, from the first. */
  wireDelay(sink: PinId, minMaxEdge: number): number {
    const { graph, delays } = this.analysis;
    const driver = graph.driversOf(this.design.netlist.pinNet[sink]).at(0);
    return driver === undefined ? 0 : delays.wireDelay(driver, sink, minMaxEdge);
  }

  arcDelay(driver: PinId, slot: number, inputEdge: number, outputEdge: number): number {
    const { delays } = this.analysis;
    return delays.gateDelay[delays.gateDelayStart[driver] + delayIndex(slot, outputEdge, inputEdge)];
  }

  driverDelay(driver: PinId, minMaxEdge: number, load?: number): number {
    const { arcs, delays, graph, context } = this.analysis;
    arcs.collect(driver, minMaxEdge, delays.slew);
    const edges = graph.fanin(driver);
    let latestInput = -Infinity;
    let latestOutput = -Infinity;
    let slowest = -Infinity;
    for (let arc = 0; arc < arcs.count; arc++) {
      if (arcs.index[arc] === NONE) continue;
      const delay =
        load === undefined
          ? delays.gateDelay[delays.gateDelayStart[driver] + arcs.index[arc]]
          : SIGN[minMaxEdge] * arcs.delayAt(arc, load);
      slowest = Math.max(slowest, delay);
      if (edges.length === 0) continue;
      const from = graph.firstPinOf(driver) + edges[Math.floor(arcs.index[arc] / DELAYS_PER_EDGE)].from;
      const input = context.times.worstArrival(from, (minMaxEdge & 2) + (arcs.index[arc] & 1));
      latestInput = Math.max(latestInput, input);
      latestOutput = Math.max(latestOutput, input + delay);
    }
    if (slowest === -Infinity) return 0;
    return SIGN[minMaxEdge] * (latestInput === -Infinity ? slowest : latestOutput - latestInput);
  }

  driverSlew(driver: PinId, minMaxEdge: number, load: number): number {
    const { arcs, delays } = this.analysis;
    arcs.collect(driver, minMaxEdge, delays.slew);
    return arcs.count === 0 ? 0 : arcs.slewAt(arcs.governingArc(load), load);
  }

  clocksAt(pin: PinId): string[] {
    const { times, tags, edges } = this.analysis.context;
    const launches = Array.from(times.tag.subarray(times.start[pin], times.end[pin]), (tag) => tags.all[tag].launch);
    return launches.filter((launch) => launch >= 0).map((launch) => edges.clockOf(launch).name);
  }

  /** What the net is timed with; null for an ideal wire. */
  netParasitics(net: NetId): Parasitics | null {
    const root = this.rootOf(net);
    if (root === NONE) return null;
    return this.design.parasitics.get(net) ?? this.analysis.wiring.treeOf(net, root)?.toParasitics() ?? null;
  }

  wireLength(net: NetId): number {
    const root = this.rootOf(net);
    return root === NONE ? 0 : (this.analysis.wiring.lengthOf(net, root) ?? NaN);
  }

  wireTree(driver: PinId): WireTree | null {
    return this.analysis.wiring.wireTreeOf(this.design.netlist.pinNet[driver], driver);
  }

  instanceLeaving(instance: InstanceId): void {
    this.openLog()?.addInstance(instance);
  }

  instanceArrived(instance: InstanceId): void {
    this.openLog()?.addInstance(instance);
  }

  pinReconnected(pin: PinId, oldNet: NetId): void {
    this.openLog()?.addReconnection(pin, oldNet);
  }

  wiringChanged(net: NetId): void {
    this.openLog()?.addNet(net);
  }

  /** Null while nothing is timed, so that there is nothing to bring up to date. */
  private openLog(): EditLog | null {
    this.untimed = null;
    return this.state && this.edits;
  }

  private rootOf(net: NetId): PinId {
    const { netlist } = this.design;
    if (netlist.netUse[net] === NetUse.supply) return NONE;
    return this.graph.driversOf(net).at(0) ?? netlist.pinsOf(net).at(0) ?? NONE;
  }
}
