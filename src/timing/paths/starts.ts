import { SIGN } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { UNCLOCKED, type ClockEdge } from './clockEdges.js';
import type { Offer, PathContext } from './pathContext.js';

/** The paths that start at a pin: at an input port, at a clock's source, or where a path delay cuts in. */
export class Starts {
  private readonly minMaxEdges: number[];

  constructor(private readonly context: PathContext) {
    this.minMaxEdges = Array.from({ length: context.minMaxEdges }, (_, minMaxEdge) => minMaxEdge);
  }

  atInput(port: PinId, isClockSource: boolean): Offer[] {
    const { context } = this;
    const delays = context.portDelays.input.get(port) ?? (isClockSource ? [] : [{ edge: UNCLOCKED, delay: null }]);
    return delays.flatMap(({ edge, delay }) =>
      this.minMaxEdges.map((minMaxEdge) => {
        const outside = delay ? (delay[minMaxEdge] ?? NaN) : 0;
        const time = context.edges.time(edge) + context.latencies.atPort(edge, minMaxEdge & 2) + outside;
        return this.data(edge, port, minMaxEdge, SIGN[minMaxEdge] * time + context.driveDelay(port, minMaxEdge, false));
      }),
    );
  }

  unclocked(pin: PinId): Offer[] {
    return this.minMaxEdges.map((minMaxEdge) => this.data(UNCLOCKED, pin, minMaxEdge, 0));
  }

  /** Of what is `arriving` at the pin, only a master that is on its way to another generated clock goes on. */
  atClockSource(pin: PinId, arriving: Offer[]): Offer[] {
    const { tags, clocks, constraints } = this.context;
    const defined = clocks.sources.get(pin)!;
    const passesFeeds = defined.every((clock) => constraints.clocks[clock].generated);
    const passing = arriving.filter(({ tag }) => {
      const { feed } = tags.all[tag];
      return passesFeeds && feed && !defined.includes(feed.clock);
    });
    const started = defined.flatMap((clock) =>
      this.minMaxEdges.flatMap((minMaxEdge) => this.clock(clock, pin, minMaxEdge, arriving)),
    );
    return [...passing, ...started];
  }

  private data(launch: ClockEdge, pin: PinId, minMaxEdge: number, arrival: number): Offer {
    const { tags } = this.context;
    return { tag: tags.starting(tags.data(launch), pin, minMaxEdge & 1), minMaxEdge, arrival, from: null };
  }

  /** The clock itself, and once more for each generated clock that it feeds. */
  private clock(clock: number, pin: PinId, minMaxEdge: number, arriving: Offer[]): Offer[] {
    const { context } = this;
    const { edges, graph, latencies, tags, clocks, constraints } = context;
    const [edge, minMax] = [2 * clock + (minMaxEdge & 1), minMaxEdge & 2];
    const way =
      latencies.givenSourceLatency(edge, pin, minMax) === null ? this.wayFromMaster(clock, minMaxEdge, arriving) : null;
    if (clocks.feeds.has(clock)) latencies.inherit(edge, pin, minMax, SIGN[minMaxEdge] * (way?.arrival ?? 0));
    const drive = graph.netlist.isPort(pin) && graph.drives[pin] ? context.driveDelay(pin, minMaxEdge, true) : 0;
    const arrival = SIGN[minMaxEdge] * (edges.time(edge) + latencies.sourceLatency(edge, pin, minMax)) + drive;
    const fed = [...clocks.feeds.keys()].filter(
      (other) => constraints.clocks[other].generated!.master === constraints.clocks[clock].name,
    );
    const own = tags.starting(tags.clock(edge, pin), pin, minMaxEdge & 1);
    return [own, ...fed.map((other) => tags.feed(edge, other))].map((tag) => ({
      tag,
      minMaxEdge,
      arrival,
      from: way?.from ?? null,
    }));
  }

  /** The worst one, with its arrival counted from the master's edge. */
  private wayFromMaster(clock: number, minMaxEdge: number, arriving: Offer[]): Offer | null {
    const { tags, edges, constraints } = this.context;
    const masterEdge = constraints.clocks[clock].generated?.masterEdges[minMaxEdge & 1];
    const ways = arriving.flatMap((offer) => {
      const { feed, launch } = tags.all[offer.tag];
      if (offer.minMaxEdge !== minMaxEdge || feed?.clock !== clock || !feed.isPastSource) return [];
      if ((masterEdge ?? launch & 1) !== (launch & 1)) return [];
      return { ...offer, arrival: offer.arrival - SIGN[minMaxEdge] * edges.time(launch) };
    });
    return ways.sort((a, b) => b.arrival - a.arrival).at(0) ?? null;
  }
}
