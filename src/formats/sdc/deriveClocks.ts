import type { Clock, Constraints, Derivation } from '../../design/constraints.js';
import { FALL, RISE, type PerEdge } from '../../design/minMax.js';
import { NONE, type Netlist } from '../../design/netlist.js';

/**
 * Works out each generated clock from its master as that is now, so the order of their definitions does not matter.
 * Returns those that have no master.
 */
export function deriveClocks({ clocks }: Constraints, netlist: Netlist): Clock[] {
  const masters = new Map<Clock, Clock | undefined>();
  for (const clock of clocks) {
    const { master, derivation } = clock.generated ?? {};
    if (!derivation) continue;
    const named = derivation.isMasterNamed ? clocks.find(({ name }) => name === master) : undefined;
    masters.set(clock, named ?? clockReaching(derivation.source, clock, clocks, netlist));
  }
  for (let waiting = Infinity; masters.size < waiting;) {
    waiting = masters.size;
    for (const [clock, master] of masters) {
      if (!master || masters.has(master)) continue;
      follow(clock, master, clock.generated!.derivation!);
      masters.delete(clock);
    }
  }
  return [...masters.keys()];
}

function follow(clock: Clock, master: Clock, derivation: Derivation): void {
  const [rise, fall, nextRise] = edgeTimes(derivation, master);
  const period = nextRise - rise;
  const wholeCycle = rise >= period ? period : 0;
  clock.period = period;
  clock.waveform = derivation.invert ? [fall - wholeCycle, nextRise - wholeCycle] : [rise, fall];
  clock.generated = { master: master.name, masterEdges: causingEdges(derivation), derivation };
}

/** The times of a rise, a fall and the next rise. */
function edgeTimes({ divideBy, multiplyBy, dutyCycle, ...rest }: Derivation, { period, waveform }: Clock): number[] {
  if (rest.edges) {
    return rest.edges.map(
      (edge, at) => waveform[(edge - 1) % 2] + Math.floor((edge - 1) / 2) * period + (rest.edgeShifts[at] ?? 0),
    );
  }
  const scale = (divideBy ?? 1) / (multiplyBy ?? 1);
  // A counter of two states switches on the master's rise alone.
  if (scale > 1 && Number.isInteger(Math.log2(scale)))
    return [0, 0.5, 1].map((share) => waveform[RISE] + share * scale * period);
  const rise = scale * waveform[RISE];
  const fall = dutyCycle === null ? scale * waveform[FALL] : rise + (scale * period * dutyCycle) / 100;
  return [rise, fall, rise + scale * period];
}

function causingEdges({ edges, combinational, invert }: Derivation): PerEdge<number | null> {
  if (edges) return [(edges[0] - 1) % 2, (edges[1] - 1) % 2];
  return !combinational ? [null, null] : invert ? [FALL, RISE] : [RISE, FALL];
}

/** The nearest other clock upstream of the pins, through gates and registers. */
function clockReaching(source: string[], own: Clock, clocks: Clock[], netlist: Netlist): Clock | undefined {
  const pins = new Set(source.map((name) => netlist.findPin(name)).filter((pin) => pin !== NONE));
  for (const pin of pins) {
    const name = netlist.pinName(pin);
    const clock = clocks.find((each) => each !== own && each.sources.includes(name));
    if (clock) return clock;
    if (!netlist.canDrive(pin) && netlist.pinNet[pin] !== NONE) {
      for (const other of netlist.pinsOf(netlist.pinNet[pin])) if (netlist.canDrive(other)) pins.add(other);
    } else if (!netlist.isPort(pin)) {
      const first = netlist.instanceFirstPin[netlist.pinOwner[pin]];
      for (const { from, to } of netlist.cellOf(netlist.pinOwner[pin]).late.arcs)
        if (first + to === pin) pins.add(first + from);
    }
  }
  return undefined;
}
