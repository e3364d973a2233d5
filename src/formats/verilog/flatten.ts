import type { NetlistSupplies } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { Netlist, NetUse, NONE, type CellId, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { IntList } from '../../util/intList.js';
import { BitSets } from './bitSets.js';
import { cellPorts } from './cellPorts.js';
import { markPorts } from './markPorts.js';
import { SupplyRecorder } from './netlistSupplies.js';
import { Bit, placeOfInstance, SUPPLY_NAME, VerilogModule } from './verilogModule.js';

/** One use of a module. Its bit b is the design's bit `base + b`. */
interface ModuleUse {
  module: VerilogModule;
  /** The index of the use that it lies in; NONE for the top. */
  parent: number;
  prefix: string;
  base: number;
  depth: number;
  /** By its own bit of a port: the design's bit outside. */
  outerBits: Map<number, number>;
  /** Each supply pin that its cells have, with each of the design's bits that such a pin is on. */
  supplyBits: Map<string, [pin: string, bit: number]>;
}

/** A flat netlist, and where its parts came from. */
export interface Flattened {
  name: string;
  netlist: Netlist;
  supplies?: NetlistSupplies;
  /** Each comes after those that it uses. */
  modules: VerilogModule[];
  /** The first is the top. */
  uses: ModuleUse[];
  instanceUse: number[];
  /** NONE for an open pin. */
  pinBit: Int32Array;
  /** NONE for a bit that reaches no pin. */
  bitNet: Int32Array;
  /** What `supplies` calls a bit's net. */
  supplyName(bit: number): string;
}

/** Expands the hierarchy below a module into a netlist. */
export class Flattener {
  private readonly netlist: Netlist;
  private readonly bits = new BitSets();
  /** Pairs of a pin and its bit. */
  private readonly pinBits = new IntList();
  private readonly ports: Map<string, number[]>[] = [];
  private readonly uses: ModuleUse[] = [];
  private readonly instanceUse: number[] = [];
  private readonly supplyNames: Set<string>;
  private readonly recorder = new SupplyRecorder();

  constructor(
    private readonly modules: Map<string, VerilogModule>,
    library: Library,
    private readonly warn: Warn,
  ) {
    this.netlist = new Netlist(library);
    this.supplyNames = new Set(library.cells.flatMap((cell) => cell.supplyPins));
  }

  flatten(top: VerilogModule): Flattened {
    const { netlist, uses, instanceUse, bits } = this;
    this.addPorts(this.enter(top, NONE, ''));
    for (const [index, use] of uses.entries()) {
      const { assignments, instanceTypes } = use.module;
      for (let at = 0; at < assignments.length; at += 2)
        this.assign(use.base + assignments[at], use, assignments[at + 1]);
      instanceTypes.forEach((type, instance) => {
        const cell = netlist.findCell(type);
        if (cell === NONE) return this.addModule(index, instance, this.modules.get(type)!);
        this.addCell(use, instance, cell);
        instanceUse.push(index);
      });
    }
    const { pinBit, bitNet } = this.addNets();
    const supplyName = (bit: number): string => netlist.netNames[bitNet[bit]] ?? this.wantedName(bits.leaderOf(bit));
    const supplies = this.recorder.finish(netlist.instanceCount, supplyName, (bit) =>
      bitNet[bit] === NONE ? this.useOf(bits.leaderOf(bit)) : NetUse.signal,
    );
    return {
      name: top.name,
      netlist,
      supplies,
      modules: innermostFirst(uses),
      uses,
      instanceUse,
      pinBit,
      bitNet,
      supplyName,
    };
  }

  private enter(module: VerilogModule, parent: number, prefix: string): ModuleUse {
    const [base, depth] = [this.bits.count, parent === NONE ? 0 : this.uses[parent].depth + 1];
    const use = { module, parent, prefix, base, depth, outerBits: new Map(), supplyBits: new Map() };
    for (const name of module.bitNames) this.bits.add(prefix + name, depth + 2);
    // All modules share the top's two constants.
    for (const level of [Bit.zero, Bit.one]) this.bits.join(level, base + level);
    this.uses.push(use);
    return use;
  }

  private addPorts({ module }: ModuleUse): void {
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

  private assign(target: number, use: ModuleUse, source: number): void {
    if (source === Bit.floating) return;
    if (source < Bit.floating) return this.bits.tie(target, source);
    this.bits.join(target, use.base + source);
  }

  private addModule(parent: number, instance: number, module: VerilogModule): void {
    const outer = this.uses[parent];
    const inner = this.enter(module, parent, `${outer.prefix}${outer.module.instanceNames[instance]}/`);
    const { firstConnection, connectionPins } = outer.module;
    for (let at = firstConnection[instance]; at < firstConnection[instance + 1]; at++) {
      const port = connectionPins[at] || module.portNames[at - firstConnection[instance]];
      if (!module.directions.has(port))
        throw fault(outer, instance, 'UNKNOWN_PIN', `has no port ${excerpt(port ?? 'at this position')}`);
      this.pair(outer, instance, at, module.bitsOf(port), (own, bit) => {
        this.assign(inner.base + own, outer, bit);
        if (bit !== Bit.floating) inner.outerBits.set(own, outer.base + bit);
      });
    }
  }

  private addCell(use: ModuleUse, instance: number, id: CellId): void {
    const { netlist } = this;
    const { instanceNames, firstConnection, connectionPins } = use.module;
    const name = use.prefix + instanceNames[instance];
    if (netlist.findInstance(name) !== NONE)
      throw fault(use, instance, 'DUPLICATE_NAME', 'has the name of another instance');
    const cell = netlist.library.cells[id];
    const ports = (this.ports[id] ??= new Map([
      ...cell.pins.map(({ name }, pin): [string, number[]] => [name, [pin]]),
      ...cellPorts(cell),
    ]));
    const added = netlist.addInstance(name, id);
    const first = netlist.instanceFirstPin[added];
    const connect = (pin: number, bit: number): void => {
      if (bit !== Bit.floating) this.attach(first + pin, use.base + bit);
    };
    if (cell.pins.length === 0) this.recorder.note(name);
    for (let at = firstConnection[instance]; at < firstConnection[instance + 1]; at++) {
      const port = connectionPins[at];
      const pins = ports.get(port);
      if (pins) this.pair(use, instance, at, pins, connect);
      else if (port === '')
        throw fault(use, instance, 'VERILOG_SYNTAX', 'is connected by position, but a library gives its pins no order');
      else if (!this.supplyNames.has(port) && !SUPPLY_NAME.test(port))
        throw fault(use, instance, 'UNKNOWN_PIN', `has no pin ${excerpt(port)}`);
      else
        this.pair(use, instance, at, [0], (_, bit) => {
          if (bit === Bit.floating) return;
          this.recorder.note(name, [port, use.base + bit]);
          use.supplyBits.set(`${port} ${bit}`, [port, use.base + bit]);
        });
    }
  }

  /** Lines a connection's bits up with a port's, at their right ends. */
  private pair(
    use: ModuleUse,
    instance: number,
    connection: number,
    own: number[],
    visit: (own: number, bit: number) => void,
  ): void {
    const { endBit, connectionBits, connectionPins } = use.module;
    const end = endBit.items[connection];
    const width = end - (connection === 0 ? 0 : endBit.items[connection - 1]);
    if (width > 0 && width !== own.length) {
      const message = `${excerpt(connectionPins[connection])} has ${own.length} bits, but is connected to ${width}`;
      this.warn({ code: 'WIDTH_MISMATCH', message, place: placeOfInstance(use.module, instance) });
    }
    for (let back = Math.min(width, own.length); back > 0; back--)
      visit(own[own.length - back], connectionBits.items[end - back]);
  }

  private addNets(): Pick<Flattened, 'pinBit' | 'bitNet'> {
    const { netlist, bits } = this;
    const pinBits = this.pinBits.toArray();
    const nets = new Int32Array(bits.count).fill(NONE);
    const pinBit = new Int32Array(netlist.pinCount).fill(NONE);
    for (let at = 0; at < pinBits.length; at += 2) {
      const leader = bits.leaderOf((pinBit[pinBits[at]] = pinBits[at + 1]));
      if (nets[leader] === NONE) nets[leader] = netlist.addNet(this.freeName(leader), this.useOf(leader));
      netlist.connect(pinBits[at], nets[leader]);
    }
    return { pinBit, bitNet: nets.map((_, bit) => nets[bits.leaderOf(bit)]) };
  }

  private useOf(leader: number): number {
    return leader === Bit.zero ? NetUse.zero : leader === Bit.one ? NetUse.one : this.bits.useOf(leader);
  }

  private wantedName(leader: number): string {
    return leader <= Bit.one ? `constant_${leader}` : this.bits.nameOf(leader);
  }

  private freeName(leader: number): string {
    const wanted = this.wantedName(leader);
    let name = wanted;
    while (this.netlist.findNet(name) !== NONE) name += '_';
    if (name !== wanted) {
      const message = `two nets named ${excerpt(wanted)} differ only in escapes; the second is called ${excerpt(name)}`;
      this.warn({ code: 'NAME_COLLISION', message, place: { file: this.uses[0].module.place.file } });
    }
    return name;
  }
}

/** A module's deepest use lies below that of any module that uses it. */
function innermostFirst(uses: ModuleUse[]): VerilogModule[] {
  return [...new Set(uses.map(({ module }) => module).reverse())];
}

function fault({ module }: ModuleUse, instance: number, code: string, what: string): InputError {
  const subject = `${excerpt(module.instanceNames[instance])}, a ${excerpt(module.instanceTypes[instance])},`;
  return new InputError(code, `${subject} ${what}`, placeOfInstance(module, instance));
}
