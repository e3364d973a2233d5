import type { Constraints, Setting, SetupAndHold } from '../../design/constraints.js';
import { MIN_MAX_EDGES, EARLY, LATE } from '../../design/minMax.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import type { ClockEdge, ClockEdges } from './clockEdges.js';

/** What holds for one edge of a clock at some pin, after the constraints on the pins before it. */
export interface ClockTerms {
  source: PinId;
  /** The network latency, late and early; null where the clock is propagated. */
  latency: (number | null)[];
  uncertainty: SetupAndHold;
}

const PROPAGATED = [null, null];

/** The latencies and uncertainties of clocks, as set on the clocks themselves and on pins. Times are in ps. */
export class ClockLatencies {
  private readonly network: Map<PinId, Setting>;
  private readonly atSource: Map<PinId, Setting>;
  private readonly uncertainties = new Map<PinId, SetupAndHold>();
  private readonly propagated: Set<PinId>;
  /** By clock. */
  private readonly firstSources: PinId[];
  /** By source pin, clock and `minMaxEdge`: how long a generated clock's master takes to get there. */
  private readonly inherited = new Map<PinId, number[]>();

  constructor(
    constraints: Constraints,
    netlist: Netlist,
    private readonly edges: ClockEdges,
  ) {
    this.network = byPin(constraints.pinLatencies, netlist);
    this.atSource = byPin(constraints.pinSourceLatencies, netlist);
    this.propagated = new Set(constraints.propagatedPins.map((name) => netlist.findPin(name)));
    this.firstSources = constraints.clocks.map(({ sources }) =>
      sources.length > 0 ? netlist.findPin(sources[0]) : NONE,
    );
    for (const { pin, setup, hold } of constraints.pinUncertainties) {
      const earlier = this.uncertainties.get(netlist.findPin(pin));
      this.uncertainties.set(netlist.findPin(pin), {
        setup: setup ?? earlier?.setup ?? null,
        hold: hold ?? earlier?.hold ?? null,
      });
    }
  }

  /** The pins at which a clock's terms can change. */
  get pins(): PinId[] {
    return [...this.network.keys(), ...this.uncertainties.keys(), ...this.propagated];
  }

  termsAtSource(edge: ClockEdge, source: PinId): ClockTerms {
    const { propagated, networkLatency, uncertainty } = this.edges.clockOf(edge);
    const latency = propagated ? PROPAGATED : [LATE, EARLY].map((minMax) => networkLatency[minMax + (edge & 1)]);
    return { source, latency, uncertainty };
  }

  termsBeyond(pin: PinId, edge: ClockEdge, terms: ClockTerms): ClockTerms {
    const before = this.propagated.has(pin) ? PROPAGATED : terms.latency;
    return {
      source: terms.source,
      latency: before.map((latency, side) => this.network.get(pin)?.[2 * side + (edge & 1)] ?? latency),
      uncertainty: this.uncertainties.get(pin) ?? terms.uncertainty,
    };
  }

  /** Null where none is set. Any that is set on the pin hides all of the clock's. */
  givenSourceLatency(edge: ClockEdge, source: PinId, minMax: number): number | null {
    const minMaxEdge = minMax + (edge & 1);
    return (this.atSource.get(source) ?? this.edges.clockOf(edge).sourceLatency)[minMaxEdge];
  }

  sourceLatency(edge: ClockEdge, source: PinId, minMax: number): number {
    return this.givenSourceLatency(edge, source, minMax) ?? this.inherited.get(source)?.[indexOf(edge, minMax)] ?? 0;
  }

  inherit(edge: ClockEdge, source: PinId, minMax: number, latency: number): void {
    if (!this.inherited.has(source)) this.inherited.set(source, []);
    this.inherited.get(source)![indexOf(edge, minMax)] = latency;
  }

  /** The source that port delays count from; NONE for a virtual clock. */
  firstSource(edge: ClockEdge): PinId {
    return this.firstSources[edge >> 1];
  }

  /** For the registers outside the design. A propagated clock's tree is not part of it. */
  atPort(edge: ClockEdge, minMax: number): number {
    if (edge < 0) return 0;
    const { propagated, networkLatency } = this.edges.clockOf(edge);
    return (
      this.sourceLatency(edge, this.firstSource(edge), minMax) + (propagated ? 0 : networkLatency[minMax + (edge & 1)])
    );
  }
}

function indexOf(edge: ClockEdge, minMax: number): number {
  return (edge >> 1) * MIN_MAX_EDGES + minMax + (edge & 1);
}

function byPin(entries: { pin: string; latency: Setting }[], netlist: Netlist): Map<PinId, Setting> {
  const settings = new Map<PinId, Setting>();
  for (const { pin, latency } of entries) {
    const earlier = settings.get(netlist.findPin(pin));
    settings.set(
      netlist.findPin(pin),
      latency.map((value, minMaxEdge) => value ?? earlier?.[minMaxEdge] ?? null) as Setting,
    );
  }
  settings.delete(NONE);
  return settings;
}
