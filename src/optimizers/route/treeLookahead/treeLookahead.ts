import { leastBy } from '../../../util/leastBy.js';
import { unbuffered } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { declareOptimizer } from '../../optimizer.js';
import { costOf, costsOf } from '../../tree/costs.js';
import { dropNeedless } from '../../tree/dropNeedless.js';
import { vanGinneken } from '../../tree/maxSlack/vanGinneken.js';
import { costFrontier } from '../../tree/minCost/costFrontier.js';
import { TOO_FAST } from '../../tree/powerSurface/surface.js';
import { refineRoute } from '../refineRoute.js';
import { MOST_SINKS_ON_GRAPH, routedSteiner } from '../routedSteiner.js';
import { ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { lookaheadTree } from './lookaheadTree.js';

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
  run(work, values) {
    const limit = values.powerLimit ?? Infinity;
    const large = new Set<string>();
    const solve = (job: RouteJob): NetAnswer => {
      const { problem, check } = job;
      const all = costsOf(work, problem, 'power');
      const costs = { ...all, layers: all.layers.map(() => 0) };
      const isLarge = problem.sinks.length > MOST_SINKS_ON_GRAPH;
      if (isLarge) large.add(problem.name);
      const found = isLarge
        ? [unbuffered(routedSteiner(job))]
        : lookaheadTree(job, costs.repeaters, values.powerLimit, values.lookAhead);
      const routed = leastBy(
        found,
        (each) => -timeBuffering(problem, each).slack + TOO_FAST * Math.max(0, costOf(costs, each) - limit),
      );
      // Each branch only guessed at its share of the delay and the power, so the whole route is buffered once more.
      const { tree } = routed;
      const fastest = dropNeedless(problem, vanGinneken(problem, tree, null, check), check);
      const whole =
        costOf(costs, fastest) <= limit
          ? fastest
          : (costFrontier(problem, tree, costs, { longestList: 400, check })
              .findLast(({ cost }) => cost <= limit)
              ?.buffering() ?? unbuffered(tree));
      const best =
        costOf(costs, routed) <= limit && timeBuffering(problem, routed).slack > timeBuffering(problem, whole).slack
          ? routed
          : whole;
      return {
        proposals: [best, ...refineRoute(job, best).filter((each) => costOf(costs, each) <= limit)].map(
          (each) => () => each,
        ),
        details: (taken) => [
          {
            name: 'power',
            value: costOf(costs, taken ?? best),
            unit: costs.axis.unit,
            description: `The ${costs.axis.name} of the repeaters of ${problem.name}`,
          },
        ],
      };
    };
    const outcome = sweepRoutes(work, values, solve);
    if (large.size > 0)
      work.warn({
        code: 'NET_TOO_LARGE',
        message: `${large.size} nets of over ${MOST_SINKS_ON_GRAPH} sinks, such as ${[...large][0]}, keep their Steiner tree`,
      });
    return outcome;
  },
});
