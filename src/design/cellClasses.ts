import type { Cell, Library } from './library.js';
import { evaluateLogic, leavesOf, UNKNOWN, type Logic } from './logic.js';
import type { CellId } from './netlist.js';

/** Functions of more variables than this are compared by their form, not by truth table. */
const MOST_VARIABLES = 12;

/** The `dontUse` of level shifters and their like. They do more than their logic says, so no other cell is their equal. */
export const POWER_MANAGEMENT_CELL = 'a power management cell';

export interface Repeater {
  /** Indices into the cell's pins. */
  input: number;
  output: number;
  inverting: boolean;
}

/** How a cell repeats a signal, if it is a timed buffer or inverter by its logic function. Its name does not count. */
export function repeaterOf(cell: Cell): Repeater | null {
  if (cell.pins.length !== 2 || cell.storage !== null || !isOrdinary(cell)) return null;
  const input = cell.pins.findIndex((pin) => pin.direction === 'input');
  const output = cell.pins.findIndex((pin) => pin.direction === 'output');
  if (input < 0 || output < 0) return null;
  const { function: logic, threeState } = cell.pins[output];
  if (!logic || threeState || !cell.late.arcs.some((arc) => arc.from === input && arc.to === output)) return null;
  const [whenLow, whenHigh] = [0, 1].map((value) =>
    evaluateLogic(logic, input === 0 ? [value, UNKNOWN] : [UNKNOWN, value]),
  );
  if (whenLow === whenHigh || whenLow === UNKNOWN || whenHigh === UNKNOWN) return null;
  return { input, output, inverting: whenLow === 1 };
}

/**
 * By cell id: the cells that can stand in for it, itself included, in the order of their ids. They have the same pin
 * and supply names, functions, stored state and kinds of timing arcs. Cells marked `dontUse` are listed too.
 */
export function interchangeableCells(library: Library): CellId[][] {
  const classes = new Map<string, CellId[]>();
  return library.cells.map((cell, id) => {
    const key = behaviourOf(cell);
    if (key === null) return [id];
    const members = classes.get(key) ?? [];
    classes.set(key, members);
    members.push(id);
    return members;
  });
}

const swappable = new WeakMap<Cell, number[][]>();

/** By pin index: the inputs that can trade nets with it without changing any output, itself included. */
export function swappablePins(cell: Cell): number[][] {
  let groups = swappable.get(cell);
  if (!groups) {
    const indices = [...cell.pins.keys()];
    const isGate = cell.storage === null && cell.pins.length <= MOST_VARIABLES && behaviourOf(cell) !== null;
    groups = indices.map((a) => (isGate ? indices.filter((b) => a === b || areSymmetric(cell, a, b)) : [a]));
    swappable.set(cell, groups);
  }
  return groups;
}

function areSymmetric({ pins }: Cell, a: number, b: number): boolean {
  if (pins[a].direction !== 'input' || pins[b].direction !== 'input') return false;
  const functions = pins.flatMap((pin) => [pin.function ?? [], pin.threeState ?? []].flat());
  for (let row = 0; row < 2 ** pins.length; row++) {
    const values = pins.map((_, pin) => (row >> pin) & 1);
    if (values[a] !== 0 || values[b] !== 1) continue;
    const swapped = values.with(a, 1).with(b, 0);
    const differs = (logic: Logic): boolean =>
      evaluateLogic(logic, values) === UNKNOWN || evaluateLogic(logic, values) !== evaluateLogic(logic, swapped);
    if (functions.some(differs)) return false;
  }
  return true;
}

export function isOrdinary(cell: Cell): boolean {
  return cell.placement === 'core' && cell.dontUse !== POWER_MANAGEMENT_CELL;
}

/** Null where the library does not say all that the cell does. */
function behaviourOf(cell: Cell): string | null {
  const outputs = cell.pins.filter((pin) => pin.direction === 'output' || pin.direction === 'inout');
  if (cell.library === null || cell.storage === 'memory' || !isOrdinary(cell)) return null;
  if (outputs.length === 0 || outputs.some((pin) => pin.function === null)) return null;
  const arcs = cell.late.arcs.map((arc) => `${arc.from} ${arc.to} ${arc.kind}`);
  const checks = cell.late.checks.map((check) => `${check.clock} ${check.data} ${check.kind} ${check.clockEdge}`);
  return JSON.stringify([
    cell.pins.map((pin) => [pin.name, pin.direction, truthTable(pin.function), truthTable(pin.threeState)]),
    cell.storage,
    cell.supplyPins,
    [...new Set([...arcs, ...checks])].sort(),
  ]);
}

/** The same text for the same function of the same variables, however it is written. */
function truthTable(logic: Logic | null): string | null {
  if (!logic) return null;
  const names = leavesOf(logic).map((leaf) => (leaf.op === 'pin' ? `${leaf.pin}` : `$${leaf.name}`));
  const variables = [...new Set(names)].sort();
  if (variables.length > MOST_VARIABLES) return JSON.stringify(logic);
  let rows = '';
  for (let row = 0; row < 2 ** variables.length; row++) {
    rows += holds(logic, (variable) => ((row >> variables.indexOf(variable)) & 1) === 1) ? '1' : '0';
  }
  return `${variables.join(' ')}:${rows}`;
}

/** Unlike `evaluateLogic`, this gives stored state a value. */
function holds(logic: Logic, valueOf: (variable: string) => boolean): boolean {
  switch (logic.op) {
    case 'constant':
      return logic.value === 1;
    case 'pin':
      return valueOf(`${logic.pin}`);
    case 'state':
      return valueOf(`$${logic.name}`);
    case 'not':
      return !holds(logic.operand, valueOf);
    case 'and':
      return logic.operands.every((operand) => holds(operand, valueOf));
    case 'or':
      return logic.operands.some((operand) => holds(operand, valueOf));
    default:
      return logic.operands.filter((operand) => holds(operand, valueOf)).length % 2 === 1;
  }
}
