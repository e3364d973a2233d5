import type { NetProblem } from '../../net/netProblem.js';
import { declareOptimizer } from '../../optimizer.js';
import type { Costs } from '../costs.js';
import { DUAL_PARAMETERS, sweepDuals } from '../dual/dualMethod.js';
import { TREE_PARAMETERS } from '../treeParameters.js';

/** Tsai's objective: α times the repeaters' input capacitance, plus β times the wires'. */
export function capacitanceCosts(
  { repeaters, drivers, layers }: NetProblem,
  bufferWeight: number,
  wireWeight: number,
): Costs {
  return {
    axis: { name: 'weighted capacitance', unit: 'fF' },
    repeaters: repeaters.map(({ inputCapacitance }) => bufferWeight * inputCapacitance),
    drivers: drivers.map(() => 0),
    layers: layers.map(({ capacitance }) => wireWeight * capacitance),
  };
}

export const layerAssign = declareOptimizer({
  name: 'layer-assign',
  summary: 'Repeaters and a layer for each segment, with the least weighted capacitance that meets timing.',
  paper: 'Tsai, "VLSI interconnect optimization considering non-uniform metal stacks", 2013',
  whenToUse: 'When thick upper layers can stand in for repeaters, and both are scarce.',
  parameters: {
    bufferWeight: { type: 'number', default: 100, min: 0, description: "The cost of each fF at a repeater's input." },
    wireWeight: { type: 'number', default: 1, min: 0, description: 'The cost of each fF of wire.' },
    ...DUAL_PARAMETERS,
    ...TREE_PARAMETERS,
  },
  run: (work, values) =>
    sweepDuals(work, values, (problem) => capacitanceCosts(problem, values.bufferWeight, values.wireWeight), true),
});
