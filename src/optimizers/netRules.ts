import type { Constraints } from '../design/constraints.js';
import { hasRealWires, isExtracted, isRouted, type Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { gatesOfDiodes } from '../design/diodes.js';
import { RISE } from '../design/minMax.js';
import { NetUse, NONE, PlacementStatus, type InstanceId, type NetId, type PinId } from '../design/netlist.js';
import { modesOf } from '../design/scenes.js';
import { idealNets } from '../timing/idealNets.js';
import type { Timer } from '../timing/timer.js';
import { globMatcher } from '../util/glob.js';

/** Why nets are left alone. */
export const SKIP_REASONS = {
  power: 'they carry power',
  clock: 'they carry a clock',
  constant: 'they carry a constant',
  tristate: 'they have a tristate driver, or several drivers',
  bus: 'they are two-way buses, which only multi-source buffers',
  untouchable: 'set_dont_touch protects them or a cell on them',
  ideal: 'they belong to an ideal network',
  fixedLoad: 'set_load fixes their load',
  unplaced: 'they have wires, but a pin that is not placed',
  extracted: 'they have parasitics but no placement, which only auto can work on',
  diode: 'they have an antenna diode whose gate cannot be told without a placement',
  portBuffer: 'they join a port to its buffer',
  undriven: 'nothing drives them',
  unselected: null,
  unused: null,
} as const;

export type SkipReason = keyof typeof SKIP_REASONS;

const NAMES_SHOWN = 5;

/** Which nets and cells of a design an optimizer may change. Those that it adds itself, it always may. */
export class NetRules {
  /** By the pin of each antenna diode: the input that it protects. */
  readonly gatesOfDiodes: Map<PinId, PinId>;
  private readonly reasons: (SkipReason | null)[];
  private readonly untouchable: Set<InstanceId>;
  private readonly protectedNets: Set<string>;
  /** By instance: why it stays as it is, beside what protects it itself. */
  private readonly kept = new Map<InstanceId, string>();
  private readonly givenInstances: number;
  private readonly selectsAll: boolean;

  /** `modes` has a timer for each of the design's. */
  constructor(
    private readonly design: Design,
    private readonly modes: Timer[],
    glob: string,
  ) {
    const { netlist } = design;
    const inAnyMode = <Item>(itemsOf: (constraints: Constraints) => Item[]): Item[] => modesOf(design).flatMap(itemsOf);
    this.protectedNets = new Set(inAnyMode(({ dontTouchNets }) => dontTouchNets));
    this.untouchable = new Set(inAnyMode((mode) => mode.dontTouchInstances).map((name) => netlist.findInstance(name)));
    this.untouchable.delete(NONE);
    const named = new Map<NetId, SkipReason>();
    this.gatesOfDiodes = gatesOfDiodes(netlist);
    for (const [diode, gate] of this.gatesOfDiodes) if (gate === NONE) named.set(netlist.pinNet[diode], 'diode');
    for (const { net } of inAnyMode(({ netLoads }) => netLoads)) named.set(netlist.findNet(net), 'fixedLoad');
    for (const net of modes.flatMap((timer) => [...idealNets(timer)])) named.set(net, 'ideal');
    for (const name of this.protectedNets) named.set(netlist.findNet(name), 'untouchable');
    const isSelected = globMatcher(glob);
    this.reasons = netlist.netNames.map((name, net) =>
      isSelected(name) ? (named.get(net) ?? this.classifyInAllModes(net)) : 'unselected',
    );
    this.givenInstances = netlist.instanceCount;
    this.selectsAll = !this.reasons.includes('unselected');
    this.keepRealWires();
  }

  /** A method may rule out more, or take on nets that others must leave. */
  keep(instance: InstanceId, reason: string): void {
    this.kept.set(instance, reason);
  }

  setReasonToSkip(net: NetId, reason: SkipReason | null): void {
    this.reasons[net] = reason;
  }

  /** Null if the net may be changed. */
  reasonToSkip(net: NetId): SkipReason | null {
    return net === NONE ? 'unused' : (this.reasons[net] ?? null);
  }

  /** Whether the instance may be resized, moved or removed. */
  mayChange(instance: InstanceId): boolean {
    return this.reasonToKeep(instance) === null;
  }

  reasonToKeep(instance: InstanceId): string | null {
    const { netlist } = this.design;
    if (instance >= this.givenInstances) return null;
    if (this.untouchable.has(instance)) return 'set_dont_touch protects it';
    if (netlist.instanceStatus[instance] === PlacementStatus.fixed) return 'it is FIXED';
    if (netlist.library.cells[netlist.instanceCell[instance]]?.dontTouch) return 'its library marks it dont_touch';
    return this.kept.get(instance) ?? null;
  }

  /** In any mode. */
  isClock(pin: PinId): boolean {
    return this.modes.some(({ graph }) => graph.isClock(pin));
  }

  /** Whether the run's `nets` take in all nets, or `some` or `every` one of this instance's. */
  isSelected(instance: InstanceId, which: 'some' | 'every'): boolean {
    if (this.selectsAll) return true;
    const nets = this.design.netlist.netsOfInstance(instance);
    return nets.length > 0 && nets[which]((net) => this.reasons[net] !== 'unselected');
  }

  /** One warning for each reason. */
  report(warn: Warn, except: SkipReason[] = []): void {
    const { netNames } = this.design.netlist;
    for (const [reason, cause] of Object.entries(SKIP_REASONS)) {
      const names = netNames.filter((_, net) => this.reasons[net] === reason);
      if (cause === null || names.length === 0 || except.includes(reason as SkipReason)) continue;
      const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
      const message = `Nets left alone because ${cause}: ${names.slice(0, NAMES_SHOWN).join(', ')}${more}`;
      warn({ code: 'NET_SKIPPED', message });
    }
  }

  /** A changed cell's nets lose their wires, so a cell stays if one of them must not. */
  private keepRealWires(): void {
    const { design, protectedNets } = this;
    const { netlist } = design;
    const reasonOf = (net: NetId): string | null => {
      const name = netlist.netNames[net];
      if (!hasRealWires(design, net) && !isRouted(design, net)) return null;
      if (this.modes.some(({ graph }) => graph.driversOf(net).some((pin) => graph.isClock(pin))))
        return `it is on the routed clock net ${name}`;
      if (!isRouted(design, net)) return null;
      if (protectedNets.has(name)) return `it is on the routed net ${name}, which set_dont_touch protects`;
      return this.reasons[net] === 'unselected' ? `it is on the routed net ${name}, which nets leaves out` : null;
    };
    for (const net of netlist.netNames.keys()) {
      const reason = reasonOf(net);
      if (reason)
        for (const pin of netlist.pinsOf(net)) if (!netlist.isPort(pin)) this.keep(netlist.pinOwner[pin], reason);
    }
  }

  /** A net that is constant in one mode may be timed in another. */
  private classifyInAllModes(net: NetId): SkipReason | null {
    const reasons = this.modes.map((timer) => this.classify(timer, net)).filter((reason) => reason !== 'constant');
    return reasons.length === 0 ? 'constant' : (reasons.find((reason) => reason !== null) ?? null);
  }

  private classify(timer: Timer, net: NetId): SkipReason | null {
    const { netlist } = this.design;
    const head = netlist.netFirstPin[net];
    if (head === NONE || netlist.pinNext[head] === NONE) return 'unused';
    if (netlist.netUse[net] !== NetUse.signal) return netlist.netUse[net] === NetUse.supply ? 'power' : 'constant';
    let [placed, unplaced, twoWay, bus, untouchable] = [false, false, false, false, false];
    for (let pin = head; pin !== NONE; pin = netlist.pinNext[pin]) {
      if (Number.isNaN(netlist.pinX(pin))) unplaced = true;
      else placed = true;
      untouchable ||= !netlist.isPort(pin) && this.untouchable.has(netlist.pinOwner[pin]);
      const { direction } = netlist.isPort(pin) ? netlist.portOf(pin) : netlist.cellPinOf(pin);
      twoWay ||= direction === 'inout';
      bus ||= direction === 'inout' && timer.graph.portEnvironment(pin)?.required[RISE] != null;
    }
    const drivers = timer.graph.driversOf(net);
    if (untouchable) return 'untouchable';
    if (bus) return 'bus';
    if (drivers.length === 0) return 'undriven';
    const [driver] = drivers;
    if (timer.graph.isClock(driver)) return 'clock';
    if (timer.graph.isConstant(driver)) return 'constant';
    if (drivers.length > 1 || twoWay || (!netlist.isPort(driver) && netlist.cellPinOf(driver).threeState))
      return 'tristate';
    if (!unplaced) return null;
    // Buffering a net with some pins placed would drop its wires, and call that a gain.
    return placed ? 'unplaced' : isExtracted(this.design, net) ? 'extracted' : null;
  }
}
