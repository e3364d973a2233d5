import type { Design } from '../../design/design.js';
import {
  TOP,
  type BusRange,
  type ModulePort,
  type ScopeId,
  type ScopeTree,
  type WireId,
} from '../../design/hierarchy.js';
import { ModuleWiring, type ModulePin } from '../../design/hierarchyWiring.js';
import { NONE, type InstanceId, type NetId, type Netlist } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { leastBy } from '../../util/leastBy.js';
import { splitBusBit } from './cellPorts.js';
import { portBuses } from './portBuses.js';

type Escape = (name: string) => string;

/** One bit of a scope's port as it is written, with the design's wires on its two sides; either may be NONE. */
export interface NamedPort extends Omit<ModulePort, 'wire'> {
  inner: WireId;
  outer: WireId;
}

/**
 * The names that the exported Verilog, SPEF and change list agree on. A wire with a port is named after it, and a net
 * after its outermost wire.
 */
export class NetlistNames {
  readonly wiring: ModuleWiring;
  readonly tree: ScopeTree;
  /** By scope. */
  readonly ports: NamedPort[][];
  /** By scope: the wires that something is connected to. */
  readonly wires: WireId[][];
  private readonly netlist: Netlist;
  /** By full name, of ports and of wires. */
  private readonly buses = new Map<string, BusRange>();
  /** Full names. Those of cells are in the netlist. */
  private readonly taken = new Set<string>();
  private readonly newPinNames = new Map<ModulePin, string>();
  private readonly wireNames: string[];
  private readonly outermost: Int32Array;

  constructor(design: Design) {
    this.netlist = design.netlist;
    const wiring = (this.wiring = new ModuleWiring(design));
    const { scopes } = (this.tree = wiring.tree);
    this.ports = scopes.map((_, scope) => (scope === TOP ? this.topPorts() : []));
    for (const { scope, port, inner, outer } of wiring.modulePins)
      if (port) this.ports[scope].push({ ...port, inner, outer });
    scopes.forEach((_, scope) => this.takeGivenNames(scope));
    this.wires = this.usedWires();
    this.wireNames = wiring.wireScope.map(() => '');
    this.nameWires();
    this.outermost = this.outermostWires();
  }

  /** Within its scope. */
  wire(wire: WireId): string {
    return this.wireNames[wire];
  }

  /** The wire that a net is named after; NONE for a net without pins. */
  wireOf(net: NetId): WireId {
    return this.outermost[net];
  }

  modulePin(pin: ModulePin): string {
    return pin.port?.name ?? this.newPinNames.get(pin)!;
  }

  instance(instance: InstanceId): string {
    return this.tree.localName(this.tree.ofInstance(instance), this.netlist.instanceNames[instance]);
  }

  /** The bus that a port or wire is a bit of. Undefined for any other name, even one that ends in brackets. */
  busOf(scope: ScopeId, name: string): BusRange | undefined {
    const bit = name.endsWith(']') ? splitBusBit(name) : null;
    const bus = bit && this.buses.get(this.tree.scopes[scope].prefix + bit.bus);
    return bus && (bit.index - bus.left) * (bit.index - bus.right) <= 0 ? bus : undefined;
  }

  /** The name of a port or wire, for a tool that needs `escape` for all but a bus's index. */
  local(scope: ScopeId, name: string, escape: Escape): string {
    const bus = this.busOf(scope, name);
    return bus ? escape(bus.name) + name.slice(bus.name.length) : escape(name);
  }

  netPath(net: NetId, escape: Escape): string {
    const wire = this.outermost[net];
    if (wire === NONE) return escape(this.netlist.netNames[net]);
    const scope = this.wiring.wireScope[wire];
    return this.prefix(scope, escape) + this.local(scope, this.wireNames[wire], escape);
  }

  instancePath(instance: InstanceId, escape: Escape): string {
    return this.prefix(this.tree.ofInstance(instance), escape) + escape(this.instance(instance));
  }

  /** Takes a name that nothing in the scope has. */
  unused(scope: ScopeId, wanted: string): string {
    let name = wanted;
    while (!this.take(scope, name)) name += '_';
    return name;
  }

  private prefix(scope: ScopeId, escape: Escape): string {
    return this.tree.pathTo(scope).reduce((path, each) => `${path}${escape(this.tree.nameOf(each))}/`, '');
  }

  private take(scope: ScopeId, name: string): boolean {
    const full = this.tree.scopes[scope].prefix + name;
    if (this.taken.has(full) || this.netlist.findInstance(full) !== NONE) return false;
    this.taken.add(full);
    return true;
  }

  /** Those of the Verilog in their order, also where a DEF lacks them, and then any others of the netlist. */
  private topPorts(): NamedPort[] {
    const { netlist, wiring } = this;
    const ports = new Map(this.tree.moduleOf(TOP).ports.map((port) => [port.name, { ...port, inner: port.wire }]));
    const own = netlist.ports.map(({ name, direction, declared, pin }) => {
      const given = ports.get(name);
      return { name, direction, declared: given ? given.declared : declared, inner: wiring.pinWire[pin] };
    });
    const byName = new Map([...ports.values(), ...own].map((port) => [port.name, { ...port, outer: NONE }]));
    return [...byName.values()];
  }

  private takeGivenNames(scope: ScopeId): void {
    const { prefix } = this.tree.scopes[scope];
    this.taken.add(this.tree.pathOf(scope));
    for (const { name } of this.ports[scope]) this.taken.add(prefix + name);
    for (const bus of [...portBuses(this.ports[scope]), ...this.tree.moduleOf(scope).buses])
      if (this.take(scope, bus.name)) this.buses.set(prefix + bus.name, bus);
  }

  private usedWires(): WireId[][] {
    const { pinWire, modulePins, wireScope } = this.wiring;
    const isUsed = new Uint8Array(wireScope.length);
    for (const wire of pinWire) isUsed[wire] = 1;
    for (const { inner, outer } of [...modulePins, ...this.ports[TOP]]) isUsed[inner] = isUsed[outer] = 1;
    for (const { supplies } of this.tree.scopes) for (const [, , wire] of supplies) isUsed[wire] = 1;
    const wires = this.tree.scopes.map((): WireId[] => []);
    wireScope.forEach((scope, wire) => isUsed[wire] && wires[scope].push(wire));
    return wires;
  }

  /** Those with the best claim to a name choose first. */
  private nameWires(): void {
    const { wiring, wireNames } = this;
    const { wireScope, wireNet } = wiring;
    const offer = (nameFor: (wire: WireId) => string | undefined): void => {
      for (const [scope, wires] of this.wires.entries())
        for (const wire of wires) {
          const name = wireNames[wire] === '' ? nameFor(wire) : undefined;
          if (name && this.take(scope, name)) wireNames[wire] = name;
        }
    };
    for (const wire of this.wires.flat())
      if (wiring.literalOf(wire) !== NONE) wireNames[wire] = `constant_${wiring.literalOf(wire)}`;
    this.ports.forEach((_, scope) => this.nameAfterPorts(scope));
    const newPins = wiring.modulePins.filter(({ port }) => !port);
    const ofNewPins = new Set(newPins.map(({ inner }) => inner));
    offer((wire) => (wireNet[wire] === NONE ? undefined : wiring.nameAsRead(wire)));
    offer((wire) => (ofNewPins.has(wire) ? undefined : this.flatName(wireNet[wire], wireScope[wire])));
    offer((wire) => wiring.nameAsRead(wire));
    offer((wire) => wiring.nameAsRead(wiring.replacedWires.get(wire) ?? wire));
    for (const pin of newPins) {
      const name = this.unused(pin.scope, this.nameAfterNet(pin.net, pin.scope));
      this.newPinNames.set(pin, name);
      this.ports[pin.scope].push({ ...pin, name });
    }
    for (const scope of new Set(newPins.map((pin) => pin.scope))) this.nameAfterPorts(scope);
    for (const wire of this.wires.flat()) {
      const [scope, net] = [wireScope[wire], wireNet[wire]];
      wireNames[wire] ||= this.unused(
        scope,
        net === NONE
          ? plainWord(wiring.nameAsRead(wire)!)
          : (this.flatName(net, scope) ?? this.nameAfterNet(net, scope)),
      );
    }
  }

  /** An input comes first, since only it can be assigned to the others. */
  private nameAfterPorts(scope: ScopeId): void {
    const { wiring } = this;
    for (const [wire, ports] of groupBy(this.ports[scope], ({ inner }) => inner)) {
      if (wire === NONE || wiring.literalOf(wire) !== NONE) continue;
      const own = wiring.nameAsRead(wire) ?? this.flatName(wiring.wireNet[wire], scope);
      const rank = ({ name, direction }: NamedPort): number => (direction === 'input' ? 0 : 2) + Number(name !== own);
      this.wireNames[wire] = leastBy(ports, rank).name;
    }
  }

  /** What the flat netlist calls a net, if that name lies in the scope. */
  private flatName(net: NetId, scope: ScopeId): string | undefined {
    const name = this.netlist.netNames[net];
    return net !== NONE && this.tree.ofName(name) === scope ? this.tree.localName(scope, name) : undefined;
  }

  private nameAfterNet(net: NetId, scope: ScopeId): string {
    const name = this.netlist.netNames[net];
    return plainWord(this.tree.localName(this.tree.commonAncestor(scope, this.tree.ofName(name)), name));
  }

  /**
   * Of the wires that no port leads out of, a net has several where it leaves a module by two ports. OpenSTA looks for
   * its parasitics under an input port's name, or else under the first by the alphabet.
   */
  private outermostWires(): Int32Array {
    const { wiring } = this;
    const outermost = new Int32Array(this.netlist.netCount).fill(NONE);
    const inputs = new Set(this.ports[TOP].flatMap(({ direction, inner }) => (direction === 'input' ? inner : [])));
    const orderOf = (wire: WireId): string =>
      inputs.has(wire) ? '' : this.tree.scopes[wiring.wireScope[wire]].prefix + this.wireNames[wire];
    const leadsOut = (wire: WireId): boolean =>
      wiring.modulePinsAt(wire).some((pin) => pin.inner === wire && wiring.across(pin, wire) !== NONE);
    for (const wire of this.wires.flat()) {
      const net = wiring.wireNet[wire];
      if (net === NONE || leadsOut(wire)) continue;
      if (outermost[net] === NONE || orderOf(wire) < orderOf(outermost[net])) outermost[net] = wire;
    }
    return outermost;
  }
}

/** One that no tool has to escape. */
function plainWord(name: string): string {
  return name.replace(/\]$/, '').replace(/\W+/g, '_').replace(/^\d/, 'n$&');
}
