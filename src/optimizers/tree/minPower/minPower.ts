import { declareOptimizer } from '../../optimizer.js';
import { costsOf } from '../costs.js';
import { DUAL_PARAMETERS, sweepDuals } from '../dual/dualMethod.js';
import { TREE_PARAMETERS } from '../treeParameters.js';

export const minPower = declareOptimizer({
  name: 'min-power',
  summary: 'The least repeater power that meets timing, by Lagrange multipliers, with a bound on what is possible.',
  paper:
    'Peng and Liu, "Freeze: engineering a fast repeater insertion solver for power minimization using the ellipsoid method", 2005',
  whenToUse: 'For large nets or fine libraries, where the exact frontier of min-cost takes too long.',
  parameters: { ...DUAL_PARAMETERS, ...TREE_PARAMETERS },
  run: (work, values) => sweepDuals(work, values, (problem) => costsOf(work, problem, 'power'), false),
});
