import type { CellPower } from '../../design/cellPower.js';
import { byName, type Cell, type CellPin, type CellTiming } from '../../design/library.js';
import type { Logic } from '../../design/logic.js';

/** The cell with those of `more` pins that it lacks, and with all that refers to a pin numbered anew. */
export function withMorePins(cell: Cell, more: CellPin[]): Cell {
  const own = new Set(cell.pins.map((pin) => pin.name));
  const added = more.filter((pin) => !own.has(pin.name));
  if (added.length === 0) return cell;
  const names = new Map([...cell.pins, ...added].sort(byName).map((pin, index) => [pin.name, index]));
  const moved = cell.pins.map((pin) => names.get(pin.name)!);
  const renumber = (logic: Logic): Logic => {
    if (logic.op === 'pin') return { op: 'pin', pin: moved[logic.pin] };
    if (logic.op === 'not') return { op: 'not', operand: renumber(logic.operand) };
    return 'operands' in logic ? { op: logic.op, operands: logic.operands.map(renumber) } : logic;
  };
  const optional = (logic: Logic | null): Logic | null => logic && renumber(logic);
  const timing = ({ arcs, checks }: CellTiming): CellTiming => ({
    arcs: arcs.map((arc) => ({ ...arc, from: moved[arc.from], to: moved[arc.to], when: optional(arc.when) })),
    checks: checks.map((check) => ({
      ...check,
      clock: moved[check.clock],
      data: moved[check.data],
      when: optional(check.when),
    })),
  });
  const power = ({ energies, leakages, registers, enable }: CellPower): CellPower => ({
    energies: energies.map((energy) => ({
      ...energy,
      pin: moved[energy.pin],
      cause: moved[energy.cause],
      through: energy.through === null ? null : moved[energy.through],
      when: optional(energy.when),
    })),
    leakages: leakages.map((leakage) => ({ ...leakage, when: optional(leakage.when) })),
    registers: registers.map((each) => ({ ...each, data: renumber(each.data), clock: renumber(each.clock) })),
    enable: enable === null ? null : moved[enable],
  });
  const pins = cell.pins.map((pin) => ({
    ...pin,
    function: optional(pin.function),
    threeState: optional(pin.threeState),
  }));
  return {
    ...cell,
    pins: [...pins, ...added].sort(byName),
    late: timing(cell.late),
    early: cell.early && timing(cell.early),
    ...(cell.power && { power: power(cell.power) }),
  };
}
