import type { NetAnswer } from '../../net/improveNet.js';
import { declareOptimizer } from '../../optimizer.js';
import { ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { capacitanceFrontier } from './capacitanceFrontier.js';

export const mazeTradeoff = declareOptimizer({
  name: 'maze-tradeoff',
  summary:
    'The whole frontier of capacitance against delay for each two-pin net, over routes and wire sizes, without repeaters.',
  paper: 'Hur, Jagannathan and Lillis, "Timing-driven maze routing", 2000',
  whenToUse: 'To size and route a wire that is too short for repeaters, under a limit on its load or its delay.',
  parameters: {
    maxCapacitance: {
      type: 'number',
      default: null,
      unit: 'fF',
      min: 0,
      description: 'Takes the fastest route with no more wire capacitance than this.',
    },
    maxDelay: {
      type: 'number',
      default: null,
      unit: 'ps',
      min: 0,
      description: 'Takes the lightest route that is no slower than this.',
    },
    bounds: {
      type: 'boolean',
      default: true,
      description: 'Prunes by lower bounds on the rest of the way, as A* does. It changes only the time.',
    },
    ...ROUTE_PARAMETERS,
  },
  run(work, values) {
    const solve = (job: RouteJob): NetAnswer | null => {
      if (job.problem.sinks.length !== 1) return null;
      const points = capacitanceFrontier(job, values.maxCapacitance ?? Infinity, values.bounds);
      const chosen = points.find(({ delay }) => delay <= (values.maxDelay ?? -Infinity)) ?? points.at(-1);
      if (!chosen || chosen.delay > (values.maxDelay ?? Infinity))
        work.warn({
          code: 'LIMIT_UNREACHABLE',
          message: `No route of ${job.problem.name} keeps the limit on its ${chosen ? 'delay' : 'capacitance'}`,
        });
      const axes = [
        { name: 'capacitance', unit: 'fF' },
        { name: 'delay', unit: 'ps' },
      ];
      const shown = points.map(({ capacitance, delay, buffering }) => ({ values: [capacitance, delay], buffering }));
      return { proposals: chosen ? [chosen.buffering] : [], curve: { axes, points: shown } };
    };
    return sweepRoutes(work, values, solve, { insists: values.maxCapacitance !== null || values.maxDelay !== null });
  },
});
