import type { Constraints } from '../../design/constraints.js';
import type { Logic } from '../../design/logic.js';
import { EARLY, FALL, LATE, RISE, type PerEdge } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { linearTable, type Table } from '../../design/table.js';
import type { TimingGraph } from './timingGraph.js';

/** Two inputs of a gate, as indices into its cell's pins, and the clock's edge that lets the enable through. */
interface ClockGate {
  clock: number;
  enable: number;
  opening: number;
}

export function clockGatesOf(
  output: PinId,
  graph: TimingGraph,
  clocks: { contains(pin: PinId): boolean },
): ClockGate[] {
  const logic = graph.netlist.cellPinOf(output).function;
  const inputs = graph.fanin(output).flatMap(({ from, passes }) => (passes === 'all' ? [from] : []));
  const isClock = (input: number): boolean => clocks.contains(graph.firstPinOf(output) + input);
  return inputs.filter(isClock).flatMap((clock) => {
    const opening = logic && openingEdge(logic, clock);
    return opening === null ? [] : inputs.flatMap((enable) => (isClock(enable) ? [] : { clock, enable, opening }));
  });
}

/** An enable must settle before the clock leaves the level that holds the gate's output, and stay until it is back. */
export function addGatingChecks(
  output: PinId,
  gates: ClockGate[],
  graph: TimingGraph,
  { clockGatingMargin: rising }: Constraints,
): void {
  for (const { clock, enable, opening } of gates) {
    for (const minMax of [LATE, EARLY]) {
      const margin = [rising, rising.falling ?? rising].map(({ setup, hold }) =>
        linearTable((minMax === LATE ? setup : hold) ?? 0, 0, 0),
      ) as PerEdge<Table>;
      const clockEdge = minMax === LATE ? opening : 1 - opening;
      graph.addCheck(graph.netlist.pinOwner[output], enable, { clock, clockEdge, margin, minMax, role: 'gating' });
    }
  }
}

/** As in OpenSTA, the clock must be an operand of the function's outermost AND or OR. Null if it is not. */
function openingEdge(logic: Logic, clock: number): number | null {
  while (logic.op === 'not') logic = logic.operand;
  if (logic.op !== 'and' && logic.op !== 'or') return null;
  const operands = [...logic.operands];
  for (const operand of operands) {
    if (operand.op === logic.op) operands.push(...operand.operands);
    const plain = operand.op === 'not' ? operand.operand : operand;
    if (plain.op === 'pin' && plain.pin === clock) return (logic.op === 'and') === (plain === operand) ? RISE : FALL;
  }
  return null;
}
