import { MIN_MAX_EDGES, EARLY, LATE, SIGN } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { isRegisterClock } from '../../design/registerClock.js';
import { lookup } from '../../design/table.js';
import type { PinCheck } from '../graph/cellGraph.js';
import { UNCLOCKED, type ClockEdge } from './clockEdges.js';
import type { PathContext, PathStep } from './pathContext.js';
import { Relations } from './relations.js';

/** One deadline for some paths to an endpoint. Times are times SIGN, before pessimism is removed. */
export interface Requirement {
  path: PathStep;
  required: number;
  /** The capturing clock, where it is in the design. */
  capture: PathStep | null;
  /** At a latch: the clock that opens it, when it does so, and how much later that is than in its first cycle. */
  window: { opening: PathStep; opens: number; shift: number } | null;
}

/** The deadlines at endpoints: setup and hold checks, latches, clock gates and output ports. */
export class Checks {
  private readonly relations: Relations;

  constructor(private readonly context: PathContext) {
    this.relations = new Relations(context);
  }

  isEndpoint(pin: PinId): boolean {
    const { graph, exceptions, clocks } = this.context;
    if (clocks.contains(pin) && clocks.sources.has(pin) && !exceptions.innerEnds.has(pin)) return false;
    if (graph.netlist.isPort(pin)) return !graph.drives[pin];
    return graph.checks(pin).length > 0 || (exceptions.hasPathDelays && this.endsPathDelaysWithoutCheck(pin));
  }

  /** As in OpenSTA, a path delay also ends at a gate's enable, and at any pin from which no path goes on. */
  private endsPathDelaysWithoutCheck(pin: PinId): boolean {
    const { graph, exceptions, clocks } = this.context;
    if (exceptions.innerEnds.has(pin) || clocks.gateEnables.has(pin)) return true;
    const { late } = graph.netlist.cellOf(graph.netlist.pinOwner[pin]);
    const index = pin - graph.firstPinOf(pin);
    if (isRegisterClock(graph.netlist, pin) || late.checks.some(({ data }) => data === index)) return false;
    return graph.successors(pin).every((next) => clocks.sources.has(next) || exceptions.innerStarts.has(next));
  }

  requirementsAt(pin: PinId): Requirement[] {
    const { graph, exceptions } = this.context;
    const found: Requirement[] = [];
    if (exceptions.hasPathDelays && exceptions.innerStarts.has(pin)) return found;
    for (const path of this.pathsTo(pin)) {
      if (graph.netlist.isPort(pin)) this.addPortDeadlines(path, found);
      else if (exceptions.hasPathDelays && this.endsPathDelaysWithoutCheck(pin))
        add(found, path, this.relations.pathDelayEnd(path));
      for (const check of graph.checks(pin))
        if (check.minMax === (path.minMaxEdge & 2)) this.addCheck(path, check, found);
    }
    return found;
  }

  /** The windows in which paths may pass through a latch. As in OpenSTA, clock groups do not stop them. */
  windowsAt(data: PinId): Requirement[] {
    const { context } = this;
    const { exceptions, graph } = context;
    const checks = graph.checks(data).filter(({ role }) => role === 'latch');
    const paths = this.pathsTo(data).filter(
      (path) => path.minMaxEdge < EARLY && context.tagOf(path).launch !== UNCLOCKED,
    );
    return paths.flatMap((path) =>
      checks.flatMap((check) =>
        this.capturesOf(data, check).flatMap((closing) => {
          const opening = context.tagOf(closing).launch ^ 1;
          const rule = exceptions.find(context.tagOf(path), data, path.minMaxEdge, opening)?.rule;
          if (rule && rule.kind !== 'multicycle') return [];
          const closes = this.relations.setupEdge(path, opening ^ 1, rule);
          // It takes the setup time of the early analysis here too.
          const setup = -this.margin(data, EARLY + path.minMaxEdge, check);
          return this.latchRequirement(path, setup, closing, closes - context.edges.pulseWidth(opening)) ?? [];
        }),
      ),
    );
  }

  private pathsTo(pin: PinId): PathStep[] {
    const { times, tags, minMaxEdges } = this.context;
    const paths: PathStep[] = [];
    for (let entry = times.start[pin]; entry < times.end[pin]; entry++) {
      if (tags.all[times.tag[entry]].feed) continue;
      for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++)
        if (times.arrival[entry * MIN_MAX_EDGES + minMaxEdge] > -Infinity) paths.push({ pin, entry, minMaxEdge });
    }
    return paths;
  }

  private addPortDeadlines(path: PathStep, found: Requirement[]): void {
    const { context, relations } = this;
    const { pin: port, minMaxEdge } = path;
    const delays = context.portDelays.output.get(port);
    if (!delays) add(found, path, relations.pathDelayEnd(path));
    for (const { edge, delay } of delays ?? []) {
      if (delay[minMaxEdge] === null) continue;
      const { time, isPathDelay } = relations.captureTime(path, edge, 'port');
      const minMax = EARLY - (minMaxEdge & 2);
      const latency = isPathDelay ? 0 : context.latencies.atPort(edge, minMax);
      const capture = isPathDelay || context.tagOf(path).isClock ? null : context.generatedClockAtSource(edge, minMax);
      add(found, path, time + latency + this.uncertainty(path, edge, null) - delay[minMaxEdge], capture);
    }

    const required = context.ports.environment(port)?.required[minMaxEdge] ?? null;
    // A bidirectional port with a deadline of its own is on a bus, which is timed apart.
    if (required === null || context.graph.netlist.portOf(port).direction === 'inout') return;
    if (!context.exceptions.find(context.tagOf(path), port, minMaxEdge, UNCLOCKED, 'falsePath'))
      add(found, path, required);
  }

  private addCheck(path: PathStep, check: PinCheck, found: Requirement[]): void {
    const { context, relations } = this;
    if (!check.margin[path.minMaxEdge & 1]) return;
    const captures = this.capturesOf(path.pin, check);
    if (captures.length === 0 && check.role !== 'gating')
      add(found, path, relations.pathDelayEnd(path) + this.allowance(path, check));
    for (const capture of captures) {
      const edge = context.tagOf(capture).launch;
      const { time, isPathDelay } = relations.captureTime(path, edge, check.role);
      if (Number.isNaN(time)) continue;
      // A path delay runs from time 0 to the opening edge, as in OpenSTA.
      const openingTime =
        time - (isPathDelay ? context.edges.time(context.tagOf(path).launch) : context.edges.pulseWidth(edge ^ 1));
      const atLatch =
        check.role === 'latch' && this.latchRequirement(path, this.allowance(path, check), capture, openingTime);
      if (atLatch) {
        found.push(atLatch);
        continue;
      }
      const latency = context.clockLatency(capture.entry, capture.minMaxEdge);
      add(found, path, time + latency + this.uncertainty(path, edge, capture) + this.allowance(path, check), capture);
    }
  }

  /** Null if the clock that closes the latch does not open it. */
  private latchRequirement(
    path: PathStep,
    allowance: number,
    closing: PathStep,
    openingTime: number,
  ): Requirement | null {
    const { context } = this;
    const edge = context.tagOf(closing).launch ^ 1;
    const opening = context
      .clocksAt(closing.pin, closing.minMaxEdge ^ 1)
      .find((step) => context.tagOf(step).launch === edge);
    if (!opening) return null;
    const start = openingTime + this.uncertainty(path, edge, opening);
    const closes = start + context.edges.pulseWidth(edge) + context.clockLatency(closing.entry, closing.minMaxEdge);
    const opens = start + context.clockLatency(opening.entry, opening.minMaxEdge);
    const shift = openingTime - context.edges.time(edge);
    return {
      path,
      required: closes + allowance,
      capture: closing,
      window: { opening, opens, shift },
    };
  }

  private capturesOf(data: PinId, { clock, minMax, clockEdge }: PinCheck): PathStep[] {
    return this.context.clocksAt(this.context.graph.firstPinOf(data) + clock, EARLY - minMax + clockEdge);
  }

  /** What the setup or hold time adds to the capturing edge's time. */
  private allowance({ pin, minMaxEdge }: PathStep, check: PinCheck): number {
    return -SIGN[minMaxEdge] * this.margin(pin, minMaxEdge, check);
  }

  /** The setup or hold time, with the data's slew of this `minMaxEdge` and the clock's of the opposite one. */
  private margin(data: PinId, minMaxEdge: number, check: PinCheck): number {
    const { graph, delays, clocks, minMaxEdges, derating } = this.context;
    const table = check.margin[minMaxEdge & 1];
    if (!table) return 0;
    const clockPin = graph.firstPinOf(data) + check.clock;
    const clockMinMaxEdge = EARLY - (minMaxEdge & 2) + check.clockEdge;
    // Without early times, only a pin that no clock reaches gets here, and its late slew has to do.
    const slewMinMaxEdge = clockMinMaxEdge < minMaxEdges ? clockMinMaxEdge : check.clockEdge;
    const clockSlew =
      clocks.idealSlew(clockPin)?.[clockMinMaxEdge] ?? delays.slew[clockPin * MIN_MAX_EDGES + slewMinMaxEdge];
    const derate = check.role === 'gating' ? 1 : derating.ofCheck(data, minMaxEdge);
    return lookup(table, delays.slew[data * MIN_MAX_EDGES + minMaxEdge], clockSlew) * derate;
  }

  /** What uncertainty adds to the capturing edge's time. */
  private uncertainty(path: PathStep, edge: ClockEdge, capture: PathStep | null): number {
    if (edge < 0) return 0;
    const { context } = this;
    const minMax = path.minMaxEdge & 2;
    const { setup, hold } = (capture ? context.tagOf(capture).terms! : context.edges.clockOf(edge)).uncertainty;
    const between = context.edges.uncertaintyBetween(context.tagOf(path).launch, edge, minMax);
    return -SIGN[minMax] * (between ?? (minMax === LATE ? setup : hold) ?? 0);
  }
}

/** A time that is NaN sets no deadline. */
function add(found: Requirement[], path: PathStep, time: number, capture: PathStep | null = null): void {
  if (!Number.isNaN(time)) found.push({ path, required: SIGN[path.minMaxEdge] * time, capture, window: null });
}
