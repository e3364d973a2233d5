import type { Buffering } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import type { NetProblem } from '../../net/netProblem.js';
import { segmentWires } from '../../net/segmentWires.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import type { Detail } from '../../optimizer.js';
import type { ParameterSet, Values } from '../../parameters.js';
import { Workspace } from '../../workspace.js';
import type { Costs } from '../costs.js';
import { TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { UPDATES } from './multiplierUpdates.js';
import { solveDual, type DualResult } from './solveDual.js';

export const DUAL_PARAMETERS = {
  ...TARGET_PARAMETERS,
  update: {
    type: 'choice',
    choices: UPDATES,
    default: null,
    description:
      'How the multipliers move. By default the ellipsoid method up to 24 sinks, and multiplicative steps above.',
  },
  tolerance: {
    type: 'number',
    default: 0.001,
    min: 0,
    max: 1,
    description: 'Stops once the dual can rise by no more than this share.',
  },
  iterations: {
    type: 'integer',
    default: null,
    min: 1,
    description: 'The most multiplier updates for a net. By default it grows with the sinks.',
  },
} as const satisfies ParameterSet;

/** One net's answer from its dual, with the bound as a detail. */
export function dualAnswer(
  work: Workspace,
  problem: NetProblem,
  costs: Costs,
  layers: number[] | null,
  values: Values<typeof DUAL_PARAMETERS & typeof TREE_PARAMETERS>,
): NetAnswer {
  const tree = segmentWires(work, problem, values.siteSpacing);
  const solve = (targetSlack: number): DualResult =>
    solveDual(problem, tree, costs, { ...values, targetSlack, layers, check: work.control.check });
  const { buffering, fastest, cost, bound, iterations } = solve(values.targetSlack);
  const { name, unit } = costs.axis;
  const details = (): Detail[] => [
    { name: 'cost', value: cost, unit, description: `The ${name} that the method spends on ${problem.name}` },
    { name: 'iterations', value: iterations, unit: null, description: 'Multiplier updates' },
    ...(bound === null
      ? []
      : [
          {
            name: 'lowerBound',
            value: bound,
            unit,
            description: `No buffering of this tree meets the target with less ${name}`,
          },
        ]),
  ];
  if (bound === null) return { proposals: [() => fastest], details };
  // The timer may find the linear model too hopeful.
  const halfway = (values.targetSlack + timeBuffering(problem, fastest).slack) / 2;
  const safer = Number.isFinite(halfway) ? [(): Buffering => solve(halfway).buffering] : [];
  return { proposals: [() => buffering, ...safer, () => fastest], details };
}
