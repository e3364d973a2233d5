import { groupBy } from '../util/groupBy.js';
import type { Design } from './design.js';
import { levelOf, ScopeTree, TOP, type Hierarchy, type ModulePort, type ScopeId, type WireId } from './hierarchy.js';
import { NONE, type NetId, type Netlist, type PinId, type Port } from './netlist.js';
import { SignalSources } from './signalSources.js';

/** One bit of a port of one scope. */
export interface ModulePin {
  scope: ScopeId;
  /** Null for one that the changes need. */
  port: ModulePort | null;
  direction: Port['direction'];
  signal: number;
  inner: WireId;
  /** NONE where the parent leaves it open. */
  outer: WireId;
  /** NONE while no net goes through it. */
  net: NetId;
}

/** A net whose pins are not all where they were read. */
interface LooseNet {
  net: NetId;
  /** The scope of its driver. */
  source: ScopeId;
  pins: PinId[];
  hasOneDriver: boolean;
  /** The constant that it is tied to, or NONE. */
  level: number;
}

/**
 * Lays the flat nets of today into the modules that were read. A pin that has kept its driver keeps its way there.
 * Any other goes the direct way, through ports that are free, and through new ones where there is none. A port only
 * ever carries the signal that it did, in the same polarity, so each module keeps its function.
 */
export class ModuleWiring {
  readonly tree: ScopeTree;
  /** Of all scopes but the top, whose ports are the netlist's. */
  readonly modulePins: ModulePin[];
  /** NONE for an open pin. */
  readonly pinWire: Int32Array;
  readonly wireScope: ScopeId[];
  /** NONE for a wire that no net uses. */
  readonly wireNet: NetId[];
  /** The constant that is assigned to a wire. */
  readonly wireLevels = new Map<WireId, number>();
  /** For a new wire on an old port: the wire that was there. */
  readonly replacedWires = new Map<WireId, WireId>();
  private readonly netlist: Netlist;
  private readonly asRead: Hierarchy;
  private readonly sources: SignalSources;
  /** The module pins that each wire had when it was read. */
  private readonly oldPinsAt: Map<WireId, ModulePin[]>;
  private readonly pinsAt: Map<WireId, ModulePin[]>;
  private readonly pinsBySignal: Map<string, ModulePin[]>;
  /** By `key`: the first wire that carries a net in a scope. */
  private readonly carriers = new Map<number, WireId>();

  constructor({ netlist, hierarchy }: Design) {
    this.netlist = netlist;
    const tree = (this.tree = new ScopeTree(netlist, hierarchy));
    this.asRead = tree.hierarchy;
    this.sources = new SignalSources(netlist);
    this.pinWire = new Int32Array(netlist.pinCount).fill(NONE);
    this.wireScope = tree.scopes.flatMap((_, scope) => tree.moduleOf(scope).wireNames.map(() => scope));
    this.wireNet = this.wireScope.map(() => NONE);
    this.modulePins = tree.scopes.flatMap((_, scope) => this.enter(scope));
    this.oldPinsAt = this.pinsByWire();
    this.pinsBySignal = groupBy(this.modulePins, ({ scope, signal }) => `${scope} ${signal}`);

    if (hierarchy) this.layIntoModules();
    else this.layFlat();
    this.pinsAt = this.pinsByWire();
  }

  /** Those of its own scope, and of the scope's children. A constant joins none. */
  modulePinsAt(wire: WireId): ModulePin[] {
    return this.pinsAt.get(wire) ?? [];
  }

  /** The wire on a module pin's other side; NONE if that is open or a constant. */
  across({ inner, outer }: ModulePin, wire: WireId): WireId {
    const other = wire === inner ? outer : inner;
    return other === NONE || this.literalOf(other) !== NONE ? NONE : other;
  }

  /** Undefined for a wire that the changes need. */
  nameAsRead(wire: WireId): string | undefined {
    if (wire >= this.asRead.wireNet.length) return undefined;
    const scope = this.wireScope[wire];
    return this.tree.moduleOf(scope).wireNames[wire - this.tree.scopes[scope].firstWire];
  }

  /** 0 or 1 for the wire that stands for a constant itself, else NONE. */
  literalOf(wire: WireId): number {
    const offset = wire - this.tree.scopes[this.wireScope[wire]].firstWire;
    return offset <= 1 && wire < this.asRead.wireNet.length ? offset : NONE;
  }

  private layIntoModules(): void {
    this.keepWiresWithoutDriver();
    const loose = [...this.netlist.netNames.keys()].flatMap((net) => this.keepWays(net) ?? []);
    for (const net of loose) for (const pin of net.pins) this.attach(pin, net);
    this.feedIdlePins();
  }

  /** Without modules there is no way to look for: each net is one wire. */
  private layFlat(): void {
    const { netlist } = this;
    for (let net = 0; net < netlist.netCount; net++) {
      if (netlist.netFirstPin[net] === NONE) continue;
      const wire = this.wireScope.push(TOP) - 1;
      this.wireNet[wire] = net;
      if (levelOf(netlist, net) !== NONE) this.wireLevels.set(wire, levelOf(netlist, net));
      for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) this.pinWire[pin] = wire;
    }
  }

  private enter(scope: ScopeId): ModulePin[] {
    const { firstWire, outerWires, signals } = this.tree.scopes[scope];
    const { ports, levels } = this.tree.moduleOf(scope);
    for (const [wire, level] of levels) this.wireLevels.set(firstWire + wire, level);
    return (scope === TOP ? [] : ports).map((port, at) => {
      const [inner, outer] = [firstWire + port.wire, outerWires[at]];
      return { scope, port, direction: port.direction, signal: signals[at], inner, outer, net: NONE };
    });
  }

  private pinsByWire(): Map<WireId, ModulePin[]> {
    const pinsAt = new Map<WireId, ModulePin[]>();
    for (const pin of this.modulePins)
      for (const wire of [pin.inner, pin.outer])
        if (wire !== NONE && this.literalOf(wire) === NONE && !pinsAt.get(wire)?.push(pin)) pinsAt.set(wire, [pin]);
    return pinsAt;
  }

  /** Constants are tied where they were. An open pin keeps a wire that never was a net. */
  private keepWiresWithoutDriver(): void {
    const { netlist, asRead } = this;
    const tied = new Set([...new Set(asRead.wireNet)].filter((net) => levelOf(netlist, net) !== NONE));
    asRead.wireNet.forEach((net, wire) => tied.has(net) && this.carry(wire, net));
    asRead.pinWire.forEach((wire, pin) => {
      if (asRead.wireNet[wire] === NONE && netlist.pinNet[pin] === NONE && netlist.isLive(pin))
        this.pinWire[pin] = wire;
    });
  }

  private keepWays(net: NetId): LooseNet | null {
    const { netlist, asRead } = this;
    const pins = netlist.pinsOf(net);
    if (pins.length === 0) return null;
    const drivers = pins.filter((pin) => netlist.canDrive(pin));
    const root = drivers[0] ?? pins[0];
    const start = asRead.pinWire[root];
    const entries = asRead.wireNet[start] === net ? this.waysFrom(start) : null;
    for (const pin of pins) {
      const own = asRead.pinWire[pin];
      for (let wire = own; entries?.has(wire) && this.wireNet[wire] === NONE;) {
        this.carry(wire, net);
        const entry = entries.get(wire);
        if (entry) [entry.net, wire] = [net, this.across(entry, wire)];
      }
      if (this.wireNet[own] === net) this.pinWire[pin] = own;
    }
    const moved = pins.filter((pin) => this.pinWire[pin] === NONE);
    if (moved.length === 0) return null;
    const source = this.tree.ofPin(root);
    return { net, source, pins: moved, hasOneDriver: drivers.length <= 1, level: levelOf(netlist, net) };
  }

  /** The wires that a wire was joined to, each with the module pin that leads back. */
  private waysFrom(start: WireId): Map<WireId, ModulePin | null> {
    const entries = new Map<WireId, ModulePin | null>([[start, null]]);
    for (const wire of entries.keys())
      for (const pin of this.oldPinsAt.get(wire) ?? []) {
        const next = this.across(pin, wire);
        if (next !== NONE && !entries.has(next)) entries.set(next, pin);
      }
    return entries;
  }

  /** A constant needs no port: each scope can tie its own. */
  private attach(pin: PinId, loose: LooseNet): void {
    const scope = this.tree.ofPin(pin);
    const isTied = loose.level !== NONE;
    const wire = this.reach(isTied ? { ...loose, source: scope } : loose, scope, this.asRead.pinWire[pin] ?? NONE);
    if (isTied && this.nameAsRead(wire) === undefined) this.wireLevels.set(wire, loose.level);
    this.pinWire[pin] = wire;
  }

  /** A wire that carries the net in a scope. If it can be, it is fed through the port that fed the wire `old`. */
  private reach(loose: LooseNet, scope: ScopeId, old: WireId): WireId {
    const { net, source } = loose;
    const present = this.carriers.get(this.key(net, scope));
    if (scope === source) return present ?? this.addWire(net, scope);
    const from = this.tree.stepTowards(scope, source);
    const [boundary, direction, near, far] =
      from === this.tree.scopes[scope].parent
        ? ([scope, 'input', 'inner', 'outer'] as const)
        : ([from, 'output', 'outer', 'inner'] as const);
    const signal = this.signalOf(net);
    const fits = (pin: ModulePin): boolean =>
      pin.scope === boundary &&
      pin.signal === signal &&
      (pin.direction === direction || pin.direction === 'inout') &&
      (pin.net === NONE || pin.net === net);
    const own = this.oldPinsAt.get(old)?.find(fits);
    if (!own && present !== undefined) return present;
    const pin =
      own ??
      this.pinsBySignal.get(`${boundary} ${signal}`)?.find(fits) ??
      this.addPin(boundary, loose.hasOneDriver ? direction : 'inout', signal);
    if (pin.net === NONE) {
      pin[far] = this.reach(loose, from, pin[far]);
      const wire = this.addWire(net, scope);
      if (pin[near] !== NONE && this.literalOf(pin[near]) === NONE) this.replacedWires.set(wire, pin[near]);
      pin[near] = wire;
      pin.net = net;
    }
    return pin[near];
  }

  /** A port that nothing needs any more stays on its wire or, if that has lost its driver, joins one with its signal. */
  private feedIdlePins(): void {
    this.spread(this.wireNet.keys());
    const idle = this.modulePins.filter(({ net, signal }) => net === NONE && signal !== NONE);
    if (idle.length === 0) return;
    const bySignal = new Map<string, WireId>();
    const note = (wire: WireId): unknown =>
      bySignal.set(`${this.wireScope[wire]} ${this.signalOf(this.wireNet[wire])}`, wire);
    for (const wire of this.carriers.values()) note(wire);
    // Signals come down through inputs before they go up through outputs.
    const outputs = idle.filter(({ direction }) => direction === 'output').reverse();
    for (const pin of [...idle.filter(({ direction }) => direction === 'input'), ...outputs]) {
      const [side, scope] =
        pin.direction === 'input'
          ? (['outer', this.tree.scopes[pin.scope].parent] as const)
          : (['inner', pin.scope] as const);
      const wire = bySignal.get(`${scope} ${pin.signal}`);
      if (pin.net !== NONE || wire === undefined) continue;
      pin[side] = wire;
      pin.net = this.wireNet[wire];
      const fed = this.across(pin, wire);
      if (fed === NONE) continue;
      this.carry(fed, pin.net);
      this.spread([fed]).forEach(note);
    }
  }

  /** Lets the nets on these wires run on through the ports that no net has taken. Returns all the wires. */
  private spread(starts: Iterable<WireId>): WireId[] {
    const wires = [...starts].filter((wire) => this.wireNet[wire] !== NONE);
    for (const wire of wires)
      for (const pin of this.oldPinsAt.get(wire) ?? []) {
        if (pin.net !== NONE) continue;
        pin.net = this.wireNet[wire];
        const next = this.across(pin, wire);
        if (next === NONE || this.wireNet[next] !== NONE) continue;
        this.carry(next, pin.net);
        wires.push(next);
      }
    return wires;
  }

  private signalOf(net: NetId): number {
    return this.sources.at(this.netlist.netFirstPin[net]);
  }

  private addPin(scope: ScopeId, direction: Port['direction'], signal: number): ModulePin {
    const pin = { scope, port: null, direction, signal, inner: NONE, outer: NONE, net: NONE };
    this.modulePins.push(pin);
    return pin;
  }

  private addWire(net: NetId, scope: ScopeId): WireId {
    const wire = this.wireScope.push(scope) - 1;
    this.carry(wire, net);
    return wire;
  }

  private carry(wire: WireId, net: NetId): void {
    this.wireNet[wire] = net;
    const key = this.key(net, this.wireScope[wire]);
    if (!this.carriers.has(key)) this.carriers.set(key, wire);
  }

  private key(net: NetId, scope: ScopeId): number {
    return net * this.tree.scopes.length + scope;
  }
}
