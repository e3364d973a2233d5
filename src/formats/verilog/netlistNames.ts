import { Netlist, NONE, type NetId, type Port } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { splitBusBit } from './cellPorts.js';

function busBitOf({ name, declared }: Port): { bus: string; index: number } | null {
  return declared === 'scalar' ? null : splitBusBit(name);
}

export interface PortBus {
  name: string;
  direction: Port['direction'];
  left: number;
  right: number;
}

/** The names that the exported Verilog and SPEF agree on. In Verilog, a net with a port is named after it. */
export class NetlistNames {
  /** Ports that are declared together: all the bits of a range, with one direction. */
  readonly buses = new Map<string, PortBus>();
  private readonly renamed = new Map<NetId, string>();

  constructor(private readonly netlist: Netlist) {
    const busBits = netlist.ports.flatMap((port) => {
      const bit = busBitOf(port);
      return bit ? { ...port, ...bit } : [];
    });
    for (const [name, bits] of groupBy(busBits, ({ bus }) => bus)) {
      const { index: high, direction, declared } = bits.sort((a, b) => b.index - a.index)[0];
      const isWhole = bits.every((bit, at) => bit.index === high - at && bit.direction === direction);
      const isFree = netlist.findPort(name) === NONE && netlist.findInstance(name) === NONE;
      const low = high - bits.length + 1;
      const [left, right] = declared === 'ascending' ? [low, high] : [high, low];
      if (isWhole && isFree) this.buses.set(name, { name, direction, left, right });
    }
    const rank = ({ name, direction, pin }: Port): number =>
      (direction === 'input' ? 0 : 2) + (netlist.netNames[netlist.pinNet[pin]] === name ? 0 : 1);
    for (const { name, pin } of netlist.ports.toSorted((a, b) => rank(b) - rank(a)))
      this.renamed.set(netlist.pinNet[pin], name);
  }

  net(net: NetId): string {
    const name = this.netlist.netNames[net];
    return this.renamed.get(net) ?? (this.isTaken(name) ? this.unused(name) : name);
  }

  /** Whether the net is declared by its port. */
  hasPort(net: NetId): boolean {
    return this.renamed.has(net);
  }

  /** Null for any other name, even one that ends in brackets. */
  asBusBit(name: string): { bus: string; index: number } | null {
    const pin = name.endsWith(']') ? this.netlist.findPort(name) : NONE;
    const bit = pin === NONE ? null : busBitOf(this.netlist.portOf(pin));
    return bit && this.buses.has(bit.bus) ? bit : null;
  }

  unused(wanted: string): string {
    let name = wanted;
    while (this.isTaken(name) || this.netlist.findNet(name) !== NONE) name += '_';
    return name;
  }

  private isTaken(name: string): boolean {
    return this.netlist.findPort(name) !== NONE || this.netlist.findInstance(name) !== NONE || this.buses.has(name);
  }
}
