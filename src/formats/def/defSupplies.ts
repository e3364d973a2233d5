import type { Netlist } from '../../design/netlist.js';
import type { GivenSupplies } from '../../design/supplyChooser.js';
import { globMatcher } from '../../util/glob.js';
import { Naming } from '../lef/naming.js';
import type { DefConnection, Outline } from './keptText.js';

/** By net name: the lists that may name supply pins. */
export function supplyLists({ specialNets, supplyConnections }: Outline): [string, DefConnection[]][] {
  return [...specialNets.map((net): [string, DefConnection[]] => [net.name, net.connections]), ...supplyConnections];
}

/** A pattern covers the cells that were added since, too. */
export function defSupplies(outline: Outline, netlist: Netlist): GivenSupplies {
  const naming = new Naming(outline.divider, outline.busBits);
  const supplyPins = new Set(netlist.library.cells.flatMap((cell) => cell.supplyPins));
  const byPin = new Map<string, { named: Map<string, string>; patterns: [(name: string) => boolean, string][] }>();
  for (const [net, connections] of supplyLists(outline)) {
    for (const connection of connections) {
      if (!supplyPins.has(connection.pin) || ('pattern' in connection && connection.pattern === 'PIN')) continue;
      if (!byPin.has(connection.pin)) byPin.set(connection.pin, { named: new Map(), patterns: [] });
      const { named, patterns } = byPin.get(connection.pin)!;
      if ('instance' in connection) named.set(connection.instance, net);
      else patterns.push([globMatcher(naming.canonical(connection.pattern)), net]);
    }
  }
  return {
    pins: [...byPin.keys()],
    netOf(instance, pin) {
      if (!netlist.cellOf(instance).supplyPins.includes(pin)) return undefined;
      const [name, { named, patterns }] = [netlist.instanceNames[instance], byPin.get(pin)!];
      const listed = instance < outline.instanceCount ? named.get(name) : undefined;
      return listed ?? patterns.findLast(([matches]) => matches(name))?.[1];
    },
  };
}
