import { leastBy } from '../../../util/leastBy.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { buffersOf, type NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { declareOptimizer, detail } from '../../optimizer.js';
import { costOf, costsOf, MISS_PENALTY, type Costs } from '../costs.js';
import { spendSlack } from '../dual/spendSlack.js';
import { frontierAnswer, paretoFrontier, type FrontierPoint } from '../frontierAnswer.js';
import { sweepTrees } from '../sweepTrees.js';
import { TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { continuousLibrary } from './continuousLibrary.js';
import { sampleDelays } from './surface.js';
import { SurfaceSearch } from './surfaceSearch.js';

// Both chosen by trial.
/** Snapping gains or loses a little slack, so the point is chosen again this often to make up for it. */
const CORRECTIONS = 6;
/** A correction has half its size after this many. */
const DAMPING_ROUNDS = 3;

export const powerSurface = declareOptimizer({
  name: 'power-surface',
  summary: 'The surface of delay, load and power over continuous buffer sizes, with one point snapped to real cells.',
  paper:
    'Rao, Blaauw, Sylvester, Alpert and Nassif, "An efficient surface-based low-power buffer insertion algorithm", 2005',
  whenToUse: 'To see the power trade-off of a large net quickly, with a library of many buffer sizes.',
  parameters: {
    ...TARGET_PARAMETERS,
    planes: {
      type: 'integer',
      default: 9,
      min: 2,
      max: 64,
      description: 'The buffer sizes at which the surface is cut.',
    },
    ...TREE_PARAMETERS,
  },
  run(work, values) {
    if (buffersOf(work.repeaters.models).length === 0)
      work.warn({
        code: 'NO_REPEATERS',
        message: 'power-surface needs buffers, and the library has none that may be used',
      });
    return sweepTrees(work, values, (problem, tree) =>
      surfaceAnswer(problem, tree, costsOf(work, problem, 'power'), values, work.control.check),
    );
  },
});

export function surfaceAnswer(
  problem: NetProblem,
  tree: SiteTree,
  costs: Costs,
  { targetSlack, planes }: { targetSlack: number; planes: number },
  check: () => void,
): NetAnswer {
  const library = continuousLibrary(problem, costs);
  if (!library) return { proposals: [] };
  const search = new SurfaceSearch(problem, tree, costs, library, planes, check);
  const [most, least] = search.slackRange();
  const snapped = (aim: number, buffering = search.descend(aim)): FrontierPoint & { aim: number; load: number } => {
    check();
    const { slack, loads } = timeBuffering(problem, buffering);
    return { aim, slack, load: loads[0], cost: costOf(costs, buffering), buffering: () => buffering };
  };
  const points = sampleDelays(-most, -least).map((delay) => snapped(-delay));
  for (let aim = targetSlack, round = 0; round < CORRECTIONS && aim < most; round++) {
    points.push(snapped(aim));
    aim += (targetSlack - points.at(-1)!.slack) / (1 + round / DAMPING_ROUNDS);
  }
  const nearest = leastBy(points, ({ slack, cost }) => cost + MISS_PENALTY * Math.max(0, targetSlack - slack));
  const adjusted = spendSlack(problem, nearest.buffering(), costs, { targetSlack, layers: null, check });
  if (adjusted) points.push(snapped(nearest.aim, adjusted));
  const frontier = paretoFrontier(points);
  const { proposals } = frontierAnswer(frontier, costs.axis, targetSlack);
  return {
    proposals,
    curve: {
      axes: [costs.axis, { name: 'slack', unit: 'ps' }, { name: 'load', unit: 'fF' }],
      points: frontier.map(({ cost, slack, load, buffering }) => ({ values: [cost, slack, load], buffering })),
    },
    details: (taken) =>
      frontier
        .filter(({ buffering }) => buffering() === taken)
        .flatMap(({ aim, cost }) => [
          detail(
            'continuousCost',
            search.powerFor(aim),
            costs.axis.unit,
            `The ${costs.axis.name} of ${problem.name} on the surface`,
          ),
          detail('cost', cost, costs.axis.unit, 'The same after snapping to real cells'),
        ]),
  };
}
