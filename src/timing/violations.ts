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
    for (const net of nets ?? this.timer.design.netlist.netNames.keys()) this.addNet(net, counts);
    return counts;
  }

  brokenNets(): NetId[] {
    const counts = { slew: 0, capacitance: 0, fanout: 0 };
    return [...this.timer.design.netlist.netNames.keys()].filter((net) => {
      counts.slew = counts.capacitance = counts.fanout = 0;
      this.addNet(net, counts);
      return counts.slew + counts.capacitance + counts.fanout > 0;
    });
  }

  private addNet(net: NetId, counts: ViolationCounts): void {
    const { timer, limits } = this;
    const { netlist } = timer.design;
    const { delays, graph, loads } = timer.analysis;
    const drivers = graph.driversOf(net);
    if (drivers.every((driver) => timer.graph.isConstant(driver)) || this.ideal.has(net)) return;
    let fanout = 0;
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
      const slew = Math.max(delays.slew[pin * MIN_MAX_EDGES + RISE], delays.slew[pin * MIN_MAX_EDGES + FALL]);
      if (slew > limits.slew(pin) && !this.isExempt(pin)) counts.slew++;
      if (!graph.drives[pin] && !netlist.isPort(pin)) fanout += netlist.cellPinOf(pin).fanoutLoad;
    }
    for (const driver of drivers) {
      if (this.isExempt(driver)) continue;
      if (Math.max(loads.total(driver, RISE), loads.total(driver, FALL)) > limits.capacitance(driver))
        counts.capacitance++;
      if (fanout > limits.fanout(driver)) counts.fanout++;
    }
  }

  private isExempt(pin: PinId): boolean {
    const { graph, context } = this.timer.analysis;
    const carrier = this.timer.graph.isConstant(pin) ? graph.sourceOf(pin) : pin;
    return graph.disabledPins.has(pin) || (carrier >= 0 && context.clocks.idealSlew(carrier) !== null);
  }
}
