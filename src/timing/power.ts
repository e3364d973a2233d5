import type { Design } from '../design/design.js';
import { FALL, RISE } from '../design/minMax.js';
import { NONE } from '../design/netlist.js';
import { lookup } from '../design/table.js';
import type { Timer } from './timer.js';

/** Transitions in each cycle of the fastest clock. */
const DATA_ACTIVITY = 0.1;
const CLOCK_ACTIVITY = 2;
const MICROWATT_PER_FJ_PER_PS = 1000;

/** µW for each fJ that every transition of a data net costs; 0 without a clock. */
export function dataPowerPerEnergy({ constraints }: Design): number {
  const period = constraints.clocks.reduce((least, clock) => Math.min(least, clock.period), Infinity);
  return (DATA_ACTIVITY / period) * MICROWATT_PER_FJ_PER_PS;
}

/** Leakage, internal and switching power in µW; null where the library has no power data. */
export function totalPower(timer: Timer): number | null {
  const { netlist } = timer.design;
  const { cells, voltage } = netlist.library;
  if (cells.every((cell) => cell.leakage === null && cell.pins.every((pin) => pin.internalEnergy === null)))
    return null;
  const { graph, loads, context } = timer.analysis;
  const meanSlew = (pin: number): number => (timer.slew(pin, RISE) + timer.slew(pin, FALL)) / 2;

  let leakage = 0;
  let energy = 0;
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    if (netlist.instanceCell[instance] === NONE) continue;
    const cell = netlist.cellOf(instance);
    const first = netlist.instanceFirstPin[instance];
    leakage += cell.leakage ?? 0;
    for (let pin = first; pin < first + cell.pins.length; pin++) {
      const table = cell.pins[pin - first].internalEnergy;
      if ((!table && !graph.drives[pin]) || timer.graph.isConstant(pin) || graph.sourceOf(pin) === NONE) continue;
      const load = graph.drives[pin] ? (loads.total(pin, RISE) + loads.total(pin, FALL)) / 2 : 0;
      const inputs = graph.fanin(pin);
      const slew =
        inputs.length === 0
          ? meanSlew(pin)
          : inputs.reduce((sum, edge) => sum + meanSlew(first + edge.from), 0) / inputs.length;
      const perTransition = (table ? lookup(table, slew, load) : 0) + (load * (voltage ?? 0) ** 2) / 2;
      energy += perTransition * (context.clocks.contains(pin) ? CLOCK_ACTIVITY / DATA_ACTIVITY : 1);
    }
  }
  return leakage + energy * dataPowerPerEnergy(timer.design);
}
