import { NONE, type Netlist, type Port } from '../../design/netlist.js';
import { splitBusBit } from './cellPorts.js';
import type { VerilogModule } from './verilogModule.js';

/** What the names of a port's bits do not tell of its declaration. */
export function declaredAs(module: VerilogModule, port: string): Port['declared'] {
  const bus = module.buses.get(port);
  if (bus) return bus.left < bus.right ? 'ascending' : undefined;
  return splitBusBit(port) ? 'scalar' : undefined;
}

export function markPorts(netlist: Netlist, top: VerilogModule): void {
  for (const name of top.portNames) {
    const declared = declaredAs(top, name);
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
