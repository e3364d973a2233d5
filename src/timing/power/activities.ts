import type { Activity, Clock } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import { UNKNOWN } from '../../design/logic.js';
import { EARLY, FALL, LATE, RISE } from '../../design/minMax.js';
import { NONE, type InstanceId, type Netlist, type PinId } from '../../design/netlist.js';
import type { Timing } from '../timing.js';
import { modelOf, type CellModel, type Signals } from './cellModel.js';

/** Transitions of an input in each cycle of the fastest clock, unless the constraints say otherwise. */
const INPUT_ACTIVITY = 0.1;
/** These two are OpenSTA's. Loops through registers settle slowly, so other values would give other figures. */
const MOST_PASSES = 50;
const TOLERANCE = 0.01;
/** An activity that dies away changes by more than the tolerance in every pass. This is one transition in a second. */
const NEGLIGIBLE = 1e-12;

/** How a pin has its activity. One that is `given` keeps it. */
const Origin = { none: 0, propagated: 1, given: 2 } as const;

/** How often each pin of a design switches, and how long it is 1. It does not follow later edits. */
export class Activities {
  /** By pin, and then by the stored states of the instances. Transitions in each ps. */
  readonly density: Float64Array;
  readonly duty: Float64Array;
  private readonly netlist: Netlist;
  private readonly models: CellModel[] = [];
  private readonly firstState: Int32Array;
  private readonly origin: Uint8Array;
  private readonly drives: Uint8Array;
  /** By pin: it cannot switch more often than its slew allows. */
  private readonly mostDensity: Float64Array;
  private readonly isStale: Uint8Array;
  private readonly staleRegisters = new Set<InstanceId>();

  constructor(design: Design, timer: Timing) {
    const netlist = (this.netlist = design.netlist);
    const { pinCount, instanceCount } = netlist;
    this.firstState = new Int32Array(instanceCount);
    let size = pinCount;
    for (let instance = 0; instance < instanceCount; instance++) {
      const cell = netlist.instanceCell[instance];
      this.firstState[instance] = size;
      if (cell !== NONE) size += (this.models[cell] ??= modelOf(netlist.cellOf(instance))).registers.length;
    }
    this.density = new Float64Array(size);
    this.duty = new Float64Array(size);
    this.origin = new Uint8Array(pinCount);
    this.drives = new Uint8Array(pinCount);
    this.isStale = new Uint8Array(pinCount);
    this.mostDensity = new Float64Array(pinCount).map((_, pin) =>
      netlist.isLive(pin) ? mostDensityAt(pin, timer) : 0,
    );
    const drivers = timer.graph.driversInOrder();
    for (const driver of drivers) this.drives[driver] = 1;

    const { globalActivity: global } = design.constraints;
    if (global) {
      this.density.fill(global.density);
      this.duty.fill(global.duty);
    }
    this.seed(design, timer);
    if (global) return;
    for (let pass = 0; pass <= MOST_PASSES && (pass === 0 || this.staleRegisters.size > 0); pass++) {
      if (pass > 0) this.clockRegisters();
      for (const driver of drivers) if (this.isStale[driver]) this.evaluate(driver);
    }
  }

  /** An instance's, in the room that a model of its cell or of another size has for them. */
  signalsOf(instance: InstanceId, { signals, functions }: CellModel): Signals {
    const { density, duty } = signals;
    const firstPin = this.netlist.instanceFirstPin[instance];
    const beforeStates = this.firstState[instance] - functions.length;
    for (let at = 0; at < duty.length; at++) {
      const from = at + (at < functions.length ? firstPin : beforeStates);
      density[at] = this.density[from];
      duty[at] = this.duty[from];
    }
    return signals;
  }

  private seed({ constraints }: Design, timer: Timing): void {
    const { netlist, origin } = this;
    const { graph } = timer;
    const { clocks, globalActivity, inputActivity, pinActivities } = constraints;
    const fastest = clocks.reduce((least, { period }) => Math.min(least, period), Infinity);
    const input = globalActivity ?? inputActivity ?? { density: INPUT_ACTIVITY / fastest, duty: 0.5 };
    const given = new Map<PinId, Activity>();
    const clockSources = new Set(clocks.flatMap(({ sources }) => sources.map((name) => netlist.findPin(name))));
    for (let pin = 0; pin < origin.length; pin++) {
      if (!netlist.isLive(pin)) continue;
      const value = graph.constantAt(pin);
      const isUndriven = graph.driverOf(pin) === NONE;
      if (value !== UNKNOWN) given.set(pin, { density: 0, duty: value });
      else if (!graph.isClock(pin)) {
        if (isUndriven || (this.drives[pin] && this.isSource(pin, timer))) given.set(pin, input);
      } else if (this.drives[pin] || clockSources.has(pin)) {
        // Like OpenSTA, a clock keeps its own activity up to a gate that data reaches.
        const names = timer.clocksAt(pin);
        const activity = activityOfClocks(clocks.filter(({ name }) => names.includes(name)));
        for (const each of [pin, ...this.loadsOf(pin)])
          [this.density[each], this.duty[each]] = [activity.density, activity.duty];
        if (clockSources.has(pin)) origin[pin] = Origin.given;
      }
    }
    for (const activity of pinActivities) given.set(netlist.findPin(activity.pin), activity);
    given.delete(NONE);
    for (const pin of given.keys()) origin[pin] = Origin.given;
    for (const [pin, { density, duty }] of given) {
      this.density[pin] = density;
      this.duty[pin] = duty;
      this.passOn(pin);
    }
  }

  /** A port, or an output of a black box. */
  private isSource(driver: PinId, { graph }: Timing): boolean {
    const { netlist } = this;
    return netlist.isPort(driver) || (!netlist.cellPinOf(driver).function && graph.arcsInto(driver).length === 0);
  }

  private loadsOf(pin: PinId): PinId[] {
    const net = this.netlist.pinNet[pin];
    return net === NONE || !this.drives[pin] ? [] : this.netlist.pinsOf(net).filter((each) => !this.drives[each]);
  }

  private evaluate(driver: PinId): void {
    const { pinOwner, instanceCell, instanceFirstPin } = this.netlist;
    const instance = pinOwner[driver];
    const model = this.models[instanceCell[instance]];
    const output = model.functions[driver - instanceFirstPin[instance]]!.update(this.signalsOf(instance, model));
    this.isStale[driver] = 0;
    this.set(driver, output.density, output.duty);
  }

  private set(pin: PinId, wanted: number, duty: number): void {
    if (this.origin[pin] === Origin.given) return;
    const density = Math.min(wanted, this.mostDensity[pin]);
    const isNews =
      this.origin[pin] === Origin.none || differs(density, this.density[pin]) || differs(duty, this.duty[pin]);
    this.origin[pin] = Origin.propagated;
    this.density[pin] = density;
    this.duty[pin] = duty;
    if (isNews) this.passOn(pin);
  }

  private passOn(pin: PinId): void {
    const { netlist, drives } = this;
    if (drives[pin]) {
      const net = netlist.pinNet[pin];
      for (let load = net === NONE ? NONE : netlist.netFirstPin[net]; load !== NONE; load = netlist.pinNext[load])
        if (!drives[load]) this.set(load, this.density[pin], this.duty[pin]);
    } else if (!netlist.isPort(pin)) {
      const instance = netlist.pinOwner[pin];
      const model = this.models[netlist.instanceCell[instance]];
      if (model.registers.length > 0) this.staleRegisters.add(instance);
      else this.markOutputs(instance, model);
    }
  }

  private markOutputs(instance: InstanceId, { outputs }: CellModel): void {
    const first = this.netlist.instanceFirstPin[instance];
    for (const output of outputs) this.isStale[first + output] = 1;
  }

  /** Data that switches more than once in a cycle is sampled by a flip-flop, and passes a latch while that is open. */
  private clockRegisters(): void {
    for (const instance of this.staleRegisters) {
      const model = this.models[this.netlist.instanceCell[instance]];
      model.registers.forEach((register, state) => {
        if (!register) return;
        const signals = this.signalsOf(instance, model);
        const { density, duty } = register.data.update(signals);
        const clock = register.clock.update(signals);
        const sampled = register.isLatch ? density * clock.duty : 2 * duty * (1 - duty) * clock.density;
        this.density[this.firstState[instance] + state] = density > clock.density / 2 ? sampled : density;
        this.duty[this.firstState[instance] + state] = duty;
      });
      this.markOutputs(instance, model);
    }
    this.staleRegisters.clear();
  }
}

function differs(value: number, before: number): boolean {
  return Math.abs(value - before) > TOLERANCE * before + NEGLIGIBLE;
}

/** A timer that leaves out hold has no early slews. */
function mostDensityAt(pin: PinId, timer: Timing): number {
  const late = timer.slew(pin, LATE + RISE) + timer.slew(pin, LATE + FALL);
  const early = timer.slew(pin, EARLY + RISE) + timer.slew(pin, EARLY + FALL);
  const both = early > 0 ? Math.min(early, late) : late;
  return both > 0 ? 2 / both : Infinity;
}

/** That of the fastest. */
function activityOfClocks(clocks: Clock[]): Activity {
  const [clock] = clocks.toSorted((a, b) => a.period - b.period);
  if (!clock) return { density: 0, duty: 0 };
  const high = (clock.waveform[FALL] - clock.waveform[RISE]) / clock.period;
  return { density: 2 / clock.period, duty: high - Math.floor(high) };
}
