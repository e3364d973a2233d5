import { hasPropagatedClock } from '../design/constraints.js';
import type { Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { MIN_MAX_EDGES } from '../design/minMax.js';
import { NONE, type Netlist, type PinId } from '../design/netlist.js';
import type { SceneCheck } from '../design/scene.js';
import { grow } from '../util/grow.js';
import { GateArcs } from './delay/gateArcs.js';
import { NetLoads } from './delay/netLoads.js';
import { NetWiring } from './delay/netWiring.js';
import { PortModels } from './delay/portModels.js';
import { StageDelays } from './delay/stageDelays.js';
import type { EditLog } from './editLog.js';
import { ClockNetwork } from './graph/clockNetwork.js';
import { Levels } from './graph/levels.js';
import { PinQueue } from './graph/pinQueue.js';
import { TimingGraph } from './graph/timingGraph.js';
import { Arrivals } from './paths/arrivals.js';
import { Checks } from './paths/checks.js';
import { Crpr } from './paths/crpr.js';
import { Endpoints } from './paths/endpoints.js';
import { PathContext } from './paths/pathContext.js';
import { Change } from './paths/pinTimes.js';
import { Requireds } from './paths/requireds.js';

export interface AnalysisOptions {
  hold: boolean;
  /** An endpoint has no slack for a check that is not among these. */
  checks: readonly SceneCheck[];
  /** ps. A smaller change is not propagated. */
  tolerance: number;
  /** Searching for the shared clock paths makes every update slow, so `held` credits stay until `refreshCrpr`. */
  crpr: boolean | 'held';
  /** The design that this one is an edited copy of. Changed nets inherit its real wires. */
  origin: Design | null;
  warn: Warn;
}

/** What is known without timing anything. */
export type Structure = Pick<Analysis, 'graph' | 'levels'> & { context: Pick<PathContext, 'clocks' | 'ports'> };

/** What has to be done again at a driver; each includes those before it. */
const Stale = { arrivals: 0, delays: 1, wiring: 2 } as const;

/** Loops through latches settle in a few rounds, unless each round gains only a sliver. */
const MAX_ROUNDS = 1000;

function hasLatch({ instanceCell, instanceCount, library }: Netlist): boolean {
  return instanceCell
    .subarray(0, instanceCount)
    .some((cell) => cell !== NONE && library.cells[cell].storage === 'latch');
}

/** The timing of one design, and the forward pass that redoes the stages which an edit made stale. */
export class Analysis {
  readonly graph: TimingGraph;
  readonly levels: Levels;
  readonly wiring: NetWiring;
  readonly loads: NetLoads;
  readonly arcs: GateArcs;
  readonly delays: StageDelays;
  readonly context: PathContext;
  readonly arrivals: Arrivals;
  readonly endpoints: Endpoints;
  readonly requireds: Requireds;

  private readonly checks: Checks;
  private readonly crpr: Crpr;
  private readonly followsCrpr: boolean;
  private readonly queue = new PinQueue();
  private nextRound: PinId[] = [];
  private currentLevel = -1;
  private staleness: Uint8Array = new Uint8Array(0);
  /** While it is set, an edit is followed only into the gates next to it, and these wait for `settle`. */
  private postponed: Set<PinId> | null = null;
  private isAtHorizon = false;
  /** The first pass has its own order, so only what a loop reaches again is queued. */
  private isStarting = false;

  constructor(
    design: Design,
    private readonly options: AnalysisOptions,
  ) {
    const propagated = hasPropagatedClock(design.constraints);
    // A setup check needs the early arrival of a propagated clock, and a latch the early slew of its data.
    const needsEarly = options.hold || propagated || hasLatch(design.netlist);
    const settings = { minMaxEdges: needsEarly ? MIN_MAX_EDGES : 2, tolerance: options.tolerance };
    const graph = (this.graph = new TimingGraph(design));
    this.levels = new Levels(graph, options.warn);
    const clocks = new ClockNetwork(graph, design.constraints, this.levels.cuts);
    const ports = new PortModels(design);
    this.wiring = new NetWiring(design, graph, clocks, options.origin);
    this.loads = new NetLoads(design, graph, this.wiring, ports, settings.minMaxEdges);
    this.arcs = new GateArcs(graph, clocks, ports);
    this.delays = new StageDelays(design, graph, this.loads, this.arcs, ports, settings);
    this.context = new PathContext(design.constraints, graph, clocks, ports, this.delays, settings);
    this.checks = new Checks(this.context);
    this.followsCrpr = propagated && options.crpr === true;
    this.crpr = new Crpr(this.context, (step) => this.arrivals.approachesTo(step), propagated && options.crpr);
    this.arrivals = new Arrivals(this.context, this.checks, this.crpr);
    this.endpoints = new Endpoints(this.context, this.checks, this.crpr, options);
    this.requireds = new Requireds(this.context, this.endpoints, this.levels, options.tolerance);
  }

  /** Times everything. Until then only the graph, its levels and the clock network are known. */
  start(): void {
    const { netlist } = this.graph;
    this.reserve();
    const firstOrder = this.levels.firstOrder.toArray();
    this.delays.reserveGates(firstOrder);
    this.isStarting = true;
    for (const driver of firstOrder) this.staleness[driver] = Stale.wiring;
    for (let pin = 0; pin < netlist.pinCount; pin++) if (netlist.isLive(pin)) this.startOver(pin);
    for (const driver of firstOrder) this.updateStage(driver);
    this.isStarting = false;
    this.propagate();
  }

  /** Takes in edits. False if they can change constants, clocks or loops, which only a new analysis finds. */
  absorb(edits: EditLog): boolean {
    const { graph } = this;
    const { netlist } = graph;
    this.reserve();
    if (edits.changesStructure(graph, this.context.clocks, this.levels)) return false;
    for (const instance of edits.changedCells()) graph.refreshInstance(instance);
    const affected = new Set<PinId>();
    for (const pin of edits.pins) {
      if (this.endpoints.isListed(pin)) this.endpoints.markStale(pin);
      if (pin >= netlist.pinCount || !netlist.isLive(pin)) {
        graph.drives[pin] = 0;
        continue;
      }
      affected.add(pin);
    }
    for (const net of edits.nets) {
      this.wiring.forget(net);
      if (net >= netlist.netCount) continue;
      graph.refreshNet(net);
      const drivers = graph.driversOf(net);
      for (const pin of drivers.length > 0 ? drivers : netlist.pinsOf(net)) affected.add(pin);
    }
    const drivers = [...affected].filter((pin) => graph.drives[pin]);
    if (!this.levels.repair(drivers, edits.newDrivers())) return false;
    for (const pin of affected) this.startOver(pin);
    this.propagate();
    if (this.postponed) {
      const { level } = this.levels;
      for (const driver of drivers.sort((a, b) => level[b] - level[a])) this.requireds.updateOnly(driver);
    }
    return true;
  }

  /** From now on, keeps the effects of edits local. */
  localize(): void {
    this.requireds.update();
    this.postponed = new Set();
  }

  /** Follows all edits to their ends again. */
  settle(): void {
    const postponed = this.postponed ?? [];
    this.postponed = null;
    for (const driver of postponed) if (this.graph.drives[driver]) this.enqueue(driver, Stale.arrivals);
    this.propagate();
  }

  refreshCrpr(): void {
    this.crpr.release();
    for (const pin of this.endpoints.pins) this.endpoints.markStale(pin);
    this.propagate();
  }

  private reserve(): void {
    const pins = this.graph.netlist.pinCount;
    this.staleness = grow(this.staleness, pins);
    for (const part of [this.graph, this.loads, this.delays, this.context.times, this.endpoints, this.requireds]) {
      part.reserve(pins);
    }
  }

  private startOver(pin: PinId): void {
    if (this.checks.isEndpoint(pin)) this.endpoints.markStale(pin);
    if (this.graph.drives[pin]) return this.enqueue(pin, Stale.wiring);
    if (this.graph.sourceOf(pin) !== NONE) return;
    this.delays.clearSink(pin);
    this.updatePin(pin);
  }

  private enqueue(driver: PinId, staleness: number): void {
    if (this.isStarting && this.staleness[driver] === Stale.wiring) return;
    this.staleness[driver] = Math.max(this.staleness[driver], staleness);
    const level = this.levels.level[driver];
    if (this.isAtHorizon) this.postponed?.add(driver);
    else if (level > this.currentLevel) this.queue.push(driver, level);
    else this.nextRound.push(driver);
  }

  private propagate(): void {
    for (let round = 1; ; round++) {
      for (let driver = this.queue.pop(); driver !== NONE; driver = this.queue.pop()) {
        this.currentLevel = this.levels.level[driver];
        this.updateStage(driver);
      }
      this.currentLevel = -1;
      this.isAtHorizon = false;
      const again = this.nextRound;
      this.nextRound = [];
      if (again.length === 0) break;
      if (round === MAX_ROUNDS) {
        const message = `The loop through ${this.graph.netlist.pinName(again[0])} still gains time after ${round} rounds`;
        this.options.warn({ code: 'LATCH_LOOP_UNSETTLED', message });
        break;
      }
      for (const driver of again) this.enqueue(driver, Stale.arrivals);
    }

    // A credit depends on paths that are not the worst, whose changes do not reach the endpoint.
    this.crpr.forget();
    if (this.followsCrpr) for (const pin of this.endpoints.pins) this.endpoints.markStale(pin);
    for (const pin of this.endpoints.refresh()) this.graph.forEachSource(pin, this.requireds.markStale);
  }

  private updateStage(driver: PinId): void {
    const { graph } = this;
    const staleness = this.staleness[driver];
    this.staleness[driver] = Stale.arrivals;
    this.isAtHorizon = this.postponed !== null && staleness !== Stale.wiring;
    if (staleness >= Stale.delays) {
      this.delays.compute(driver, staleness === Stale.wiring);
      this.requireds.markStale(driver);
    }
    this.updatePin(driver);
    for (let sink = graph.firstPinDrivenBy(driver); sink !== NONE; sink = graph.netlist.pinNext[sink]) {
      if (!graph.drives[sink]) this.updatePin(sink);
    }
  }

  private updatePin(pin: PinId): void {
    const { graph, delays, endpoints } = this;
    const slewChanged = delays.slewChanged[pin] === 1;
    delays.slewChanged[pin] = 0;
    const change = this.arrivals.update(pin);
    if (change === Change.none && !slewChanged) return;
    if (change === Change.tags) graph.forEachSource(pin, this.requireds.markStale);
    if (endpoints.isListed(pin)) endpoints.markStale(pin);
    if (this.context.clocks.contains(pin)) this.followClockSource(pin);
    if (graph.netlist.isPort(pin)) return;

    const first = graph.firstPinOf(pin);
    const { fanout, idleFanout, clocked } = graph.cellGraphs[graph.netlist.pinOwner[pin]];
    for (const edge of fanout[pin - first]) this.enqueue(first + edge.to, slewChanged ? Stale.delays : Stale.arrivals);
    if (slewChanged) for (const edge of idleFanout[pin - first]) this.enqueue(first + edge.to, Stale.delays);
    for (const data of clocked[pin - first]) endpoints.markStale(first + data);
  }

  /** Port delays count from the latency that a generated clock has at its source. */
  private followClockSource(pin: PinId): void {
    for (const port of this.context.portDelays.followingClocksOn(pin)) {
      if (this.graph.drives[port]) this.enqueue(port, Stale.arrivals);
      else this.endpoints.markStale(port);
    }
  }
}
