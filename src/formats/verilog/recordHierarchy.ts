import { levelOf, ScopeTree, type Hierarchy, type Module, type Scope } from '../../design/hierarchy.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import { SignalSources } from '../../design/signalSources.js';
import { BitSets } from './bitSets.js';
import type { Flattened } from './flatten.js';
import { declaredAs } from './markPorts.js';
import { Bit, type VerilogModule } from './verilogModule.js';

/** The modules of a Verilog netlist, for `netlist`: the flattened one itself, or a DEF's with the same names. */
export function recordHierarchy(flat: Flattened, netlist: Netlist): Hierarchy | undefined {
  if (flat.uses.length === 1) return undefined;
  const definitions = new Map(flat.modules.map((module, index) => [module, { index, ...define(module) }]));
  const wireOfBit = new Int32Array(flat.bitNet.length);
  for (const { module, base } of flat.uses)
    definitions.get(module)!.wires.forEach((wire, bit) => (wireOfBit[base + bit] = base + wire));
  const wireOf = (bit: number | undefined): number => (bit === undefined || bit === NONE ? NONE : wireOfBit[bit]);

  const twins = twinPins(flat.netlist, netlist);
  const netOf = twinNets(flat.netlist, netlist, twins);
  const wireNet = flat.bitNet.map((net) => netOf[net] ?? NONE);
  const sources = new SignalSources(netlist);
  const signalOf = (net: number): number => (net === NONE ? NONE : sources.at(netlist.netFirstPin[net]));
  const scopes = flat.uses.map(({ module, parent, prefix, base, outerBits, supplyBits }): Scope => {
    const { index, portBits } = definitions.get(module)!;
    return {
      module: index,
      parent,
      prefix,
      firstWire: base,
      outerWires: Int32Array.from(portBits, (bit) => wireOf(outerBits.get(bit))),
      signals: Int32Array.from(portBits, (bit) => signalOf(wireNet[base + bit])),
      supplies: [...supplyBits.values()].map(([pin, bit]) => [pin, flat.supplyName(bit), wireOf(bit)]),
    };
  });

  const pinWire = new Int32Array(netlist.pinCount).fill(NONE);
  twins.forEach((twin, pin) => {
    const net = flat.netlist.pinNet[pin];
    if (twin !== NONE && (netlist.pinNet[twin] !== NONE || isDangling(flat.netlist, net)))
      pinWire[twin] = wireOf(flat.pinBit[pin]);
  });
  const modules = [...definitions.values()].map(({ module }) => module);
  const instanceTypes = netlist.instanceNames.map((_, instance) => netlist.cellOf(instance).name);
  const hierarchy = { modules, scopes, instanceScope: new Int32Array(0), instanceTypes, pinWire, wireNet };
  const tree = new ScopeTree(netlist, hierarchy);
  const instanceScope = Int32Array.from(
    netlist.instanceNames,
    (name) => flat.instanceUse[flat.netlist.findInstance(name)] ?? tree.ofName(name),
  );
  return { ...hierarchy, instanceScope };
}

/** A DEF leaves out a net that has one pin and no constant. */
export function isDangling(netlist: Netlist, net: number): boolean {
  return net === NONE || (netlist.pinNext[netlist.netFirstPin[net]] === NONE && levelOf(netlist, net) === NONE);
}

/** By pin of one netlist: the pin of that name in the other, or NONE. */
export function twinPins(from: Netlist, to: Netlist): Int32Array {
  const twins = from.instanceNames.map((name) => to.findInstance(name));
  return new Int32Array(from.pinCount).map((_, pin) => {
    if (from === to) return pin;
    const [owner, twin] = [from.pinOwner[pin], twins[from.pinOwner[pin]] ?? NONE];
    // Nearly all cells are of one type in both, which saves spelling out their pins' names.
    const isSameCell = twin !== NONE && from.cellOf(owner) === to.cellOf(twin);
    return isSameCell ? pin - from.instanceFirstPin[owner] + to.instanceFirstPin[twin] : to.findPin(from.pinName(pin));
  });
}

/** By net of one netlist: the net that its driver, or else another of its pins, is on in the other. */
function twinNets(from: Netlist, to: Netlist, twins: Int32Array): number[] {
  const levels = to.netNames.map((_, net) => levelOf(to, net));
  const netOf = (pin: PinId): number => to.pinNet[twins[pin]] ?? NONE;
  return from.netNames.map((_, net) => {
    const level = levelOf(from, net);
    const pins = from.pinsOf(net).filter((pin) => levels[netOf(pin)] === level);
    return netOf(pins.find((pin) => from.canDrive(pin)) ?? pins[0]);
  });
}

/** `wires` gives each bit the one that stands for all that are assigned to each other. */
function define(source: VerilogModule): { module: Module; wires: number[]; portBits: number[] } {
  const { name, bitNames, assignments, directions } = source;
  const sets = new BitSets();
  for (const each of bitNames) sets.add(each, 2);
  const ports = [...new Set(source.portNames)].flatMap((port) =>
    source.bitsOf(port).map((bit) => ({ bit, direction: directions.get(port)!, declared: declaredAs(source, port) })),
  );
  for (const { bit, direction } of ports) sets.setRank(bit, direction === 'input' ? 0 : 1);
  const ties: [bit: number, level: number][] = [];
  for (let at = 0; at < assignments.length; at += 2) {
    const [target, value] = [assignments[at], assignments[at + 1]];
    if (value > Bit.floating) sets.join(target, value);
    else if (value < Bit.floating) ties.push([target, value]);
  }
  const wires = bitNames.map((_, bit) => sets.leaderOf(bit));
  const module: Module = {
    name,
    ports: ports.map(({ bit, ...port }) => ({ name: bitNames[bit], ...port, wire: wires[bit] })),
    wireNames: bitNames,
    buses: [...source.buses].flatMap(([name, { left, right }]) => (directions.has(name) ? [] : { name, left, right })),
    levels: new Map(ties.map(([bit, level]) => [wires[bit], level])),
  };
  return { module, wires, portBits: ports.map(({ bit }) => bit) };
}
