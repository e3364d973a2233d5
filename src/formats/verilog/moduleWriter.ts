import type { Design } from '../../design/design.js';
import { TOP, type BusRange, type ScopeId, type WireId } from '../../design/hierarchy.js';
import { NONE, type InstanceId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { cellPorts } from './cellPorts.js';
import type { NamedPort, NetlistNames } from './netlistNames.js';
import { isWritten, netlistHookups } from './netlistSupplies.js';
import { bitNamesOf } from './portBuses.js';
import { spell } from './spell.js';

/** A port of a cell or module, with the wires on its bits from left to right. */
type Connection = [port: string, wires: WireId[]];

/** Writes one scope at a time, as the statements between `module NAME` and `endmodule`. */
export class ModuleWriter {
  readonly cellsOf: Map<ScopeId, InstanceId[]>;
  readonly childrenOf: Map<ScopeId, ScopeId[]>;
  private readonly hookupsOf: ReturnType<typeof netlistHookups>;
  private readonly portsOfCells: [string, number[]][][] = [];
  /** By full name: the wires that only the writer makes. */
  private readonly ownWires = new Map<string, string>();

  constructor(
    private readonly design: Design,
    private readonly names: NetlistNames,
  ) {
    const { tree } = names;
    const cells = [...design.netlist.instanceNames.keys()].filter(isWritten(design));
    this.cellsOf = groupBy(cells, (instance) => tree.ofInstance(instance));
    this.childrenOf = groupBy(tree.scopes.keys(), (scope) => tree.scopes[scope].parent);
    this.hookupsOf = netlistHookups(design);
  }

  /** `moduleNames` has those of the scope's children. */
  *statements(scope: ScopeId, moduleNames: string[]): Generator<string> {
    const { names } = this;
    const ports = this.portGroups(scope);
    yield ` (${[...ports.keys()].map((port) => `\n  ${spell(port)}`).join(',')}\n);\n`;
    for (const [port, [{ name, direction }]] of ports)
      yield `  ${direction} ${range(names.busOf(scope, name))}${spell(port)};\n`;
    yield* this.declareWires(scope, ports);
    const supplyNets = names.tree.isFlat ? yield* this.declareSupplies() : new Map<string, string>();
    yield* this.assignments(scope);
    for (const instance of this.cellsOf.get(scope) ?? []) {
      const supplies = this.hookupsOf(instance).map(
        ([pin, net, wire]) => `.${spell(pin)}(${wire === undefined ? supplyNets.get(net) : this.wire(wire)})`,
      );
      const type = this.design.netlist.cellOf(instance).name;
      yield* this.instance(scope, type, names.instance(instance), this.cellConnections(instance), supplies);
    }
    for (const child of this.childrenOf.get(scope) ?? []) {
      const connections = [...this.portGroups(child)].map(([port, bits]): Connection => [
        port,
        bits.map(({ outer }) => outer),
      ]);
      yield* this.instance(scope, moduleNames[child], names.tree.nameOf(child), connections);
    }
  }

  private portGroups(scope: ScopeId): Map<string, NamedPort[]> {
    return groupBy(this.names.ports[scope], ({ name }) => this.names.busOf(scope, name)?.name ?? name);
  }

  private *declareWires(scope: ScopeId, ports: Map<string, NamedPort[]>): Generator<string> {
    const { names } = this;
    const declared = new Set(ports.keys());
    for (const wire of names.wires[scope]) {
      const bus = names.busOf(scope, names.wire(wire));
      const name = bus?.name ?? names.wire(wire);
      if (names.wiring.literalOf(wire) !== NONE || declared.has(name)) continue;
      if (bus) declared.add(name);
      yield `  wire ${range(bus)}${spell(name)};\n`;
    }
  }

  /** Declares the nets of a flat netlist that reach supply pins alone, and returns the spelling of every supply net. */
  private *declareSupplies(): Generator<string, Map<string, string>> {
    const { netlist, verbatim } = this.design;
    const spellings = new Map<string, string>();
    for (const name of new Set(verbatim.supplies?.hookups.flat().map(([, net]) => net))) {
      const [wire, level] = [this.names.wireOf(netlist.findNet(name)) ?? NONE, verbatim.supplies?.levels.get(name)];
      spellings.set(name, wire === NONE ? this.ownWire(TOP, name) : this.wire(wire));
      if (wire === NONE) yield `  ${level === undefined ? 'wire' : `supply${level}`} ${spellings.get(name)};\n`;
    }
    return spellings;
  }

  private *assignments(scope: ScopeId): Generator<string> {
    const { names } = this;
    for (const wire of names.wires[scope]) {
      const level = names.wiring.wireLevels.get(wire);
      if (level !== undefined) yield `  assign ${this.wire(wire)} = 1'b${level};\n`;
    }
    for (const { name, inner } of names.ports[scope])
      if (inner !== NONE && this.wire(inner) !== this.signal(scope, name))
        yield `  assign ${this.signal(scope, name)} = ${this.wire(inner)};\n`;
  }

  private cellConnections(instance: InstanceId): Connection[] {
    const { netlist } = this.design;
    const first = netlist.instanceFirstPin[instance];
    const ports = (this.portsOfCells[netlist.instanceCell[instance]] ??= [...cellPorts(netlist.cellOf(instance))]);
    return ports.map(([port, pins]) => [port, pins.map((pin) => this.names.wiring.pinWire[first + pin])]);
  }

  private *instance(
    scope: ScopeId,
    type: string,
    name: string,
    connections: Connection[],
    supplies: string[] = [],
  ): Generator<string> {
    const texts: string[] = [];
    for (const [port, wires] of connections) {
      if (wires.every((wire) => wire === NONE)) continue;
      const bits: string[] = [];
      for (const [at, wire] of wires.entries()) {
        // A concatenation can have no gap.
        bits.push(wire === NONE ? this.ownWire(scope, `unconnected_${name}_${port}_${at}`) : this.wire(wire));
        if (wire === NONE) yield `  wire ${bits[at]};\n`;
      }
      texts.push(
        `.${spell(port)}(${bits.length > 1 ? (this.wholeBus(scope, wires) ?? `{${bits.join(', ')}}`) : bits[0]})`,
      );
    }
    yield `  ${spell(type)} ${spell(name)} (${[...texts, ...supplies].join(', ')});\n`;
  }

  private wholeBus(scope: ScopeId, wires: WireId[]): string | undefined {
    const bits = wires.map((wire) => this.names.wire(wire) ?? '');
    const bus = this.names.busOf(scope, bits[0]);
    return bus && bitNamesOf(bus).join(' ') === bits.join(' ') ? spell(bus.name) : undefined;
  }

  private wire(wire: WireId): string {
    const { wiring } = this.names;
    const literal = wiring.literalOf(wire);
    return literal === NONE ? this.signal(wiring.wireScope[wire], this.names.wire(wire)) : `1'b${literal}`;
  }

  private signal(scope: ScopeId, name: string): string {
    return this.names.local(scope, name, spell);
  }

  /** A scope may be written twice, and must read the same. */
  private ownWire(scope: ScopeId, wanted: string): string {
    const key = `${scope} ${wanted}`;
    if (!this.ownWires.has(key)) this.ownWires.set(key, spell(this.names.unused(scope, wanted)));
    return this.ownWires.get(key)!;
  }
}

function range(bus: BusRange | undefined): string {
  return bus ? `[${bus.left}:${bus.right}] ` : '';
}
