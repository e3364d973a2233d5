import type { Design } from '../../design/design.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import type { Parasitics } from '../../design/wires.js';
import { splitBusBit } from '../verilog/cellPorts.js';
import { escape, namesOfVerilog, type SpefNames } from './spefNames.js';

const LETTERS = { input: 'I', output: 'O', inout: 'B', internal: 'O' };

/** The design's wires, in pieces. A net without parasitics is left out. */
export function* writeSpef(
  design: Design,
  parasiticsOf: (net: NetId) => Parasitics | null,
  names: SpefNames = namesOfVerilog(design),
): Generator<string> {
  const { name, netlist } = design;
  const pinName = (pin: PinId): string => {
    if (netlist.isPort(pin)) return names.port(netlist.portOf(pin).name);
    const own = netlist.cellPinOf(pin).name;
    const bit = splitBusBit(own);
    return `${names.instance(netlist.pinOwner[pin])}:${bit ? `${escape(bit.bus)}[${bit.index}]` : escape(own)}`;
  };
  const connection = (pin: PinId): string =>
    netlist.isPort(pin)
      ? `*P ${pinName(pin)} ${LETTERS[netlist.portOf(pin).direction]}\n`
      : `*I ${pinName(pin)} ${LETTERS[netlist.cellPinOf(pin).direction]}\n`;

  yield `*SPEF "IEEE 1481-1999"\n*DESIGN "${name.replace(/[^\w.-]/g, '_')}"\n*DATE ""\n*VENDOR "Slackline"\n*PROGRAM "Slackline"\n*VERSION "1"\n`;
  yield '*DESIGN_FLOW "PIN_CAP NONE"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER [ ]\n';
  yield '*T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 UH\n';
  for (let net = 0; net < netlist.netCount; net++) {
    const netName = netlist.netFirstPin[net] === NONE ? null : names.net(net);
    const parasitics = netName && parasiticsOf(net);
    if (!parasitics) continue;
    const nodes = Array.from(parasitics.pin, (pin, node) => (pin === NONE ? `${netName}:${node + 1}` : pinName(pin)));
    const total = parasitics.capacitance.reduce((sum, value) => sum + value, 0);
    const connections = Array.from(parasitics.pin, (pin) => (pin === NONE ? '' : connection(pin))).join('');
    yield `\n*D_NET ${netName} ${figure(total)}\n*CONN\n${connections}${elements(parasitics, nodes, netName)}*END\n`;
  }
}

function elements(
  { capacitance, from, to, resistance, inductance }: Parasitics,
  nodes: string[],
  netName: string,
): string {
  const section = (title: string, lines: string[]): string =>
    lines.length === 0 ? '' : `${title}\n${lines.map((line, at) => `${at + 1} ${line}\n`).join('')}`;
  const resistors: string[] = [];
  const inductors: string[] = [];
  resistance.forEach((ohms, at) => {
    const [start, end] = [nodes[from[at]], nodes[to[at]]];
    const middle = inductance?.[at] ? `${netName}:${nodes.length + at + 1}` : end;
    resistors.push(`${start} ${middle} ${figure(ohms)}`);
    if (inductance?.[at]) inductors.push(`${middle} ${end} ${figure(inductance[at] * 1e-6)}`);
  });
  return (
    section(
      '*CAP',
      nodes.map((node, at) => `${node} ${figure(capacitance[at])}`),
    ) +
    section('*RES', resistors) +
    section('*INDUC', inductors)
  );
}

function figure(value: number): string {
  return `${Number(value.toPrecision(7))}`;
}
