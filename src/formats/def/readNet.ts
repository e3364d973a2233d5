import { NetUse, NONE, type NetId, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import type { ConnectionReader } from './connectionReader.js';
import type { DefContext } from './defContext.js';
import { PLUS } from './defReader.js';
import { keepItem, keptItem, USUAL_NET_OPTIONS, type DefConnection } from './keptText.js';
import { readWiring, type Wiring } from './readWiring.js';
import { routeOfWiring } from './routeOfWiring.js';

const WIRING_OPTIONS = new Set(['ROUTED', 'FIXED', 'COVER', 'NOSHIELD']);

/** One item of NETS. */
export function readNet(context: DefContext, connections: ConnectionReader): void {
  const { words, design, outline } = context;
  const spelling = words.word(false);
  connections.read();
  if (spelling === 'MUSTJOIN') {
    for (const connection of connections.others.concat(namedPins(connections.pins, context)))
      outline.mustJoins.push(connection);
    return words.skipStatement();
  }
  const net = listNet(spelling, context);
  const name = design.netlist.netNames[net];
  connectAll(connections.pins, net, context);
  if (connections.others.length > 0) outline.supplyConnections.push([name, connections.others]);
  let options = '';
  let wiringText = '';
  let wiring: Wiring | undefined;
  while (words.accept(PLUS)) {
    const keyword = words.keyword();
    if (keyword === 'USE') {
      options += ` + USE ${readUse(name, context)}`;
    } else if (keyword === 'NONDEFAULTRULE') {
      design.wireRuleOf.set(name, words.word());
    } else if (WIRING_OPTIONS.has(keyword) || keyword === 'SUBNET' || keyword === 'VPIN') {
      const paths = (wiring ??= { segments: [], isUnderstood: true });
      wiringText += words.keepOption(keyword, () => WIRING_OPTIONS.has(keyword) && readWiring(paths, context));
    } else {
      options += words.keepOption(keyword);
    }
  }
  words.endStatement();
  keepItem(design.verbatim.nets, name, {
    spelling: words.naming.unusual(spelling, name, true),
    options: options === USUAL_NET_OPTIONS ? '' : options,
  });
  if (!wiring) return;
  design.verbatim.wiring.set(name, wiringText);
  const route = routeOfWiring(wiring, net, context);
  if (route) design.routes.set(net, route);
  else if (design.netlist.pinsOf(net).length > 1) context.unroutedNets.push(net);
}

/** One item of SPECIALNETS. It joins the netlist only if it reaches a signal pin. */
export function readSpecialNet(context: DefContext, connections: ConnectionReader): void {
  const { words, design, outline } = context;
  const { netlist } = design;
  const spelling = words.word(false);
  const name = words.naming.canonical(spelling);
  connections.read();
  if (connections.pins.length > 0) {
    const known = netlist.findNet(name);
    connectAll(connections.pins, known === NONE ? netlist.addNet(name) : known, context);
  }
  words.scanner.startRecording();
  words.skipStatement();
  const options = words.scanner.stopRecording().slice(0, -1);
  const use = /\+\s*USE\s+(POWER|GROUND)\b/i.exec(options)?.[1];
  if (use) noteSupply(name, use.toUpperCase(), context);
  design.verbatim.passages.set(`special ${outline.specialNets.length}`, options);
  const all = connections.others.concat(namedPins(connections.pins, context));
  outline.specialNets.push({ name, spelling, connections: all, isModelled: false, isInNets: false });
}

function listNet(spelling: string, { words, design: { netlist, verbatim }, listedNets }: DefContext): NetId {
  let name = words.naming.canonical(spelling);
  let net = netlist.findNet(name);
  if (net !== NONE && listedNets[net]) {
    const other = keptItem(verbatim.nets, name).spelling || words.naming.spell(name, true);
    if (other === spelling) throw words.fault('DUPLICATE_NAME', `there are two nets named ${excerpt(name)}`);
    // Such as the scalar `a\[0\]` and the bit `a[0]`.
    while (netlist.findNet(name) !== NONE) name += '_';
    words.warn(
      'NAME_COLLISION',
      `nets ${excerpt(other)} and ${excerpt(spelling)} differ only in escapes; outside DEF, the second is called ${excerpt(name)}`,
    );
    net = NONE;
  }
  if (net === NONE) net = netlist.addNet(name);
  listedNets[net] = true;
  return net;
}

function connectAll(pins: PinId[], net: NetId, { words, design: { netlist } }: DefContext): void {
  for (const pin of pins) {
    const old = netlist.pinNet[pin];
    if (old === NONE) netlist.connect(pin, net);
    else if (old !== net) {
      const nets = `${excerpt(netlist.netNames[old])} and ${excerpt(netlist.netNames[net])}`;
      throw words.fault('PIN_ON_TWO_NETS', `pin ${excerpt(netlist.pinName(pin))} is on both ${nets}`);
    }
  }
}

function readUse(net: string, context: DefContext): string {
  const use = context.words.keyword();
  if (use === 'POWER' || use === 'GROUND') noteSupply(net, use, context);
  return use;
}

function noteSupply(net: string, use: string, { supplyLevels }: DefContext): void {
  supplyLevels.set(net, use === 'POWER' ? NetUse.one : NetUse.zero);
}

function namedPins(pins: PinId[], { design: { netlist } }: DefContext): DefConnection[] {
  return pins.map((pin) =>
    netlist.isPort(pin)
      ? { pattern: 'PIN', pin: netlist.portOf(pin).name }
      : { instance: netlist.instanceNames[netlist.pinOwner[pin]], pin: netlist.cellPinOf(pin).name },
  );
}
