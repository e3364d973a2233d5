import type { NetlistSupplies } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { Netlist, NetUse, NONE, type CellId, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { IntList } from '../../util/intList.js';
import { BitSets } from './bitSets.js';
import { cellPorts } from './cellPorts.js';
import { Hierarchy, type Scope } from './hierarchy.js';
import { markPorts } from './markPorts.js';
import { SupplyRecorder } from './netlistSupplies.js';
import { Bit, placeOfInstance, SUPPLY_NAME, VerilogModule } from './verilogModule.js';

/** Expands the hierarchy below a module into a netlist. */
export class Flattener {
  private readonly netlist: Netlist;
  private readonly bits = new BitSets();
  /** Pairs of a pin and its bit. */
  private readonly pinBits = new IntList();
  /** Pairs of bits that a port or an assignment joins. */
  private readonly joins = new IntList();
  private readonly ports: Map<string, number[]>[] = [];
  private readonly scopes: Scope[] = [];
  private readonly supplyNames: Set<string>;
  private readonly recorder = new SupplyRecorder();
  /** Set by `flatten`, if the netlist has any. */
  supplies?: NetlistSupplies;

  constructor(
    private readonly modules: Map<string, VerilogModule>,
    library: Library,
    private readonly warn: Warn,
  ) {
    this.netlist = new Netlist(library);
    this.supplyNames = new Set(library.cells.flatMap((cell) => cell.supplyPins));
  }

  flatten(top: VerilogModule): { netlist: Netlist; hierarchy?: Hierarchy } {
    this.addPorts(this.enter(top, '', 0));
    for (const scope of this.scopes) {
      const { assignments, instanceTypes } = scope.module;
      for (let at = 0; at < assignments.length; at += 2)
        this.assign(scope.base + assignments[at], scope, assignments[at + 1]);
      instanceTypes.forEach((type, instance) => {
        const cell = this.netlist.findCell(type);
        if (cell === NONE) this.addModule(scope, instance, this.modules.get(type)!);
        else this.addCell(scope, instance, cell);
      });
    }
    this.addNets();
    const { netlist, scopes, joins, pinBits } = this;
    if (scopes.length === 1) return { netlist };
    return { netlist, hierarchy: new Hierarchy(netlist, scopes, joins.toArray(), pinBits.toArray()) };
  }

  private enter(module: VerilogModule, prefix: string, depth: number): Scope {
    const scope = { module, prefix, base: this.bits.count, depth };
    for (const name of module.bitNames) this.bits.add(prefix + name, depth + 2);
    this.scopes.push(scope);
    return scope;
  }

  private addPorts({ module }: Scope): void {
    for (const port of new Set(module.portNames)) {
      const direction = module.directions.get(port)!;
      for (const bit of module.bitsOf(port)) {
        const name = module.bitNames[bit];
        if (this.netlist.findPort(name) !== NONE)
          throw new InputError('DUPLICATE_NAME', `two ports are named ${excerpt(name)}`, module.place);
        this.attach(this.netlist.addPort(name, direction), bit);
        this.bits.setRank(bit, direction === 'input' ? 0 : 1);
      }
    }
    markPorts(this.netlist, module);
  }

  private attach(pin: PinId, bit: number): void {
    this.pinBits.push(pin);
    this.pinBits.push(bit);
  }

  private assign(target: number, scope: Scope, source: number): void {
    if (source === Bit.floating) return;
    if (source < Bit.floating) return this.bits.tie(target, source);
    this.bits.join(target, scope.base + source);
    this.joins.push(target);
    this.joins.push(scope.base + source);
  }

  private addModule(outer: Scope, instance: number, module: VerilogModule): void {
    const inner = this.enter(module, `${outer.prefix}${outer.module.instanceNames[instance]}/`, outer.depth + 1);
    const { firstConnection, connectionPins } = outer.module;
    for (let at = firstConnection[instance]; at < firstConnection[instance + 1]; at++) {
      const port = connectionPins[at] || module.portNames[at - firstConnection[instance]];
      if (!module.directions.has(port))
        throw fault(outer, instance, 'UNKNOWN_PIN', `has no port ${excerpt(port ?? 'at this position')}`);
      this.pair(outer, instance, at, module.bitsOf(port), (own, bit) => this.assign(inner.base + own, outer, bit));
    }
  }

  private addCell(scope: Scope, instance: number, id: CellId): void {
    const { netlist } = this;
    const { instanceNames, firstConnection, connectionPins } = scope.module;
    const name = scope.prefix + instanceNames[instance];
    if (netlist.findInstance(name) !== NONE)
      throw fault(scope, instance, 'DUPLICATE_NAME', 'has the name of another instance');
    const cell = netlist.library.cells[id];
    const ports = (this.ports[id] ??= new Map([
      ...cell.pins.map(({ name }, pin): [string, number[]] => [name, [pin]]),
      ...cellPorts(cell),
    ]));
    const added = netlist.addInstance(name, id);
    const first = netlist.instanceFirstPin[added];
    const inDesign = (bit: number): number => (bit > Bit.floating ? scope.base + bit : bit);
    const connect = (pin: number, bit: number): void => {
      if (bit !== Bit.floating) this.attach(first + pin, inDesign(bit));
    };
    if (cell.pins.length === 0) this.recorder.note(name);
    for (let at = firstConnection[instance]; at < firstConnection[instance + 1]; at++) {
      const port = connectionPins[at];
      const pins = ports.get(port);
      if (pins) this.pair(scope, instance, at, pins, connect);
      else if (port === '')
        throw fault(
          scope,
          instance,
          'VERILOG_SYNTAX',
          'is connected by position, but a library gives its pins no order',
        );
      else if (!this.supplyNames.has(port) && !SUPPLY_NAME.test(port))
        throw fault(scope, instance, 'UNKNOWN_PIN', `has no pin ${excerpt(port)}`);
      else
        this.pair(scope, instance, at, [0], (_, bit) => {
          if (bit !== Bit.floating) this.recorder.note(name, [port, inDesign(bit)]);
        });
    }
  }

  /** Lines a connection's bits up with a port's, at their right ends. */
  private pair(
    scope: Scope,
    instance: number,
    connection: number,
    own: number[],
    visit: (own: number, bit: number) => void,
  ): void {
    const { endBit, connectionBits, connectionPins } = scope.module;
    const end = endBit.items[connection];
    const width = end - (connection === 0 ? 0 : endBit.items[connection - 1]);
    if (width > 0 && width !== own.length) {
      const message = `${excerpt(connectionPins[connection])} has ${own.length} bits, but is connected to ${width}`;
      this.warn({ code: 'WIDTH_MISMATCH', message, place: placeOfInstance(scope.module, instance) });
    }
    for (let back = Math.min(width, own.length); back > 0; back--)
      visit(own[own.length - back], connectionBits.items[end - back]);
  }

  private addNets(): void {
    const { netlist, bits } = this;
    const pinBits = this.pinBits.toArray();
    const nets = new Int32Array(bits.count).fill(NONE);
    for (let at = 0; at < pinBits.length; at += 2) {
      const leader = bits.leaderOf(pinBits[at + 1]);
      if (nets[leader] === NONE) {
        const use = leader === Bit.zero ? NetUse.zero : leader === Bit.one ? NetUse.one : bits.useOf(leader);
        nets[leader] = netlist.addNet(this.freeName(leader), use);
      }
      netlist.connect(pinBits[at], nets[leader]);
    }
    this.supplies = this.recorder.finish(netlist.instanceCount, bits, (leader) => netlist.netNames[nets[leader]]);
  }

  private freeName(leader: number): string {
    const wanted = leader <= Bit.one ? `constant_${leader}` : this.bits.nameOf(leader);
    let name = wanted;
    while (this.netlist.findNet(name) !== NONE) name += '_';
    if (name !== wanted) {
      const message = `two nets named ${excerpt(wanted)} differ only in escapes; the second is called ${excerpt(name)}`;
      this.warn({ code: 'NAME_COLLISION', message, place: { file: this.scopes[0].module.place.file } });
    }
    return name;
  }
}

function fault({ module }: Scope, instance: number, code: string, what: string): InputError {
  const subject = `${excerpt(module.instanceNames[instance])}, a ${excerpt(module.instanceTypes[instance])},`;
  return new InputError(code, `${subject} ${what}`, placeOfInstance(module, instance));
}
