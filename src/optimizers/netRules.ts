import type { Warn } from '../design/diagnostics.js';
import { RISE } from '../design/minMax.js';
import { NetUse, NONE, PlacementStatus, type InstanceId, type NetId } from '../design/netlist.js';
import { idealNets } from '../timing/idealNets.js';
import type { Timer } from '../timing/timer.js';
import { globMatcher } from '../util/glob.js';

const REASONS = {
  power: 'they carry power',
  clock: 'they carry a clock',
  constant: 'they carry a constant',
  tristate: 'they have a tristate driver, or several drivers',
  bus: 'they are two-way buses, which only multi-source buffers',
  untouchable: 'set_dont_touch protects them or a cell on them',
  ideal: 'they belong to an ideal network',
  fixedLoad: 'set_load fixes their load',
  unplaced: 'they have wires, but a pin that is not placed',
  undriven: 'nothing drives them',
  unselected: null,
  unused: null,
} as const;

export type SkipReason = keyof typeof REASONS;

const NAMES_SHOWN = 5;

/** Which nets and cells of a design an optimizer may change. Those that it adds itself, it always may. */
export class NetRules {
  private readonly reasons: (SkipReason | null)[];
  private readonly untouchable: Set<InstanceId>;
  private readonly givenInstances: number;
  private readonly selectsAll: boolean;

  constructor(
    private readonly timer: Timer,
    glob: string,
  ) {
    const { netlist, constraints } = timer.design;
    this.untouchable = new Set(constraints.dontTouchInstances.map((name) => netlist.findInstance(name)));
    this.untouchable.delete(NONE);
    const named = new Map<NetId, SkipReason>();
    for (const { net } of constraints.netLoads) named.set(netlist.findNet(net), 'fixedLoad');
    for (const net of idealNets(timer)) named.set(net, 'ideal');
    for (const name of constraints.dontTouchNets) named.set(netlist.findNet(name), 'untouchable');
    const isSelected = globMatcher(glob);
    this.reasons = netlist.netNames.map((name, net) =>
      isSelected(name) ? (named.get(net) ?? this.classify(net)) : 'unselected',
    );
    this.givenInstances = netlist.instanceCount;
    this.selectsAll = !this.reasons.includes('unselected');
  }

  /** Null if the net may be changed. */
  reasonToSkip(net: NetId): SkipReason | null {
    return net === NONE ? 'unused' : (this.reasons[net] ?? null);
  }

  /** Whether the instance may be resized or removed. */
  mayChange(instance: InstanceId): boolean {
    const { netlist } = this.timer.design;
    if (this.untouchable.has(instance) || netlist.instanceStatus[instance] === PlacementStatus.fixed) return false;
    return instance >= this.givenInstances || !netlist.library.cells[netlist.instanceCell[instance]]?.dontTouch;
  }

  /** Whether the run's `nets` take in all nets, or one of this instance's. */
  isSelected(instance: InstanceId): boolean {
    const { netlist } = this.timer.design;
    const first = netlist.instanceFirstPin[instance];
    const isOnSelected = (net: NetId): boolean => net !== NONE && this.reasons[net] !== 'unselected';
    return this.selectsAll || netlist.cellOf(instance).pins.some((_, at) => isOnSelected(netlist.pinNet[first + at]));
  }

  /** One warning for each reason. */
  report(warn: Warn, except: SkipReason[] = []): void {
    const { netNames } = this.timer.design.netlist;
    for (const [reason, cause] of Object.entries(REASONS)) {
      const names = netNames.filter((_, net) => this.reasons[net] === reason);
      if (cause === null || names.length === 0 || except.includes(reason as SkipReason)) continue;
      const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
      const message = `Nets left alone because ${cause}: ${names.slice(0, NAMES_SHOWN).join(', ')}${more}`;
      warn({ code: 'NET_SKIPPED', message });
    }
  }

  private classify(net: NetId): SkipReason | null {
    const { timer } = this;
    const { netlist, parasitics, wires } = timer.design;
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
    // Buffering such a net would drop its wires, and call that a gain.
    const hasWires = parasitics.has(net) || (placed && wires.layers[wires.signalLayer].capacitance > 0);
    return unplaced && (hasWires || placed) ? 'unplaced' : null;
  }
}
