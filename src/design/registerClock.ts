import type { Netlist, PinId } from './netlist.js';

/** Whether an edge on this pin launches paths. */
export function isRegisterClock(netlist: Netlist, pin: PinId): boolean {
  if (netlist.isPort(pin)) return false;
  const instance = netlist.pinOwner[pin];
  const index = pin - netlist.instanceFirstPin[instance];
  return netlist.cellOf(instance).late.arcs.some(({ from, kind }) => from === index && kind.endsWith('Edge'));
}
