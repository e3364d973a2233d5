import type { Warning } from '../../../design/diagnostics.js';
import { leastBy } from '../../../util/leastBy.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { declareOptimizer, detail } from '../../optimizer.js';
import { costOf, costsOf, MISS_PENALTY } from '../../tree/costs.js';
import { fastestBuffering } from '../../tree/maxSlack/fastestBufferings.js';
import { costFrontier } from '../../tree/minCost/costFrontier.js';
import { refineRoute } from '../refineRoute.js';
import { MOST_SINKS_ON_GRAPH, routedSteiner } from '../routedSteiner.js';
import { ROUTE_PARAMETERS, sweepRoutes } from '../routeMethod.js';
import { lookaheadTree } from './lookaheadTree.js';

/** Longer lists are thinned. Chosen by trial, for speed. */
const LONGEST_LIST = 400;
const TOO_LARGE: Warning = {
  code: 'NET_TOO_LARGE',
  message: `These nets have over ${MOST_SINKS_ON_GRAPH} sinks, and keep their Steiner tree`,
};

export const treeLookahead = declareOptimizer({
  name: 'tree-lookahead',
  summary: 'Routes and buffers each edge of a Steiner tree round obstacles, under a delay and a power limit.',
  paper: 'Uttraphan and others (HRTB-LA)',
  whenToUse: 'For nets of many sinks among macros, when repeater power is limited.',
  parameters: {
    powerLimit: {
      type: 'number',
      default: null,
      unit: 'µW',
      min: 0,
      description: "The most power for one net's repeaters; their area where the library has no power data.",
    },
    lookAhead: {
      type: 'boolean',
      default: true,
      description: 'Guides the search by the best that a free straight line allows.',
    },
    ...ROUTE_PARAMETERS,
  },
  run: (work, values) =>
    sweepRoutes(work, values, (job) => {
      const { problem, check } = job;
      const limit = values.powerLimit ?? Infinity;
      const costs = { ...costsOf(work, problem, 'power'), layers: problem.layers.map(() => 0) };
      const slackOf = (buffering: Buffering): number => timeBuffering(problem, buffering).slack;
      const excessOf = (buffering: Buffering): number => Math.max(0, costOf(costs, buffering) - limit);
      const isLarge = problem.sinks.length > MOST_SINKS_ON_GRAPH;
      const found = isLarge
        ? [unbuffered(routedSteiner(job))]
        : lookaheadTree(job, costs.repeaters, values.powerLimit, values.lookAhead);
      const routed = leastBy(found, (each) => MISS_PENALTY * excessOf(each) - slackOf(each));

      // Each branch only guessed at its share of the delay and the power, so the whole route is buffered once more.
      let whole = fastestBuffering(problem, routed.tree, null, check);
      if (excessOf(whole) > 0) {
        const frontier = costFrontier(problem, routed.tree, costs, { longestList: LONGEST_LIST, check });
        whole = frontier.findLast(({ cost }) => cost <= limit)?.buffering() ?? unbuffered(routed.tree);
      }
      const best = excessOf(routed) === 0 && slackOf(routed) > slackOf(whole) ? routed : whole;
      const described = `The ${costs.axis.name} of the repeaters of ${problem.name}`;
      return {
        proposals: [best, ...refineRoute(job, best).filter((each) => excessOf(each) === 0)].map((each) => () => each),
        caveat: isLarge ? TOO_LARGE : undefined,
        details: (taken) => [detail('power', costOf(costs, taken ?? best), costs.axis.unit, described)],
      };
    }),
});
