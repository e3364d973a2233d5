import { SIGN } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import type { Offer } from './arrivals.js';
import { UNCLOCKED, type ClockEdge } from './clockEdges.js';
import type { PathContext } from './pathContext.js';

/** The paths that start at a pin: at an input port, at a clock's source, or where a path delay cuts in. */
export class Starts {
  private readonly corners: number[];

  constructor(private readonly context: PathContext) {
    this.corners = Array.from({ length: context.corners }, (_, corner) => corner);
  }

  atInput(port: PinId, isClockSource: boolean): Offer[] {
    const { context } = this;
    const delays = context.portDelays.input.get(port) ?? (isClockSource ? [] : [{ edge: UNCLOCKED, delay: null }]);
    return delays.flatMap(({ edge, delay }) =>
      this.corners.map((corner) => {
        const outside = delay ? (delay[corner] ?? NaN) : 0;
        const time = context.edges.time(edge) + context.latencies.atPort(edge, corner & 2) + outside;
        return this.data(edge, port, corner, SIGN[corner] * time + context.driveDelay(port, corner, false));
      }),
    );
  }

  unclocked(pin: PinId): Offer[] {
    return this.corners.map((corner) => this.data(UNCLOCKED, pin, corner, 0));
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
      this.corners.flatMap((corner) => this.clock(clock, pin, corner, arriving)),
    );
    return [...passing, ...started];
  }

  private data(launch: ClockEdge, pin: PinId, corner: number, arrival: number): Offer {
    const { tags } = this.context;
    return { tag: tags.starting(tags.data(launch), pin, corner & 1), corner, arrival, from: null };
  }

  /** The clock itself, and once more for each generated clock that it feeds. */
  private clock(clock: number, pin: PinId, corner: number, arriving: Offer[]): Offer[] {
    const { context } = this;
    const { edges, graph, latencies, tags, clocks, constraints } = context;
    const [edge, mode] = [2 * clock + (corner & 1), corner & 2];
    const way =
      latencies.givenSourceLatency(edge, pin, mode) === null ? this.wayFromMaster(clock, corner, arriving) : null;
    if (clocks.feeds.has(clock)) latencies.inherit(edge, pin, mode, SIGN[corner] * (way?.arrival ?? 0));
    const drive = graph.netlist.isPort(pin) && graph.drives[pin] ? context.driveDelay(pin, corner, true) : 0;
    const arrival = SIGN[corner] * (edges.time(edge) + latencies.sourceLatency(edge, pin, mode)) + drive;
    const fed = [...clocks.feeds.keys()].filter(
      (other) => constraints.clocks[other].generated!.master === constraints.clocks[clock].name,
    );
    const own = tags.starting(tags.clock(edge, pin), pin, corner & 1);
    return [own, ...fed.map((other) => tags.feed(edge, other))].map((tag) => ({
      tag,
      corner,
      arrival,
      from: way?.from ?? null,
    }));
  }

  /** The worst one, with its arrival counted from the master's edge. */
  private wayFromMaster(clock: number, corner: number, arriving: Offer[]): Offer | null {
    const { tags, edges, constraints } = this.context;
    const masterEdge = constraints.clocks[clock].generated?.masterEdges[corner & 1];
    const ways = arriving.flatMap((offer) => {
      const { feed, launch } = tags.all[offer.tag];
      if (offer.corner !== corner || feed?.clock !== clock || !feed.isPastSource) return [];
      if ((masterEdge ?? launch & 1) !== (launch & 1)) return [];
      return { ...offer, arrival: offer.arrival - SIGN[corner] * edges.time(launch) };
    });
    return ways.sort((a, b) => b.arrival - a.arrival).at(0) ?? null;
  }
}
