import type { Clock, Constraints } from '../../design/constraints.js';
import { isLatchData } from '../../design/library.js';
import { UNKNOWN } from '../../design/logic.js';
import { SIGN, type PerMinMaxEdge } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { isRegisterClock } from '../../design/registerClock.js';
import { addGatingChecks, clockGatesOf } from './gatingChecks.js';
import type { TimingGraph } from './timingGraph.js';

const ReachedBy = { ideal: 1, propagated: 2 } as const;

/** The pins that clocks reach through gates. It adds a check wherever a plain gate can stop a clock. */
export class ClockNetwork {
  /** By pin: the clocks that are defined on it, as indices. */
  readonly sources = new Map<PinId, number[]>();
  /** By generated clock with a propagated master: the pins by way of which the master may reach it. */
  readonly feeds = new Map<number, Set<PinId>>();
  /** The pins at which a plain gate can stop a clock. */
  readonly gateEnables = new Set<PinId>();
  private readonly reachedBy: Uint8Array;
  private readonly idealSlews = new Map<PinId, PerMinMaxEdge>();

  /** `cuts` are the pins at which loops are cut. */
  constructor(
    private readonly graph: TimingGraph,
    constraints: Constraints,
    cuts: Set<PinId>,
  ) {
    const { clocks } = constraints;
    const pinsOf = (names: string[]): PinId[] =>
      names.map((name) => graph.netlist.findPin(name)).filter((pin) => pin !== NONE);
    this.reachedBy = new Uint8Array(graph.netlist.pinCount);
    clocks.forEach((clock, index) => {
      for (const pin of pinsOf(clock.sources)) this.sources.set(pin, [...(this.sources.get(pin) ?? []), index]);
    });
    const propagatedPins = new Set(pinsOf(constraints.propagatedPins));
    const reached = new Set(clocks.flatMap((clock) => this.spread(clock, pinsOf(clock.sources), propagatedPins)));
    for (const output of reached) {
      const gates = this.mayGate(output) ? clockGatesOf(output, graph, this) : [];
      for (const { enable } of gates) this.gateEnables.add(graph.firstPinOf(output) + enable);
      if (gates.length > 0 && this.leadsToRegister(output)) addGatingChecks(output, gates, graph, constraints);
    }
    clocks.forEach(({ generated, sources }, index) => {
      if (!generated || !clocks.some(({ name, propagated }) => propagated && name === generated.master)) return;
      this.feeds.set(index, this.faninOf(pinsOf(sources), !generated.derivation?.combinational, cuts));
    });
  }

  contains(pin: PinId): boolean {
    return pin < this.reachedBy.length && this.reachedBy[pin] !== 0;
  }

  isOnlyIdeal(pin: PinId): boolean {
    return this.reachedBy[pin] === ReachedBy.ideal;
  }

  /** The worst of the ideal clocks that reach a pin; null if none does. */
  idealSlew(pin: PinId): PerMinMaxEdge | null {
    return this.idealSlews.get(pin) ?? null;
  }

  /** Returns the pins that the clock reaches. */
  private spread(clock: Clock, sources: PinId[], propagatedPins: Set<PinId>): PinId[] {
    const reached = this.reach(
      sources,
      () => true,
      (pin) => this.successors(pin),
    );
    // As in OpenSTA, an ideal clock's slew also passes a gate that a constant has shut.
    const ideal = this.reach(
      clock.propagated ? [] : sources,
      (pin) => !propagatedPins.has(pin),
      (pin) => [
        ...this.successors(pin),
        ...this.graph.idleFanout(pin).map((edge) => this.graph.firstPinOf(pin) + edge.to),
      ],
    );
    for (const pin of reached) this.reachedBy[pin] |= ideal.has(pin) ? ReachedBy.ideal : ReachedBy.propagated;
    for (const pin of ideal) {
      const other = this.idealSlews.get(pin);
      const worst = other?.map((slew, at) => SIGN[at] * Math.max(SIGN[at] * slew, SIGN[at] * clock.slew[at]));
      this.idealSlews.set(pin, (worst as PerMinMaxEdge | undefined) ?? clock.slew);
    }
    return [...reached];
  }

  private reach(sources: PinId[], admits: (pin: PinId) => boolean, successors: (pin: PinId) => PinId[]): Set<PinId> {
    const isOpen = (pin: PinId): boolean => this.graph.value[pin] === UNKNOWN && admits(pin);
    const reached = new Set(sources.filter(isOpen));
    for (const pin of reached)
      for (const next of successors(pin)) if (!this.sources.has(next) && isOpen(next)) reached.add(next);
    return reached;
  }

  private successors(pin: PinId): PinId[] {
    return this.graph.successors(pin, ({ passes }) => passes === 'all');
  }

  private faninOf(pins: PinId[], throughRegisters: boolean, cuts: Set<PinId>): Set<PinId> {
    const { graph } = this;
    const fanin = new Set(pins);
    const add = (pin: PinId): unknown => cuts.has(pin) || fanin.add(pin);
    for (const pin of fanin) {
      graph.forEachSource(pin, add);
      for (const { from, role, passes } of graph.fanin(pin))
        if (passes === 'all' || (role === 'launch' && throughRegisters)) add(graph.firstPinOf(pin) + from);
    }
    return fanin;
  }

  /** As in OpenSTA, a gate on whose output a clock is defined does not count. */
  private mayGate(output: PinId): boolean {
    const { graph } = this;
    if (graph.fanin(output).length < 2 || this.sources.has(output)) return false;
    return graph.netlist.cellOf(graph.netlist.pinOwner[output]).storage === null;
  }

  /** Whatever the constants on the way. */
  private leadsToRegister(output: PinId): boolean {
    const { netlist } = this.graph;
    const seen = new Set([output]);
    for (const pin of seen) {
      if (isRegisterClock(netlist, pin)) return true;
      if (!this.graph.leaves(pin)) continue;
      if (netlist.canDrive(pin) && netlist.pinNet[pin] !== NONE)
        for (const next of netlist.pinsOf(netlist.pinNet[pin])) seen.add(next);
      if (netlist.isPort(pin)) continue;
      const first = this.graph.firstPinOf(pin);
      for (const { from, to, kind } of netlist.cellOf(netlist.pinOwner[pin]).late.arcs)
        if (
          first + from === pin &&
          kind === 'combinational' &&
          !isLatchData(netlist.cellOf(netlist.pinOwner[pin]), from)
        )
          seen.add(first + to);
    }
    return false;
  }
}
