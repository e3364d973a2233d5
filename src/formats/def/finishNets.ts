import { NetUse, NONE, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import type { DefContext } from './defContext.js';

/** What can only be settled once all sections are read. */
export function finishNets(context: DefContext): void {
  const { words, design, outline, supplyLevels, listedNets, unroutedNets } = context;
  const { netlist } = design;
  connectUnlistedPorts(context);
  for (const port of context.undirectedPorts) inferDirection(port, context);
  for (const [name, level] of supplyLevels) {
    const net = netlist.findNet(name);
    if (net !== NONE) netlist.netUse[net] = netlist.netFirstPin[net] === NONE ? NetUse.supply : level;
  }
  for (const special of outline.specialNets) {
    const net = netlist.findNet(special.name);
    special.isModelled = net !== NONE;
    special.isInNets = listedNets[net] ?? false;
    // Special wiring is drawn on purpose, and no router would repair it after a change.
    if (net !== NONE && netlist.netUse[net] === NetUse.signal) design.constraints.dontTouchNets.push(special.name);
  }
  if (unroutedNets.length > 0) {
    const example = excerpt(netlist.netNames[unroutedNets[0]]);
    words.warnOfFile(
      'WIRING_NOT_A_TREE',
      `the wiring of ${unroutedNets.length} of the nets, such as ${example}, is no tree that reaches all pins; without parasitics they are estimated`,
    );
  }
}

/** A pin's own `+ NET` connects it too. A net that NETS lacks is made only where it joins several ports. */
function connectUnlistedPorts({ words, design: { netlist }, outline }: DefContext): void {
  const waiting = new Map<string, Set<PinId>>();
  for (const { port, net } of outline.pins) {
    const pin = port === null ? NONE : netlist.findPort(port);
    if (pin === NONE || netlist.pinNet[pin] !== NONE) continue;
    const name = words.naming.canonical(net);
    waiting.set(name, (waiting.get(name) ?? new Set<PinId>()).add(pin));
  }
  for (const [name, pins] of waiting) {
    if (netlist.findNet(name) === NONE && pins.size > 1) netlist.addNet(name);
    for (const pin of pins) netlist.connect(pin, netlist.findNet(name));
  }
}

function inferDirection(pin: PinId, { words, design: { netlist } }: DefContext): void {
  const net = netlist.pinNet[pin];
  const port = netlist.portOf(pin);
  const isDriven = net !== NONE && netlist.pinsOf(net).some((other) => other !== pin && netlist.canDrive(other));
  port.direction = isDriven ? 'output' : 'input';
  words.warnOfFile('NO_DIRECTION', `pin ${excerpt(port.name)} has no direction, and is taken as an ${port.direction}`);
}
