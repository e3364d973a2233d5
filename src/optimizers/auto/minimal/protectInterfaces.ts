import { repeaterOf } from '../../../design/cellClasses.js';
import { isDiode } from '../../../design/library.js';
import { NONE, type NetId, type PinId } from '../../../design/netlist.js';
import type { Workspace } from '../../workspace.js';

/** Keeps the clock tree, and each buffer that alone stands between a port and the design, with its net to the port. */
export function protectInterfaces(work: Workspace): void {
  const { rules, timer, netlist } = work;
  for (const driver of timer.graph.driversInOrder())
    if (!netlist.isPort(driver) && rules.isClock(driver))
      rules.keep(netlist.pinOwner[driver], 'it is part of the clock tree');

  const given = work.original.netlist;
  const cellPinsOn = (net: NetId): PinId[] =>
    given.pinsOf(net).filter((pin) => !given.isPort(pin) && !isDiode(given.cellOf(given.pinOwner[pin])));
  for (const { name, pin } of given.ports) {
    const net = given.pinNet[pin];
    const pins = net === NONE ? [] : cellPinsOn(net);
    if (pins.length !== 1 || repeaterOf(given.cellOf(given.pinOwner[pins[0]]))?.inverting !== false) continue;
    rules.keep(given.pinOwner[pins[0]], `it is the buffer of the port ${name}`);
    if (rules.reasonToSkip(net) === null) rules.setReasonToSkip(net, 'portBuffer');
  }
}
