import type { Constraints } from '../../design/constraints.js';
import { MIN_MAX_EDGES, SIGN } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { delayIndex } from '../delay/gateArcs.js';
import type { PortModels } from '../delay/portModels.js';
import type { StageDelays } from '../delay/stageDelays.js';
import type { Edge } from '../graph/cellGraph.js';
import type { ClockNetwork } from '../graph/clockNetwork.js';
import type { TimingGraph } from '../graph/timingGraph.js';
import { ClockEdges, type ClockEdge } from './clockEdges.js';
import { ClockLatencies } from './clockLatencies.js';
import { Derating } from './derating.js';
import { Exceptions } from './exceptions.js';
import { PinTimes } from './pinTimes.js';
import { PortDelays } from './portDelays.js';
import { Tags, type Tag, type TagId } from './tags.js';

/** The paths of one tag at one pin, in one `minMaxEdge`. */
export interface PathStep {
  pin: PinId;
  entry: number;
  minMaxEdge: number;
}

/** One way to reach a step: from an earlier one, or from none at a path's start. The arrival is times SIGN. */
export interface Approach {
  from: PathStep | null;
  arrival: number;
}

/** An approach to the pin in hand. */
export interface Offer extends Approach {
  tag: TagId;
  minMaxEdge: number;
}

/** What the passes over paths share. Its delays and times are derated, and held times SIGN. */
export class PathContext {
  readonly edges: ClockEdges;
  readonly latencies: ClockLatencies;
  readonly portDelays: PortDelays;
  readonly derating: Derating;
  readonly exceptions: Exceptions;
  readonly tags: Tags;
  readonly times: PinTimes;
  readonly minMaxEdges: number;

  constructor(
    readonly constraints: Constraints,
    readonly graph: TimingGraph,
    readonly clocks: ClockNetwork,
    readonly ports: PortModels,
    readonly delays: StageDelays,
    settings: { minMaxEdges: number; tolerance: number },
  ) {
    const { netlist } = graph;
    this.edges = new ClockEdges(constraints);
    this.latencies = new ClockLatencies(constraints, netlist, this.edges);
    this.portDelays = new PortDelays(constraints, netlist, this.edges, clocks);
    this.derating = new Derating(constraints, netlist);
    this.exceptions = new Exceptions(constraints, netlist, this.edges);
    this.tags = new Tags(constraints, netlist, clocks, this.latencies, this.exceptions);
    this.times = new PinTimes(settings.tolerance);
    this.minMaxEdges = settings.minMaxEdges;
  }

  tagOf({ entry }: PathStep): Tag {
    return this.tags.all[this.times.tag[entry]];
  }

  arrivalOf({ entry, minMaxEdge }: PathStep): number {
    return this.times.arrival[entry * MIN_MAX_EDGES + minMaxEdge];
  }

  /** −∞ where that input edge does not cause the output's. */
  gateDelay(driver: PinId, edge: Edge, minMaxEdge: number, inputEdge: number, isClock: boolean): number {
    const delay =
      this.delays.gateDelay[this.delays.gateDelayStart[driver] + delayIndex(edge.slot, minMaxEdge, inputEdge)];
    return delay * this.derating.ofCell(driver, minMaxEdge, isClock);
  }

  driveDelay(port: PinId, minMaxEdge: number, isClock: boolean): number {
    return this.delays.driveDelay(port, minMaxEdge) * this.derating.ofWire(port, minMaxEdge, isClock);
  }

  wireDelay(driver: PinId, sink: PinId, minMaxEdge: number, isClock: boolean): number {
    return (
      SIGN[minMaxEdge] *
      this.delays.wireDelay(driver, sink, minMaxEdge) *
      this.derating.ofWire(driver, minMaxEdge, isClock)
    );
  }

  isPropagated(clock: PathStep): boolean {
    return this.tagOf(clock).terms?.latency[clock.minMaxEdge >> 1] === null;
  }

  /**
   * How long after its edge the clock of an entry reaches its pin, in ps and not times SIGN.
   * NaN if the entry is no clock, or does not reach the pin with this edge.
   */
  clockLatency(entry: number, minMaxEdge: number): number {
    const { launch, terms } = this.tags.all[this.times.tag[entry]];
    if (!terms) return NaN;
    const network = terms.latency[minMaxEdge >> 1];
    // Without early times every clock is ideal, and its late arrival shows whether it comes.
    const arrival = this.times.arrival[entry * MIN_MAX_EDGES + (network === null ? minMaxEdge : minMaxEdge & 1)];
    if (arrival === -Infinity) return NaN;
    if (network === null) return SIGN[minMaxEdge] * arrival - this.edges.time(launch);
    return this.latencies.sourceLatency(launch, terms.source, minMaxEdge & 2) + network;
  }

  /** For a port's delay against a generated clock, which may share a part of the clock tree with the path's other end. */
  generatedClockAtSource(edge: ClockEdge, minMax: number): PathStep | null {
    const source = edge >= 0 && this.edges.clockOf(edge).generated ? this.latencies.firstSource(edge) : NONE;
    if (source === NONE) return null;
    return this.clocksAt(source, minMax + (edge & 1)).find((step) => this.tagOf(step).launch === edge) ?? null;
  }

  /** The clocks that reach a pin with this edge. */
  clocksAt(pin: PinId, minMaxEdge: number): PathStep[] {
    const steps: PathStep[] = [];
    for (let entry = this.times.start[pin]; entry < this.times.end[pin]; entry++)
      if (!Number.isNaN(this.clockLatency(entry, minMaxEdge))) steps.push({ pin, entry, minMaxEdge });
    return steps;
  }
}
