import { MIN_MAX_EDGES, FALL, RISE } from '../design/minMax.js';
import { NONE, type NetId, type PinId } from '../design/netlist.js';
import { idealNets } from './idealNets.js';
import { Limits } from './limits.js';
import type { Timer } from './timer.js';

/** Pins over their limit. */
export interface ViolationCounts {
  slew: number;
  capacitance: number;
  fanout: number;
}

/** A pin's figure and its limit: in ps, fF or fanout loads. */
export interface Violation {
  pin: PinId;
  check: keyof ViolationCounts;
  value: number;
  limit: number;
}

/** Checks slew, load and fanout limits, but not on constants, disabled pins, ideal clocks and ideal networks. */
export class Violations {
  readonly limits: Limits;
  private readonly ideal: Set<NetId>;

  constructor(private readonly timer: Timer) {
    this.limits = new Limits(timer);
    this.ideal = idealNets(timer);
  }

  count(nets?: Iterable<NetId>): ViolationCounts {
    const counts = { slew: 0, capacitance: 0, fanout: 0 };
    for (const { check } of this.list(nets)) counts[check]++;
    return counts;
  }

  /** On these nets, or on all. */
  list(nets: Iterable<NetId> = this.timer.design.netlist.netNames.keys()): Violation[] {
    const found: Violation[] = [];
    for (const net of nets) this.addNet(net, found);
    return found;
  }

  brokenNets(): NetId[] {
    return [...new Set(this.list().map(({ pin }) => this.timer.design.netlist.pinNet[pin]))];
  }

  private addNet(net: NetId, found: Violation[]): void {
    const { timer, limits } = this;
    const { netlist } = timer.design;
    const { delays, graph, loads } = timer.analysis;
    const drivers = graph.driversOf(net);
    if (drivers.every((driver) => timer.graph.isConstant(driver)) || this.ideal.has(net)) return;
    const check = (pin: PinId, kind: Violation['check'], value: number): void => {
      const limit = limits[kind](pin);
      if (value > limit && !this.isExempt(pin)) found.push({ pin, check: kind, value, limit });
    };
    let fanout = 0;
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
      const slew = Math.max(delays.slew[pin * MIN_MAX_EDGES + RISE], delays.slew[pin * MIN_MAX_EDGES + FALL]);
      check(pin, 'slew', slew);
      if (!graph.drives[pin] && !netlist.isPort(pin)) fanout += netlist.cellPinOf(pin).fanoutLoad;
    }
    for (const driver of drivers) {
      check(driver, 'capacitance', Math.max(loads.total(driver, RISE), loads.total(driver, FALL)));
      check(driver, 'fanout', fanout);
    }
  }

  private isExempt(pin: PinId): boolean {
    const { graph, context } = this.timer.analysis;
    const carrier = this.timer.graph.isConstant(pin) ? graph.sourceOf(pin) : pin;
    return graph.disabledPins.has(pin) || (carrier >= 0 && context.clocks.idealSlew(carrier) !== null);
  }
}
