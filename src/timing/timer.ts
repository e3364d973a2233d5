import type { Design } from '../design/design.js';
import type { DesignObserver } from '../design/editor.js';
import { UNKNOWN } from '../design/logic.js';
import { CORNERS, FALL, LATE, RISE, SIGN } from '../design/minMax.js';
import { NetUse, NONE, type InstanceId, type NetId, type PinId } from '../design/netlist.js';
import type { Parasitics } from '../design/wires.js';
import { Analysis, type AnalysisOptions } from './analysis.js';
import { DELAYS_PER_EDGE } from './delay/gateArcs.js';
import { EditLog } from './editLog.js';
import { PathContext } from './paths/pathContext.js';

/** Far above rounding, and far below anything that is reported. */
const LEAST_TOLERANCE = 1e-10;

/**
 * The static timer. Let it observe an `Editor`, and every query is answered for the design as it is then.
 * Times are in ps and loads in fF; a mode is LATE or EARLY, and a corner is a mode plus RISE or FALL.
 */
export class Timer implements DesignObserver {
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
      tolerance: Math.max(options.tolerance ?? 0, LEAST_TOLERANCE),
      removePessimism: options.removePessimism ?? true,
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

  /** What is known without timing anything. */
  get structure(): Pick<Analysis, 'graph'> & { context: Pick<PathContext, 'clocks' | 'ports'> } {
    return this.state ? this.analysis : (this.untimed ??= new Analysis(this.design, this.options));
  }

  /**
   * Within `work`, an edit retimes only its own nets and the gates that they drive, so it costs the same in a design
   * of any size. Slacks near the edit then show its effect; all else is brought up to date afterwards.
   */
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

  /** Within `locally`: brings a stage's required times into line with the gates that it drives. */
  refreshRequired(driver: PinId): void {
    this.analysis.requireds.updateOnly(driver);
  }

  /** Infinity if nothing is constrained. */
  worstSlack(mode = LATE): number {
    return this.analysis.endpoints.total(mode).worst;
  }

  totalNegativeSlack(mode = LATE): number {
    return this.analysis.endpoints.total(mode).negative;
  }

  /** The constrained endpoints, worst first. */
  endpoints(mode = LATE): { pin: PinId; slack: number }[] {
    const { endpoints } = this.analysis;
    return endpoints.pins
      .map((pin) => ({ pin, slack: endpoints.slack(pin, mode) }))
      .filter(({ slack }) => slack < Infinity)
      .sort((a, b) => a.slack - b.slack || a.pin - b.pin);
  }

  /** The worst over all clocks; NaN if nothing arrives. */
  arrival(pin: PinId, corner: number): number {
    const arrival = this.analysis.context.times.worstArrival(pin, corner);
    return arrival === -Infinity ? NaN : SIGN[corner] * arrival;
  }

  /** The time that gives `arrival` the pin's slack; NaN if it has none. */
  required(pin: PinId, corner: number): number {
    const slack = this.slack(pin, corner);
    return slack === Infinity ? NaN : this.arrival(pin, corner) + SIGN[corner] * slack;
  }

  /** Of the worst path through the pin; Infinity if none is constrained. */
  slack(pin: PinId, corner: number): number {
    const { requireds, context, graph } = this.analysis;
    if (!this.isLocal) requireds.update();
    return graph.sourceOf(pin) === NONE ? Infinity : context.times.worstSlack(pin, corner);
  }

  pinSlack(pin: PinId, mode = LATE): number {
    return Math.min(this.slack(pin, mode + RISE), this.slack(pin, mode + FALL));
  }

  slew(pin: PinId, corner: number): number {
    const { context, delays, graph } = this.analysis;
    const ideal = graph.drives[pin] ? null : context.clocks.idealSlew(pin);
    return ideal ? ideal[corner] : delays.slew[pin * CORNERS + corner];
  }

  /** Wire and pins together. */
  load(driver: PinId, corner: number): number {
    return this.analysis.loads.total(driver, corner);
  }

  pinCapacitance(pin: PinId, corner: number): number {
    return this.analysis.loads.pinCapacitance(pin, corner);
  }

  /** With several drivers, from the first. */
  wireDelay(sink: PinId, corner: number): number {
    const { graph, delays } = this.analysis;
    const driver = graph.driversOf(this.design.netlist.pinNet[sink]).at(0);
    return driver === undefined ? 0 : delays.wireDelay(driver, sink, corner);
  }

  /** How late the driver switches, counted from its latest input; or would, into another, lumped load. */
  driverDelay(driver: PinId, corner: number, load?: number): number {
    const { arcs, delays, graph, context } = this.analysis;
    arcs.collect(driver, corner, delays.slew);
    const edges = graph.fanin(driver);
    let latestInput = -Infinity;
    let latestOutput = -Infinity;
    let slowest = -Infinity;
    for (let arc = 0; arc < arcs.count; arc++) {
      if (arcs.index[arc] === NONE) continue;
      const delay =
        load === undefined
          ? delays.gateDelay[delays.gateDelayStart[driver] + arcs.index[arc]]
          : SIGN[corner] * arcs.delayAt(arc, load);
      slowest = Math.max(slowest, delay);
      if (edges.length === 0) continue;
      const from = graph.firstPinOf(driver) + edges[Math.floor(arcs.index[arc] / DELAYS_PER_EDGE)].from;
      const input = context.times.worstArrival(from, (corner & 2) + (arcs.index[arc] & 1));
      latestInput = Math.max(latestInput, input);
      latestOutput = Math.max(latestOutput, input + delay);
    }
    if (slowest === -Infinity) return 0;
    return SIGN[corner] * (latestInput === -Infinity ? slowest : latestOutput - latestInput);
  }

  /** The driver's slew into a lumped load. */
  driverSlew(driver: PinId, corner: number, load: number): number {
    const { arcs, delays } = this.analysis;
    arcs.collect(driver, corner, delays.slew);
    return arcs.count === 0 ? 0 : arcs.slewAt(arcs.governingArc(load), load);
  }

  isDriver(pin: PinId): boolean {
    return this.structure.graph.drives[pin] === 1;
  }

  driversOf(net: NetId): PinId[] {
    return this.structure.graph.driversOf(net);
  }

  isClock(pin: PinId): boolean {
    return this.structure.context.clocks.contains(pin);
  }

  /** The names of the clocks that launch the paths to a pin, or that reach it themselves. */
  clocksAt(pin: PinId): string[] {
    const { times, tags, edges } = this.analysis.context;
    const launches = Array.from(times.tag.subarray(times.start[pin], times.end[pin]), (tag) => tags.all[tag].launch);
    return launches.filter((launch) => launch >= 0).map((launch) => edges.clockOf(launch).name);
  }

  isConstant(pin: PinId): boolean {
    return this.structure.graph.value[pin] !== UNKNOWN;
  }

  /** From inputs to outputs. */
  driversInOrder(): PinId[] {
    const { graph, levels } = this.analysis;
    const { level } = levels;
    const drivers: PinId[] = [];
    for (let pin = 0; pin < this.design.netlist.pinCount; pin++) if (graph.drives[pin]) drivers.push(pin);
    return drivers.sort((a, b) => level[a] - level[b] || a - b);
  }

  /** What the net is timed with; null for an ideal wire. */
  netParasitics(net: NetId): Parasitics | null {
    const root = this.rootOf(net);
    if (root === NONE) return null;
    return this.design.parasitics.get(net) ?? this.analysis.wiring.treeOf(net, root)?.toParasitics() ?? null;
  }

  /** µm; NaN where a pin is not placed. */
  wireLength(net: NetId): number {
    const root = this.rootOf(net);
    return root === NONE ? 0 : (this.analysis.wiring.lengthOf(net, root) ?? NaN);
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
    return this.driversOf(net).at(0) ?? netlist.pinsOf(net).at(0) ?? NONE;
  }
}
