import FlatQueue from 'flatqueue';
import type { Clock } from '../../design/constraints.js';
import { MIN_MAX_EDGES, EARLY, LATE, SIGN } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { isRegisterClock } from '../../design/registerClock.js';
import type { Approach, PathContext, PathStep } from './pathContext.js';

/** OpenSTA takes delays that differ by less than this share as equal. */
const SAME_DELAY = 1e-6;
/** Two numbers below this fit into one key. */
const MOST_KINDS = 2 ** 26;

/**
 * Common path pessimism removal. The part of the clock tree that launch and capture share cannot be late for one
 * and early for the other, so the spread at the last shared pin is given back.
 *
 *   clock ──▷──┬──▷── launch ── logic ──┐
 *       shared └──▷────────────── capture
 */
export class Crpr {
  /** By entry and `minMaxEdge` of a clock pin: the way from the clock's source to it. */
  private readonly clockPaths = new Map<number, PathStep[]>();
  /** By endpoint, and then by the kinds of path and of capture. */
  private readonly held = new Map<PinId, Map<number, number>>();

  constructor(
    private readonly context: PathContext,
    private readonly approachesTo: (step: PathStep) => Approach[],
    private readonly searchesPaths: boolean | 'held',
  ) {}

  /** Call it when arrivals have changed. */
  forget(): void {
    this.clockPaths.clear();
  }

  /** Has the held credits found anew. */
  release(): void {
    this.held.clear();
  }

  /** How much slack the paths to an endpoint gain against a capturing clock. Both clocks must be propagated. */
  credit(path: PathStep, capture: PathStep | null): number {
    const { context } = this;
    if (!capture || !this.searchesPaths || !context.isPropagated(capture) || context.tagOf(path).launch < 0) return 0;
    if (this.searchesPaths !== 'held') return this.findCredit(path, capture);
    const kindOf = ({ entry, minMaxEdge }: PathStep): number => context.times.tag[entry] * MIN_MAX_EDGES + minMaxEdge;
    const credits = this.held.get(path.pin) ?? new Map<number, number>();
    const key = kindOf(path) * MOST_KINDS + kindOf(capture);
    if (!credits.has(key)) this.held.set(path.pin, credits.set(key, this.findCredit(path, capture)));
    return credits.get(key)!;
  }

  private findCredit(path: PathStep, capture: PathStep): number {
    const { context } = this;
    const capturePath = this.clockPath(capture);
    const creditFrom = (start: PathStep): number =>
      context.isPropagated(start) && this.canShare(start, capture)
        ? this.sharedSpread(this.launchPath(start), capturePath)
        : 0;
    return context.tagOf(path).isClock ? creditFrom(path) : this.leastCredit(path, creditFrom);
  }

  private canShare(a: PathStep, b: PathStep): boolean {
    return [a, b].some((step) => this.clockOf(step).generated !== null) || this.haveOneSource(a, b);
  }

  private haveOneSource(a: PathStep, b: PathStep): boolean {
    const { sources } = this.clockOf(b);
    return this.clockOf(a).sources.some((pin) => sources.includes(pin));
  }

  private clockOf(step: PathStep): Clock {
    return this.context.edges.clockOf(this.context.tagOf(step).launch);
  }

  /** Walks back from the endpoint, worst path first, until no other start can be worse after its own credit. */
  private leastCredit(end: PathStep, creditFrom: (clockPin: PathStep) => number): number {
    const { context } = this;
    const frontier = new FlatQueue<PathStep>();
    const seen = new Set<number>();
    let least = Infinity;
    frontier.push(end, 0);
    while (frontier.length > 0 && frontier.peekValue()! < least) {
      const lead = frontier.peekValue()!;
      const step = frontier.pop()!;
      const at = step.entry * MIN_MAX_EDGES + step.minMaxEdge;
      if (seen.has(at)) continue;
      seen.add(at);
      for (const { from, arrival } of this.approachesTo(step)) {
        const behind = lead + Math.max(0, context.arrivalOf(step) - arrival);
        if (from && !context.tagOf(from).isClock && !this.entersLatch(from)) {
          frontier.push(from, behind);
          continue;
        }
        const clock = from && context.tagOf(from).isClock ? from : this.clockBefore(step, end);
        least = Math.min(least, behind + (clock ? creditFrom(clock) : 0));
      }
    }
    return least === Infinity ? 0 : least;
  }

  private entersLatch({ pin }: PathStep): boolean {
    return this.context.graph.fanout(pin).some((edge) => edge.passes === 'clockedData');
  }

  /** As in OpenSTA, a path from a port earns a credit only at a register, and one through a latch only at a port. */
  private clockBefore(start: PathStep, end: PathStep): PathStep | null {
    const { context } = this;
    const { netlist } = context.graph;
    if (netlist.isPort(start.pin))
      return netlist.isPort(end.pin)
        ? null
        : context.generatedClockAtSource(context.tagOf(start).launch, start.minMaxEdge & 2);
    const isClock = ({ from }: Approach): boolean => from !== null && context.tagOf(from).isClock;
    return (netlist.isPort(end.pin) && this.approachesTo(start).find(isClock)?.from) || null;
  }

  /** As in OpenSTA, the wire to a launching register is left out where it has the same delay early and late. */
  private launchPath(start: PathStep): PathStep[] {
    const { graph, delays } = this.context;
    const path = this.clockPath(start);
    if (path.length < 2 || !isRegisterClock(graph.netlist, start.pin)) return path;
    const driver = path.at(-2)!.pin;
    const [late, early] = [LATE, EARLY].map((minMax) => {
      const minMaxEdge = minMax + (start.minMaxEdge & 1);
      const drive = graph.netlist.isPort(driver) ? SIGN[minMaxEdge] * delays.driveDelay(driver, minMaxEdge) : 0;
      return drive + delays.wireDelay(driver, start.pin, minMaxEdge);
    });
    return Math.abs(late - early) <= SAME_DELAY * late ? path.slice(0, -1) : path;
  }

  /** At the last pin that both ways have. */
  private sharedSpread(launchPath: PathStep[], capturePath: PathStep[]): number {
    for (const launch of launchPath.toReversed()) {
      // As in OpenSTA, a generated clock shares nothing beyond its source with a master that runs beside it.
      const isSource = this.context.clocks.sources.has(launch.pin);
      const capture = capturePath.findLast(
        (step) => step.pin === launch.pin && (isSource || this.haveOneSource(step, launch)),
      );
      if (capture) return Math.min(this.spreadAt(launch), this.spreadAt(capture));
    }
    return 0;
  }

  /** What a port's load adds to its arrival belongs to its wires, which two sinks do not share. */
  private spreadAt({ pin, entry, minMaxEdge }: PathStep): number {
    const { context } = this;
    const isInput = context.graph.netlist.isPort(pin) && context.graph.drives[pin];
    const [late, early] = [LATE, EARLY].map((minMax) => {
      const each = minMax + (minMaxEdge & 1);
      const drive = isInput ? context.driveDelay(pin, each, true) : 0;
      return SIGN[minMax] * (context.arrivalOf({ pin, entry, minMaxEdge: each }) - drive);
    });
    return Number.isFinite(late - early) ? Math.abs(late - early) : 0;
  }

  private clockPath(end: PathStep): PathStep[] {
    const key = end.entry * MIN_MAX_EDGES + end.minMaxEdge;
    let path = this.clockPaths.get(key);
    if (!path) {
      path = [];
      for (let step: PathStep | null = end; step; step = this.approachesTo(step).at(0)?.from ?? null) {
        // A generated clock may be defined on a loop through its own register.
        if (path.some(({ entry }) => entry === step.entry)) break;
        path.push(step);
      }
      this.clockPaths.set(key, path.reverse());
    }
    return path;
  }
}
