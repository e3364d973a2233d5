import type { Limit } from '../design/constraints.js';
import type { CellPin } from '../design/library.js';
import { EARLY, LATE } from '../design/minMax.js';
import { NONE, type Netlist, type PinId } from '../design/netlist.js';
import { drivingPin } from './delay/portModels.js';
import type { Timer } from './timer.js';

/** The tightest limits on each pin, from its library and from the constraints; Infinity where there is none. */
export class Limits {
  private readonly netlist: Netlist;
  private readonly wholeDesign: Record<Limit['kind'], number> = {
    slew: Infinity,
    capacitance: Infinity,
    fanout: Infinity,
  };
  private readonly byPin: Record<Limit['kind'], Map<PinId, number>> = {
    slew: new Map(),
    capacitance: new Map(),
    fanout: new Map(),
  };

  private readonly slewByClock: Map<string, number>;

  constructor(private readonly timer: Timer) {
    const { netlist, constraints } = timer.design;
    this.netlist = netlist;
    this.slewByClock = new Map(constraints.clockSlewLimits.map(({ name, value }) => [name, value]));
    for (const { kind, pin, value } of constraints.limits) {
      if (pin === null) this.wholeDesign[kind] = value;
      else this.byPin[kind].set(netlist.findPin(pin), value);
    }
    for (const { port, drivingCell } of constraints.ports) {
      for (const cell of drivingCell.slice(LATE, EARLY)) {
        const output = cell && drivingPin(cell, netlist);
        if (output) this.tightenTo(netlist.findPort(port), output.cell.pins[output.pin]);
      }
    }
  }

  /** ps. */
  slew(pin: PinId): number {
    const own = this.netlist.isPort(pin) ? null : this.netlist.cellPinOf(pin).maxSlew;
    return Math.min(own ?? Infinity, this.constrained('slew', pin));
  }

  /** fF, on a driver's whole load. */
  capacitance(pin: PinId): number {
    const own = this.netlist.isPort(pin) ? null : this.netlist.cellPinOf(pin).maxCapacitance;
    return Math.min(own ?? Infinity, this.constrained('capacitance', pin));
  }

  /** On the sum of the fanout loads of a driver's sinks. */
  fanout(pin: PinId): number {
    const own = this.netlist.isPort(pin) ? null : this.netlist.cellPinOf(pin).maxFanout;
    return Math.min(own ?? Infinity, this.constrained('fanout', pin));
  }

  /** What the constraints alone allow; NONE asks for a pin that is yet to be added. */
  constrained(kind: Limit['kind'], pin: PinId = NONE): number {
    const byPin = this.byPin[kind];
    const own = pin === NONE || byPin.size === 0 ? Infinity : (byPin.get(pin) ?? Infinity);
    const byClock = kind === 'slew' && this.slewByClock.size > 0 ? this.slewOfClocksAt(pin) : Infinity;
    return Math.min(this.wholeDesign[kind], own, byClock);
  }

  /** A pin that is yet to be added may lie on any clock's paths. */
  private slewOfClocksAt(pin: PinId): number {
    const clocks = pin === NONE ? [...this.slewByClock.keys()] : this.timer.clocksAt(pin);
    return Math.min(...clocks.map((name) => this.slewByClock.get(name) ?? Infinity));
  }

  /** A port has the limits of the cell that drives it. */
  private tightenTo(port: PinId, { maxSlew, maxCapacitance, maxFanout }: CellPin): void {
    const limits = { slew: maxSlew, capacitance: maxCapacitance, fanout: maxFanout };
    for (const [kind, value] of Object.entries(limits) as [Limit['kind'], number | null][])
      if (value !== null) this.byPin[kind].set(port, Math.min(value, this.byPin[kind].get(port) ?? Infinity));
  }
}
