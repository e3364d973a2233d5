import { repeaterOf } from '../../design/cellClasses.js';
import type { Activity } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import type { Cell, Library } from '../../design/library.js';
import { FALL, RISE } from '../../design/minMax.js';
import { NONE, type InstanceId, type Netlist, type PinId } from '../../design/netlist.js';
import type { Timing } from '../timing.js';
import { Activities } from './activities.js';
import { modelOf } from './cellModel.js';

const MICROWATT_PER_FJ_PER_PS = 1000;

/** µW. */
export interface PowerParts {
  internal: number;
  switching: number;
  leakage: number;
}

export function hasPowerData({ cells }: Library): boolean {
  return cells.some(
    ({ leakage, power, pins }) => leakage !== null || power?.energies.length || pins.some((pin) => pin.internalEnergy),
  );
}

/** The power of a design in one scene, in µW. The activities are those at its making; slews and loads are the timer's. */
export class Power {
  private readonly netlist: Netlist;
  private readonly activities: Activities;
  private readonly knownPins: number;

  constructor(
    design: Design,
    private readonly timer: Timing,
  ) {
    this.netlist = design.netlist;
    this.activities = new Activities(design, timer);
    this.knownPins = design.netlist.pinCount;
  }

  /** A repeater that was added later switches as the pin that feeds it does. */
  activityOf(start: PinId): Activity {
    const { graph } = this.timer;
    let pin = start;
    let inverts = false;
    while (pin >= this.knownPins) {
      if (!graph.isDriver(pin)) pin = graph.driverOf(pin);
      else {
        inverts = inverts !== (repeaterOf(this.netlist.cellOf(this.netlist.pinOwner[pin]))?.inverting ?? false);
        pin = graph.gateInputs(pin).at(0) ?? NONE;
      }
    }
    if (pin < 0) return { density: 0, duty: 0 };
    const duty = this.activities.duty[pin];
    return { density: this.activities.density[pin], duty: inverts ? 1 - duty : duty };
  }

  /** What each fF on a pin's net costs. */
  perLoad(pin: PinId): number {
    return (MICROWATT_PER_FJ_PER_PS * this.activityOf(pin).density * (this.netlist.library.voltage ?? 0) ** 2) / 2;
  }

  /** With its own cell, or with another size in its place at the same slews and loads. */
  ofInstance(instance: InstanceId, cell: Cell = this.netlist.cellOf(instance)): PowerParts {
    const { timer } = this;
    const model = modelOf(cell);
    const { signals } = model;
    const first = this.netlist.instanceFirstPin[instance];
    if (first < this.knownPins) this.activities.signalsOf(instance, model);
    else
      for (const pin of cell.pins.keys())
        ({ density: signals.density[pin], duty: signals.duty[pin] } = this.activityOf(first + pin));
    const slew = (pin: number, edge: number): number => timer.slew(first + pin, edge);
    const load = (pin: number): number =>
      timer.graph.isDriver(first + pin) ? Math.max(timer.load(first + pin, RISE), timer.load(first + pin, FALL)) : 0;
    let switching = 0;
    for (let pin = 0; pin < cell.pins.length; pin++) {
      const { direction } = cell.pins[pin];
      if (direction === 'output' || direction === 'inout') switching += this.perLoad(first + pin) * load(pin);
    }
    const internal = MICROWATT_PER_FJ_PER_PS * model.internal(signals, { slew, load });
    return { internal, switching, leakage: model.leakage(signals) };
  }

  /** The internal power and leakage of a buffer or inverter, if it were to repeat this pin's signal. */
  ofRepeater(cell: Cell, pin: PinId, slew: number, load: number): Omit<PowerParts, 'switching'> {
    const model = modelOf(cell);
    const { signals } = model;
    const { density, duty } = this.activityOf(pin);
    const repeater = repeaterOf(cell);
    signals.density.fill(density);
    signals.duty.fill(duty);
    if (repeater?.inverting) signals.duty[repeater.output] = 1 - duty;
    const internal = MICROWATT_PER_FJ_PER_PS * model.internal(signals, { slew: () => slew, load: () => load });
    return { internal, leakage: model.leakage(signals) };
  }

  /** Of all instances, or of the chosen ones. */
  total(instances: Iterable<InstanceId> = this.netlist.instanceNames.keys()): PowerParts {
    const sum = { internal: 0, switching: 0, leakage: 0 };
    for (const instance of instances) {
      if (this.netlist.instanceCell[instance] === NONE) continue;
      const { internal, switching, leakage } = this.ofInstance(instance);
      sum.internal += internal;
      sum.switching += switching;
      sum.leakage += leakage;
    }
    return sum;
  }
}
