import { NetUse, NONE, type InstanceId, type NetId, type Netlist, type Port } from './netlist.js';

/** An index into `Hierarchy.scopes`. */
export type ScopeId = number;
/** A net within one scope. The wires of a flat net meet at the modules' ports. */
export type WireId = number;

export const TOP: ScopeId = 0;

/** One bit of a module's port. */
export interface ModulePort extends Pick<Port, 'name' | 'direction' | 'declared'> {
  /** An index into the module's `wireNames`. */
  wire: number;
}

export interface BusRange {
  name: string;
  left: number;
  right: number;
}

export interface Module {
  name: string;
  ports: ModulePort[];
  /** The first two are the constants 0 and 1. Of the names that assignments join, one stands for all. */
  wireNames: string[];
  /** The buses that are no ports. */
  buses: BusRange[];
  /** By wire: the constant that is assigned to it. */
  levels: Map<number, number>;
}

/** One use of a module. */
export interface Scope {
  module: number;
  /** NONE for the top. A parent comes before its children. */
  parent: ScopeId;
  /** What the full names of its cells start with: empty for the top, else its own full name and a slash. */
  prefix: string;
  /** The module's wire w is the design's wire `firstWire + w`. */
  firstWire: WireId;
  /** By port: the parent's wire, or NONE. */
  outerWires: Int32Array;
  /** By port: what it carries, as `SignalSources` numbers it, or NONE. */
  signals: Int32Array;
  /** Each supply pin that its cells have, with a net of `NetlistSupplies` and the wire that brings that net here. */
  supplies: [pin: string, net: string, wire: WireId][];
}

/**
 * The modules of a netlist as it was read, by the ids that it had then. Edits leave this alone: `ModuleWiring` works
 * out what they mean for the modules.
 */
export interface Hierarchy {
  /** Each comes after those that it uses. */
  modules: Module[];
  scopes: Scope[];
  instanceScope: Int32Array;
  instanceTypes: string[];
  /** NONE for an open pin. */
  pinWire: Int32Array;
  /** NONE for a wire that reaches no pin. */
  wireNet: Int32Array;
}

/** The constant that a net is tied to without a driver, or NONE. */
export function levelOf(netlist: Netlist, net: NetId): number {
  const level = [NetUse.zero, NetUse.one].indexOf(netlist.netUse[net] as never);
  return level === NONE || netlist.pinsOf(net).some((pin) => netlist.canDrive(pin)) ? NONE : level;
}

/** A flat netlist is one module, none of whose wires is known. */
function flatHierarchy(): Hierarchy {
  const none = new Int32Array(0);
  return {
    modules: [{ name: '', ports: [], wireNames: [], buses: [], levels: new Map() }],
    scopes: [{ module: 0, parent: NONE, prefix: '', firstWire: 0, outerWires: none, signals: none, supplies: [] }],
    instanceScope: none,
    instanceTypes: [],
    pinWire: none,
    wireNet: none,
  };
}

/** Finds the way among a design's scopes. */
export class ScopeTree {
  readonly scopes: Scope[];
  private readonly byPrefix: Map<string, ScopeId>;

  constructor(
    private readonly netlist: Netlist,
    readonly hierarchy: Hierarchy = flatHierarchy(),
  ) {
    this.scopes = hierarchy.scopes;
    this.byPrefix = new Map(this.scopes.map(({ prefix }, scope) => [prefix, scope]));
  }

  get isFlat(): boolean {
    return this.scopes.length === 1;
  }

  moduleOf(scope: ScopeId): Module {
    return this.hierarchy.modules[this.scopes[scope].module];
  }

  /** The full name of the module's instance. */
  pathOf(scope: ScopeId): string {
    return this.scopes[scope].prefix.slice(0, -1);
  }

  /** The name of the module's instance in its parent. */
  nameOf(scope: ScopeId): string {
    return this.localName(this.scopes[scope].parent, this.pathOf(scope));
  }

  localName(scope: ScopeId, name: string): string {
    return name.slice(this.scopes[scope].prefix.length);
  }

  /** The innermost scope that a full name starts with. */
  ofName(name: string): ScopeId {
    for (let slash = name.length - 1; (slash = name.lastIndexOf('/', slash - 1)) > 0;) {
      const scope = this.byPrefix.get(name.slice(0, slash + 1));
      if (scope !== undefined) return scope;
    }
    return TOP;
  }

  /** A cell that was added lies where its name says. */
  ofInstance(instance: InstanceId): ScopeId {
    if (this.isFlat) return TOP;
    return this.hierarchy.instanceScope[instance] ?? this.ofName(this.netlist.instanceNames[instance]);
  }

  ofPin(pin: number): ScopeId {
    return this.netlist.isPort(pin) ? TOP : this.ofInstance(this.netlist.pinOwner[pin]);
  }

  /** From the top's child down to the scope itself. */
  pathTo(scope: ScopeId): ScopeId[] {
    const path: ScopeId[] = [];
    for (let each = scope; each !== TOP; each = this.scopes[each].parent) path.unshift(each);
    return path;
  }

  /** The names on the way to something in a scope, and its own last. */
  levelsOf(scope: ScopeId, localName: string): string[] {
    return [...this.pathTo(scope).map((each) => this.nameOf(each)), localName];
  }

  contains(outer: ScopeId, inner: ScopeId): boolean {
    let each = inner;
    while (each > outer) each = this.scopes[each].parent;
    return each === outer;
  }

  commonAncestor(a: ScopeId, b: ScopeId): ScopeId {
    let scope = a;
    while (!this.contains(scope, b)) scope = this.scopes[scope].parent;
    return scope;
  }

  /** The parent or child that is next on the way to another scope. */
  stepTowards(from: ScopeId, to: ScopeId): ScopeId {
    return this.pathTo(to).find((each) => this.scopes[each].parent === from) ?? this.scopes[from].parent;
  }
}
