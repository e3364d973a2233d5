import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { detail, type Outcome } from '../../optimizer.js';
import type { ParameterSet, Values } from '../../parameters.js';
import { Workspace } from '../../workspace.js';
import type { Costs } from '../costs.js';
import { sweepTrees } from '../sweepTrees.js';
import { layerChoices, TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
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

/** Solves each net by its dual, and gives the bound as a detail. */
export function sweepDuals(
  work: Workspace,
  values: Values<typeof DUAL_PARAMETERS & typeof TREE_PARAMETERS>,
  costsFor: (problem: NetProblem) => Costs,
  sizesWires: boolean,
): Outcome {
  return sweepTrees(work, values, (problem, tree) => {
    const [costs, layers] = [costsFor(problem), layerChoices(work, problem, sizesWires)];
    const solve = (targetSlack: number): DualResult =>
      solveDual(problem, tree, costs, { ...values, targetSlack, layers, check: work.control.check });
    const { buffering, fastest, cost, bound, iterations } = solve(values.targetSlack);
    const { name, unit } = costs.axis;
    const details = [
      detail('cost', cost, unit, `The ${name} that the method spends on ${problem.name}`),
      detail('iterations', iterations, null, 'Multiplier updates'),
    ];
    if (bound === null) return { proposals: [() => fastest], details: () => details };
    details.push(detail('lowerBound', bound, unit, `No buffering of this tree meets the target with less ${name}`));
    // The timer may find the linear model too hopeful.
    const halfway = (values.targetSlack + timeBuffering(problem, fastest).slack) / 2;
    const safer = Number.isFinite(halfway) ? [(): Buffering => solve(halfway).buffering] : [];
    return { proposals: [() => buffering, ...safer, () => fastest], details: () => details };
  });
}
