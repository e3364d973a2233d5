import type { Direction } from '../../design/library.js';
import type { Netlist, PinId } from '../../design/netlist.js';
import type { VerilogModule } from './verilogModule.js';

/** One use of a module. Its bit b is the design's bit `base + b`. */
export interface Scope {
  module: VerilogModule;
  prefix: string;
  base: number;
  depth: number;
}

export interface ModulePin {
  name: string;
  direction: Direction;
  scope: Scope;
  /** The design's bit on its inner side. */
  bit: number;
}

/** What flattening took out of a netlist, as far as constraints can name it. All of it is worked out on demand. */
export class Hierarchy {
  /** The full names of the modules' instances. */
  readonly modules: string[];
  private readonly scopeByPrefix: Map<string, Scope>;
  private pinList?: { pins: ModulePin[]; firstOfModule: number[] };
  private wiring?: { neighbours: Map<number, number[]>; pins: Map<number, PinId[]> };

  /** The first scope is the top. `joins` holds pairs of bits, and `pinBits` pairs of a pin and its bit. */
  constructor(
    private readonly netlist: Netlist,
    private readonly scopes: Scope[],
    private readonly joins: Int32Array,
    private readonly pinBits: Int32Array,
  ) {
    this.modules = scopes.slice(1).map(({ prefix }) => prefix.slice(0, -1));
    this.scopeByPrefix = new Map(scopes.map((scope) => [scope.prefix, scope]));
  }

  get pins(): ModulePin[] {
    return this.listPins().pins;
  }

  /** Indices into `pins`. */
  pinsOfModule(module: number): number[] {
    const [first, end] = this.listPins().firstOfModule.slice(module, module + 2);
    return Array.from({ length: end - first }, (_, offset) => first + offset);
  }

  /** A full name, split where it enters a module. A pin's own name stays with its owner's. */
  levelsOf(name: string, isPin: boolean): string[] {
    const end = isPin ? name.lastIndexOf('/') : name.length;
    const levels: string[] = [];
    let start = 0;
    for (let slash = name.indexOf('/'); slash >= 0 && slash < end; slash = name.indexOf('/', slash + 1)) {
      if (!this.scopeByPrefix.has(name.slice(0, slash + 1))) continue;
      levels.push(name.slice(start, slash));
      start = slash + 1;
    }
    return [...levels, name.slice(start)];
  }

  /** The loads that a signal reaches by way of this pin. */
  loadsBehind({ direction, scope, bit }: ModulePin): PinId[] {
    const outside = (this.connect().neighbours.get(bit) ?? []).filter((other) => other < scope.base);
    const reached = direction === 'output' ? this.pinsFrom(outside, [bit]) : this.pinsFrom([bit], outside);
    return reached.filter((pin) => !this.netlist.canDrive(pin));
  }

  /** For a wire that a module's output drives: the loads behind that output. Else null. */
  pinsOnWire(name: string): PinId[] | null {
    const local = this.levelsOf(name, false).at(-1)!;
    const scope = this.scopeByPrefix.get(name.slice(0, -local.length))!;
    const bit = scope.base + scope.module.bitNames.indexOf(local);
    const inside = (this.connect().neighbours.get(bit) ?? []).filter(
      (other) => other >= scope.base + scope.module.bitNames.length,
    );
    const driving = inside.filter((other) => this.pinsFrom([other], [bit]).some((pin) => this.netlist.canDrive(pin)));
    return driving.length === 0 ? null : this.pinsFrom([bit], driving);
  }

  private pinsFrom(starts: number[], barred: number[]): PinId[] {
    const { neighbours, pins } = this.connect();
    const reached = new Set(starts);
    for (const bit of reached)
      for (const next of neighbours.get(bit) ?? []) if (!barred.includes(next)) reached.add(next);
    return [...reached].flatMap((bit) => pins.get(bit) ?? []);
  }

  private listPins(): NonNullable<Hierarchy['pinList']> {
    if (this.pinList) return this.pinList;
    const pins: ModulePin[] = [];
    const firstOfModule = [0];
    for (const scope of this.scopes.slice(1)) {
      const { module, prefix, base } = scope;
      for (const [port, direction] of module.directions)
        for (const bit of module.bitsOf(port))
          pins.push({ name: prefix + module.bitNames[bit], direction, scope, bit: base + bit });
      firstOfModule.push(pins.length);
    }
    return (this.pinList = { pins, firstOfModule });
  }

  private connect(): NonNullable<Hierarchy['wiring']> {
    if (this.wiring) return this.wiring;
    const { joins, pinBits } = this;
    const wiring = (this.wiring = { neighbours: new Map<number, number[]>(), pins: new Map<number, PinId[]>() });
    const add = (lists: Map<number, number[]>, bit: number, item: number): unknown =>
      lists.get(bit)?.push(item) ?? lists.set(bit, [item]);
    for (let at = 0; at < joins.length; at++) add(wiring.neighbours, joins[at], joins[at ^ 1]);
    for (let at = 0; at < pinBits.length; at += 2) add(wiring.pins, pinBits[at + 1], pinBits[at]);
    return wiring;
  }
}
