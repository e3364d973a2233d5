import type { Constraints, PortDelay, Setting } from '../../design/constraints.js';
import type { Netlist, PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import type { ClockNetwork } from '../graph/clockNetwork.js';
import { TIME_ZERO, UNCLOCKED, type ClockEdge, type ClockEdges } from './clockEdges.js';

interface Delay {
  port: PinId;
  edge: ClockEdge;
  delay: Setting;
}

/** The input and output delays, by port. */
export class PortDelays {
  readonly input: Map<PinId, Delay[]>;
  readonly output: Map<PinId, Delay[]>;
  private readonly byClock: Map<number, Delay[]>;

  constructor(
    { clocks: defined, inputDelays, outputDelays }: Constraints,
    netlist: Netlist,
    edges: ClockEdges,
    private readonly clocks: ClockNetwork,
  ) {
    // Today's OpenSTA would time nothing here; release 2.0 and the TAU contests count from time 0.
    const launchesNothing =
      defined.every(({ sources }) => sources.length === 0) && inputDelays.every(({ clock }) => clock === null);
    const withoutClock = launchesNothing ? TIME_ZERO : UNCLOCKED;
    const resolve = ({ port, clock, clockEdge, delay }: PortDelay): Delay => ({
      port: netlist.findPin(port),
      edge: clock === null ? withoutClock : edges.find(clock, clockEdge),
      delay,
    });
    const [input, output] = [inputDelays, outputDelays].map((list) =>
      list.map(resolve).filter(({ port }) => port >= 0),
    );
    this.input = groupBy(input, ({ port }) => port);
    this.output = groupBy(output, ({ port }) => port);
    this.byClock = groupBy([...input, ...output], ({ edge }) => edge >> 1);
  }

  /** The ports with a delay against a clock that is defined on this pin, and takes its latency from its master. */
  followingClocksOn(pin: PinId): PinId[] {
    const inheriting = (this.clocks.sources.get(pin) ?? []).filter((clock) => this.clocks.feeds.has(clock));
    return inheriting.flatMap((clock) => this.byClock.get(clock) ?? []).map(({ port }) => port);
  }
}
