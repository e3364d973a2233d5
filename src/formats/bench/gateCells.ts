import type { CellPin, Direction, Library } from '../../design/library.js';
import { evaluateLogic } from '../../design/logic.js';
import { RISE } from '../../design/minMax.js';
import type { CellId } from '../../design/netlist.js';
import type { GateKind } from './parseBench.js';

/** A cell for a gate. A flip-flop's inputs are its data and its clock. */
export interface GateCell {
  cell: CellId;
  inputs: number[];
  output: number;
}

const WIDEST = 6;

/** Each gate's value, from how many of its inputs are 1. */
const FUNCTIONS: Record<Exclude<GateKind, 'DFF'>, (ones: number, inputs: number) => boolean> = {
  BUFF: (ones) => ones === 1,
  NOT: (ones) => ones === 0,
  AND: (ones, inputs) => ones === inputs,
  NAND: (ones, inputs) => ones < inputs,
  OR: (ones) => ones > 0,
  NOR: (ones) => ones === 0,
  XOR: (ones) => ones % 2 === 1,
  XNOR: (ones) => ones % 2 === 0,
};

/** The smallest cell for each gate, found by function, under keys such as `NAND 2`. */
export function gateCells(library: Library): Map<string, GateCell> {
  const found = new Map<string, GateCell>();
  const smallestLast = [...library.cells.entries()].sort(
    ([a, first], [b, second]) => second.area - first.area || b - a,
  );
  for (const [id, cell] of smallestLast) {
    if (cell.dontUse !== null || cell.placement !== 'core' || cell.pins.some((pin) => pin.threeState)) continue;
    const pinsOf = (direction: Direction): number[] =>
      [...cell.pins.keys()].filter((pin) => cell.pins[pin].direction === direction);
    const [inputs, outputs] = [pinsOf('input'), pinsOf('output')];
    const setup = cell.late.checks.find(({ kind, clockEdge }) => kind === 'setup' && clockEdge === RISE);
    if (cell.storage === 'flipFlop' && inputs.length === 2 && setup) {
      const isTrue = ({ function: logic }: CellPin): boolean => logic?.op === 'state' && !/N$/i.test(logic.name);
      const output = outputs.find((pin) => isTrue(cell.pins[pin]));
      if (output !== undefined) found.set('DFF 1', { cell: id, inputs: [setup.data, setup.clock], output });
    }
    const logic = cell.pins[outputs[0]]?.function;
    if (cell.storage !== null || outputs.length !== 1 || !logic || inputs.length > WIDEST) continue;
    for (const [kind, value] of Object.entries(FUNCTIONS)) {
      const agrees = (row: number): boolean => {
        const values = cell.pins.map((_, pin) => (inputs.includes(pin) ? (row >> inputs.indexOf(pin)) & 1 : 0));
        return (
          evaluateLogic(logic, values) ===
          Number(
            value(
              values.reduce((a, b) => a + b),
              inputs.length,
            ),
          )
        );
      };
      if (Array.from({ length: 2 ** inputs.length }, (_, row) => row).every(agrees))
        found.set(`${kind} ${inputs.length}`, { cell: id, inputs, output: outputs[0] });
    }
  }
  return found;
}
