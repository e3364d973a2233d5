import { NONE, type Netlist } from '../../design/netlist.js';
import { splitBusBit } from './cellPorts.js';
import type { VerilogModule } from './verilogModule.js';

/** Notes what the ports' names alone do not tell of their declarations. */
export function markPorts(netlist: Netlist, top: VerilogModule): void {
  for (const name of top.portNames) {
    const bus = top.buses.get(name);
    const declared = bus ? bus.left < bus.right && 'ascending' : splitBusBit(name) && 'scalar';
    if (declared)
      for (const bit of top.bitsOf(name)) netlist.portOf(netlist.findPort(top.bitNames[bit])).declared = declared;
  }
}

/** Version 0.1.0 stored no more of a bus's direction than the order of its bits. */
export function markAscendingByOrder(netlist: Netlist): void {
  for (const port of netlist.ports) {
    const bit = splitBusBit(port.name);
    const next = bit ? netlist.findPort(`${bit.bus}[${bit.index + 1}]`) : NONE;
    if (next === port.pin + 1) port.declared = netlist.portOf(next).declared = 'ascending';
  }
}
