import type { Warning } from '../../../design/diagnostics.js';
import { declareOptimizer } from '../../optimizer.js';
import { COST_KINDS, costsOf } from '../costs.js';
import { frontierAnswer } from '../frontierAnswer.js';
import { sweepTrees } from '../sweepTrees.js';
import { layerChoices, SIZING_PARAMETERS, TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { costFrontier } from './costFrontier.js';

/**
 * By default a list is exact up to this length: a short one with a clock, where thousands of nets wait. Chosen by
 * trial.
 */
const LONGEST_LIST = { clocked: 150, alone: 3000 };
const THINNED: Warning = { code: 'FRONTIER_THINNED', message: 'Without epsilon=0, large nets get a thinned frontier' };

export const minCost = declareOptimizer({
  name: 'min-cost',
  summary: 'The cheapest repeaters that meet timing, with the whole frontier of slack against cost.',
  paper:
    'Lillis, Cheng and Lin, "Optimal wire sizing and buffer insertion for low power and a generalized delay model", 1996',
  whenToUse: 'To meet timing on chosen nets with the least area, count or power, or to see what each picosecond costs.',
  parameters: {
    cost: { type: 'choice', choices: COST_KINDS, default: 'area', description: 'What to spend least of.' },
    ...TARGET_PARAMETERS,
    epsilon: {
      type: 'number',
      default: null,
      min: 0,
      max: 1,
      description:
        'Costs within this share of each other count as one; 0 is exact. By default exact until a list grows long.',
    },
    ...SIZING_PARAMETERS,
    ...TREE_PARAMETERS,
  },
  run: (work, values) =>
    sweepTrees(work, values, (problem, tree) => {
      const longestList = LONGEST_LIST[work.design.constraints.clocks.length > 0 ? 'clocked' : 'alone'];
      const costs = costsOf(work, problem, values.cost);
      let caveat: Warning | undefined;
      const frontier = costFrontier(problem, tree, costs, {
        layers: layerChoices(work, problem, values.sizeWires),
        epsilon: values.epsilon ?? 0,
        longestList: values.epsilon === null ? longestList : Infinity,
        onThinned: () => (caveat = THINNED),
        check: work.control.check,
      });
      return { ...frontierAnswer(frontier, costs.axis, values.targetSlack), caveat };
    }),
});
