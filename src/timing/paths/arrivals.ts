import { UNKNOWN } from '../../design/logic.js';
import { MIN_MAX_EDGES, FALL, RISE, SIGN } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import type { Edge } from '../graph/cellGraph.js';
import { SEVERAL } from '../graph/timingGraph.js';
import type { Checks } from './checks.js';
import { UNCLOCKED } from './clockEdges.js';
import type { Crpr } from './crpr.js';
import { latchDeadline } from './latches.js';
import type { Approach, Offer, PathContext, PathStep } from './pathContext.js';
import { Starts } from './starts.js';
import type { TagId } from './tags.js';

/** Works out a pin's arrival times from those of the pins before it. */
export class Arrivals {
  private readonly starts: Starts;
  private pin: PinId = NONE;
  /** While it is set, ways to reach the pin are listed here instead of being merged. */
  private listed: Offer[] | null = null;
  /** By a latch's output: the paths that came through it. Finding them searches paths, so a search cannot do it again. */
  private readonly borrowing = new Map<PinId, Offer[]>();

  constructor(
    private readonly context: PathContext,
    private readonly checks: Checks,
    private readonly crpr: Crpr,
  ) {
    this.starts = new Starts(context);
  }

  /** Returns a `Change`. */
  update(pin: PinId): number {
    const { graph } = this.context;
    if (graph.drives[pin])
      for (const edge of graph.fanin(pin)) if (edge.role === 'latch') this.borrowing.set(pin, this.throughLatch(pin));
    this.approach(pin);
    return this.context.times.commit(pin);
  }

  /** Worst first. */
  approachesTo({ pin, entry, minMaxEdge }: PathStep): Approach[] {
    const tag = this.context.times.tag[entry];
    return this.list(pin, () => this.approach(pin))
      .filter((approach) => approach.tag === tag && approach.minMaxEdge === minMaxEdge)
      .sort((a, b) => b.arrival - a.arrival);
  }

  private list(pin: PinId, approach: () => void): Offer[] {
    const outer = this.listed;
    const listed: Offer[] = (this.listed = []);
    this.pin = pin;
    approach();
    this.listed = outer;
    return listed;
  }

  private approach(pin: PinId): void {
    const { graph, clocks, exceptions } = this.context;
    this.pin = pin;
    if (graph.value[pin] !== UNKNOWN) return;
    const isClockSource = clocks.contains(pin) && clocks.sources.has(pin);
    if (isClockSource)
      this.offerAll(
        this.starts.atClockSource(
          pin,
          this.list(pin, () => this.fromFanin(pin)),
        ),
      );
    else if (exceptions.innerStarts.size > 0 && exceptions.innerStarts.has(pin))
      this.offerAll(this.starts.unclocked(pin));
    else this.fromFanin(pin);
    if (graph.drives[pin] && graph.netlist.isPort(pin)) this.offerAll(this.starts.atInput(pin, isClockSource));
  }

  private fromFanin(pin: PinId): void {
    const { graph } = this.context;
    const source = graph.sourceOf(pin);
    if (source === SEVERAL) graph.forEachSource(pin, (driver) => this.fromWire(driver, pin));
    else if (source !== pin) this.fromWire(source, pin);
    else {
      const first = graph.firstPinOf(pin);
      for (const edge of graph.fanin(pin)) {
        if (edge.role === 'gate') this.fromGate(first + edge.from, edge, pin);
        else if (edge.role === 'launch') this.fromRegister(first + edge.from, edge, pin);
        else this.offerAll((this.borrowing.get(pin) ?? []).filter(({ from }) => from!.pin === first + edge.from));
      }
    }
  }

  private fromWire(driver: PinId, sink: PinId): void {
    const { context } = this;
    const { times, tags, minMaxEdges } = context;
    if (driver === NONE || !context.graph.leaves(driver)) return;
    for (let entry = times.start[driver]; entry < times.end[driver]; entry++) {
      const tag = tags.entering(times.tag[entry], driver, 'all');
      if (tag === NONE) continue;
      const { isClock } = tags.all[tag];
      for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++) {
        const arrival =
          times.arrival[entry * MIN_MAX_EDGES + minMaxEdge] + context.wireDelay(driver, sink, minMaxEdge, isClock);
        this.offer(tag, minMaxEdge, arrival, driver, entry, minMaxEdge);
      }
    }
  }

  private fromGate(input: PinId, edge: Edge, output: PinId): void {
    const { times, tags } = this.context;
    for (let entry = times.start[input]; entry < times.end[input]; entry++) {
      const tag = tags.entering(times.tag[entry], input, edge.passes);
      if (tag !== NONE) this.alongEdge(tag, input, entry, edge, output);
    }
  }

  private alongEdge(tag: TagId, input: PinId, entry: number, edge: Edge, output: PinId): void {
    const { context } = this;
    const { times, tags, minMaxEdges } = context;
    const { isClock } = tags.all[tag];
    for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++) {
      for (let inputEdge = RISE; inputEdge <= FALL; inputEdge++) {
        const delay = context.gateDelay(output, edge, minMaxEdge, inputEdge, isClock);
        if (delay === -Infinity) continue;
        const inputMinMaxEdge = (minMaxEdge & 2) + inputEdge;
        this.offer(
          tag,
          minMaxEdge,
          times.arrival[entry * MIN_MAX_EDGES + inputMinMaxEdge] + delay,
          input,
          entry,
          inputMinMaxEdge,
        );
      }
    }
  }

  private fromRegister(clockPin: PinId, edge: Edge, output: PinId): void {
    const { context } = this;
    const { times, tags, edges, minMaxEdges } = context;
    for (let entry = times.start[clockPin]; entry < times.end[clockPin]; entry++)
      if (tags.all[times.tag[entry]].feed) this.alongEdge(times.tag[entry], clockPin, entry, edge, output);
    for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++) {
      for (let clockEdge = RISE; clockEdge <= FALL; clockEdge++) {
        const delay = context.gateDelay(output, edge, minMaxEdge, clockEdge, false);
        if (delay === -Infinity) continue;
        const clockMinMaxEdge = (minMaxEdge & 2) + clockEdge;
        const launched = (launch: number): TagId =>
          tags.passing(tags.starting(tags.data(launch), clockPin, clockEdge), clockPin, clockEdge);
        if (!context.clocks.contains(clockPin)) this.offer(launched(UNCLOCKED), minMaxEdge, delay, NONE, NONE, 0);
        for (let entry = times.start[clockPin]; entry < times.end[clockPin]; entry++) {
          const { terms, launch } = tags.all[times.tag[entry]];
          if (!terms) continue;
          const clockArrival = SIGN[minMaxEdge] * (edges.time(launch) + context.clockLatency(entry, clockMinMaxEdge));
          this.offer(launched(launch), minMaxEdge, clockArrival + delay, clockPin, entry, clockMinMaxEdge);
        }
      }
    }
  }

  /** Data that comes while a latch is open goes on as if the opening edge had launched it late. */
  private throughLatch(output: PinId): Offer[] {
    const { context } = this;
    const { tags, graph } = context;
    const edges = graph.fanin(output).filter(({ role }) => role === 'latch');
    return edges.flatMap((edge) =>
      this.checks.windowsAt(graph.firstPinOf(output) + edge.from).flatMap((requirement) => {
        const { path, window } = requirement;
        const { opening, opens, shift } = window!;
        if (context.arrivalOf(path) <= opens) return [];
        const { required, borrows } = latchDeadline(requirement, context, this.crpr);
        const enabled = tags.starting(tags.data(context.tagOf(opening).launch), opening.pin, opening.minMaxEdge & 1);
        const tag = tags.passing(tags.starting(enabled, path.pin, path.minMaxEdge), path.pin, path.minMaxEdge);
        return (borrows ? [RISE, FALL] : []).map((minMaxEdge) => {
          const arrival = required - shift + context.gateDelay(output, edge, minMaxEdge, path.minMaxEdge, false);
          return { tag, minMaxEdge, arrival, from: path };
        });
      }),
    );
  }

  private offerAll(offers: Offer[]): void {
    for (const { tag, minMaxEdge, arrival, from } of offers)
      this.offer(tag, minMaxEdge, arrival, from?.pin ?? NONE, from?.entry ?? NONE, from?.minMaxEdge ?? 0);
  }

  private offer(
    tag: TagId,
    minMaxEdge: number,
    arrival: number,
    from: PinId,
    entry: number,
    fromMinMaxEdge: number,
  ): void {
    if (!(arrival > -Infinity)) return;
    const reached = this.context.tags.passing(tag, this.pin, minMaxEdge & 1);
    if (reached === NONE) return;
    if (!this.listed) return this.context.times.offer(reached, minMaxEdge, arrival);
    this.listed.push({
      tag: reached,
      minMaxEdge,
      arrival,
      from: from === NONE ? null : { pin: from, entry, minMaxEdge: fromMinMaxEdge },
    });
  }
}
