import { repeaterOf, type Repeater } from './cellClasses.js';
import { NetUse, NONE, type NetId, type Netlist, type PinId } from './netlist.js';

const UNSEEN = -1;

/**
 * What each net carries, seen through buffers and inverters. A signal is twice a number for its source, plus 1 if it
 * is inverted. Copies of a netlist with the same ids number their sources alike.
 */
export class SignalSources {
  readonly repeaters: (Repeater | null)[];
  private readonly signals: Float64Array;

  constructor(private readonly netlist: Netlist) {
    this.repeaters = netlist.library.cells.map(repeaterOf);
    this.signals = new Float64Array(netlist.netCount).fill(UNSEEN);
  }

  /** NONE for a pin without a net. */
  at(pin: PinId): number {
    const { netlist, signals } = this;
    const chain: { net: NetId; inverting: boolean }[] = [];
    let net = netlist.pinNet[pin];
    while (net !== NONE && signals[net] === UNSEEN) {
      const drivers = this.driversOf(net);
      const outputs = drivers.filter((driver) => !netlist.isPort(driver));
      // This stands if the net is a source, and ends the walk round a ring of repeaters.
      signals[net] =
        drivers.length > 0 && netlist.netUse[net] === NetUse.signal ? 4 * Math.min(...drivers) : 4 * net + 2;
      const instance = outputs.length === 1 ? netlist.pinOwner[outputs[0]] : NONE;
      const repeater = instance === NONE ? null : this.repeaters[netlist.instanceCell[instance]];
      const input = repeater ? netlist.pinNet[netlist.instanceFirstPin[instance] + repeater.input] : NONE;
      if (!repeater || input === NONE) break;
      chain.push({ net, inverting: repeater.inverting });
      net = input;
    }
    let signal = net === NONE ? NONE : signals[net];
    for (const link of chain.reverse()) signal = signals[link.net] = link.inverting ? signal ^ 1 : signal;
    return signal;
  }

  driversOf(net: NetId): PinId[] {
    const { netlist } = this;
    const drivers: PinId[] = [];
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
      if (netlist.canDrive(pin)) drivers.push(pin);
    }
    return drivers;
  }
}
