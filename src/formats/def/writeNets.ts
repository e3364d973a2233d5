import type { Design } from '../../design/design.js';
import { NetUse, NONE, type NetId, type Netlist } from '../../design/netlist.js';
import type { DefNames } from './defNames.js';
import { keptItem, USUAL_NET_OPTIONS, type DefConnection, type Outline } from './keptText.js';
import { pinOfConnection } from './updateConnections.js';
import { writeSection } from './writeSection.js';

const CONNECTIONS_IN_A_LINE = 8;

export function writeNets(
  { netlist, verbatim, wireRuleOf }: Design,
  outline: Outline,
  names: DefNames,
): Iterable<string> {
  const supplies = new Map(outline.supplyConnections);
  const furtherPins = new Map<string, DefConnection[]>();
  for (const { spelling, port } of outline.pins) {
    const pin = names.naming.canonical(spelling);
    if (port !== null && port !== pin)
      furtherPins.set(port, [...(furtherPins.get(port) ?? []), { pattern: 'PIN', pin }]);
  }
  const special = whollySpecialNets(outline, netlist);
  const nets = [...netlist.netNames.keys()].filter((net) => !netlist.netRemoved[net] && !special.has(net));
  return writeSection<NetId | DefConnection>('NETS', [...nets, ...outline.mustJoins], (net) => {
    if (typeof net !== 'number') return `MUSTJOIN ${names.connection(net)}`;
    const name = netlist.netNames[net];
    const pins = netlist.pinsOf(net);
    const further = pins.flatMap((pin) => (netlist.isPort(pin) && furtherPins.get(netlist.portOf(pin).name)) || []);
    const others = further.concat(supplies.get(name) ?? []).map((connection) => names.connection(connection));
    const rule = wireRuleOf.has(name) ? ` + NONDEFAULTRULE ${wireRuleOf.get(name)}` : '';
    const options = (keptItem(verbatim.nets, name).options || useOption(netlist.netUse[net])) + rule;
    const wiring = verbatim.wiring.get(name);
    return `${names.net(name)}${listText(pins.map((pin) => names.pin(pin)).concat(others))}${options}${wiring ? `\n     ${wiring}` : ''}`;
  });
}

export function writeSpecialNets({ netlist, verbatim }: Design, outline: Outline, names: DefNames): Iterable<string> {
  const present = [...outline.specialNets.entries()].filter(
    ([, net]) => !net.isModelled || netlist.findNet(net.name) !== NONE,
  );
  return writeSection('SPECIALNETS', present, ([index, { spelling, connections }]) => {
    const options = verbatim.passages.get(`special ${index}`) ?? '';
    const list = listText(connections.map((connection) => names.connection(connection)));
    return `${names.bare(spelling)}${list} ${options.replace(/ $/, '')}`;
  });
}

/** Those that were not in NETS, and that have no pin beyond what SPECIALNETS lists. */
function whollySpecialNets({ specialNets }: Outline, netlist: Netlist): Set<NetId> {
  const listed = new Set(
    specialNets.flatMap(({ connections }) => connections.map((one) => pinOfConnection(one, netlist))),
  );
  const nets = specialNets.filter(({ isInNets }) => !isInNets).map(({ name }) => netlist.findNet(name));
  return new Set(
    nets.filter((net) => net !== NONE && netlist.pinsOf(net).every((pin) => listed.has(pin) || netlist.isPort(pin))),
  );
}

function useOption(use: number): string {
  return use === NetUse.signal ? USUAL_NET_OPTIONS : use === NetUse.zero ? ' + USE GROUND' : ' + USE POWER';
}

function listText(connections: string[]): string {
  return connections
    .map((text, index) => (index > 0 && index % CONNECTIONS_IN_A_LINE === 0 ? `\n      ${text}` : ` ${text}`))
    .join('');
}
