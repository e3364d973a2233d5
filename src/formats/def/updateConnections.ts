import type { Design } from '../../design/design.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import { SupplyChooser } from '../../design/supplyChooser.js';
import { defSupplies, supplyLists } from './defSupplies.js';
import type { DefConnection, Outline } from './keptText.js';

/** The netlist's pin for a connection; NONE for a supply pin, a pattern, or what is gone. */
export function pinOfConnection(connection: DefConnection, netlist: Netlist): PinId {
  if ('pattern' in connection) return connection.pattern === 'PIN' ? netlist.findPort(connection.pin) : NONE;
  const instance = netlist.findInstance(connection.instance);
  return instance === NONE ? NONE : netlist.findInstancePin(instance, connection.pin);
}

/**
 * Brings an outline's connection lists up to date with the netlist. Those that no longer hold go. A supply pin of an
 * added cell that no pattern covers is listed with the net that its neighbours are on.
 */
export function updateConnections(outline: Outline, design: Design): void {
  const { netlist } = design;
  const holds = (connection: DefConnection, net: string): boolean => {
    const pin = pinOfConnection(connection, netlist);
    if (pin !== NONE) return netlist.pinNet[pin] !== NONE && netlist.pinNet[pin] === netlist.findNet(net);
    if ('pattern' in connection) return true;
    const instance = netlist.findInstance(connection.instance);
    return (
      instance !== NONE &&
      instance < outline.instanceCount &&
      netlist.cellOf(instance).supplyPins.includes(connection.pin)
    );
  };
  for (const net of outline.specialNets)
    net.connections = net.connections.filter((connection) => holds(connection, net.name));
  for (const net of outline.supplyConnections) net[1] = net[1].filter((connection) => holds(connection, net[0]));
  outline.mustJoins = outline.mustJoins.filter((connection) => pinOfConnection(connection, netlist) !== NONE);

  const given = defSupplies(outline, netlist);
  const [chooser, lists] = [new SupplyChooser(design, given), new Map(supplyLists(outline).reverse())];
  for (let instance = outline.instanceCount; instance < netlist.instanceCount; instance++) {
    if (netlist.instanceCell[instance] === NONE) continue;
    for (const [pin, net] of chooser.hookupsOf(instance))
      if (given.netOf(instance, pin) === undefined)
        lists.get(net)!.push({ instance: netlist.instanceNames[instance], pin });
  }
}
