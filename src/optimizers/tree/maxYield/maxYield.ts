import { leastBy } from '../../../util/leastBy.js';
import { seededRandom } from '../../../util/random.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { declareOptimizer, detail } from '../../optimizer.js';
import type { ParameterSet, Values } from '../../parameters.js';
import { vanGinneken } from '../maxSlack/vanGinneken.js';
import { sweepTrees } from '../sweepTrees.js';
import { TREE_PARAMETERS } from '../treeParameters.js';
import { varianceOf } from './canonical.js';
import { statisticalSearch } from './statisticalSearch.js';
import { sampleSlacks, variationOf } from './variation.js';

const PARAMETERS = {
  targetSlack: {
    type: 'number',
    default: null,
    unit: 'ps',
    description:
      "A chip works if it has this slack. By default 0, or where that is out of reach, what half of the nominal solution's chips reach.",
  },
  sigma: {
    type: 'number',
    default: 0.1,
    min: 0,
    max: 0.3,
    description: 'The standard deviation of each resistance, capacitance and delay, as a share of it.',
  },
  independentShare: {
    type: 'number',
    default: 0.2,
    min: 0,
    max: 1,
    description: 'The share of each variance that is independent of all others.',
  },
  correlation: {
    type: 'choice',
    choices: ['spatial', 'random'],
    default: 'spatial',
    description: 'Ties figures together by their distance, or by seeded random coefficients.',
  },
  confidence: {
    type: 'number',
    default: 0.9,
    min: 0.51,
    max: 1,
    description: 'A candidate is dropped if another beats it with this probability.',
  },
  samples: {
    type: 'integer',
    default: 2000,
    min: 10,
    max: 1e6,
    description: 'Monte Carlo samples, which confirm the yield.',
  },
  ...TREE_PARAMETERS,
} as const satisfies ParameterSet;

export const maxYield = declareOptimizer({
  name: 'max-yield',
  summary: 'The buffering that meets timing on the most chips, under correlated process variation.',
  paper: 'Chen and Zhou, "Fast buffer insertion for yield optimization under process variations", 2007',
  whenToUse: 'For nets of many near-critical sinks, where the nominal optimum is fragile.',
  parameters: PARAMETERS,
  run: (work, values) =>
    sweepTrees(work, { ...values, targetSlack: null }, (problem, tree) =>
      yieldAnswer(problem, tree, values, work.control.check),
    ),
});

export function yieldAnswer(
  problem: NetProblem,
  tree: SiteTree,
  values: Omit<Values<typeof PARAMETERS>, keyof typeof TREE_PARAMETERS> & { seed: number },
  check: () => void,
): NetAnswer {
  const nominalLoads: number[][] = [];
  const nominal = vanGinneken(problem, tree, null, check, (node, list) =>
    (nominalLoads[node] ??= []).push(...list.map(({ load }) => load)),
  );
  const variation = variationOf(tree, values, seededRandom(values.seed));
  const found = statisticalSearch(problem, tree, variation, nominalLoads, values.confidence, check);
  const fastest = Math.max(...found.map(({ slack }) => slack.mean));
  const aim = values.targetSlack ?? Math.min(0, fastest);
  const best =
    found.length === 0
      ? nominal
      : leastBy(found, ({ slack }) => (aim - slack.mean) / Math.sqrt(varianceOf(slack) + 1e-12)).buffering();
  return {
    proposals: [() => best],
    details: (taken) => {
      const sample = (buffering: Buffering): Float64Array =>
        sampleSlacks(problem, buffering, variation, values.samples, values.seed + 1, check);
      const [ours, theirs] = [sample(taken ?? unbuffered(tree)), sample(nominal).sort()];
      const target = values.targetSlack ?? Math.min(0, theirs[theirs.length >> 1]);
      const yieldOf = (slacks: Float64Array): number =>
        slacks.filter((slack) => slack >= target).length / slacks.length;
      return [
        detail(
          'yield',
          yieldOf(ours),
          null,
          `The share of sampled chips on which ${problem.name} has the target slack`,
        ),
        detail('nominalYield', yieldOf(theirs), null, 'The same with the buffering that is best without variation'),
        detail('targetSlack', target, 'ps', 'The slack that a chip needs to count'),
      ];
    },
  };
}
