import { declareOptimizer, detail, type Detail } from '../../optimizer.js';
import { ROUTE_PARAMETERS, sweepRoutes } from '../routeMethod.js';
import { elmoreStages, pathDelay, rlcStages } from '../stageModel.js';
import { mazeRoute } from './mazeRoute.js';

export const maze = declareOptimizer({
  name: 'maze',
  summary: 'The fastest route of each two-pin net among obstacles, with its repeaters and wire sizes.',
  paper: 'Khalil-Hani and Shaikh-Husin (S-RABILA); with inductance, Md-Yusof and others',
  whenToUse: 'For long two-pin nets that have to get past macros or blockages.',
  parameters: {
    delayModel: {
      type: 'choice',
      choices: ['elmore', 'rlc'],
      default: 'elmore',
      description: "The search's model of a stage. `rlc` takes in the layers' inductance.",
    },
    lookAhead: {
      type: 'boolean',
      default: true,
      description: 'Guides the search by the best that a free straight line allows. It changes only the time.',
    },
    convexPruning: {
      type: 'boolean',
      default: true,
      description:
        'Keeps only the convex hull of the partial routes at a point, where that is exact. It changes only the time.',
    },
    ...ROUTE_PARAMETERS,
  },
  run: (work, values) =>
    sweepRoutes(work, values, (job) => {
      const { problem } = job;
      if (problem.sinks.length !== 1) return null;
      const model = values.delayModel === 'rlc' ? rlcStages(work.design.wires) : elmoreStages(problem);
      const { buffering, labels } = mazeRoute(job, model, values);
      const details = (): Detail[] => [
        detail(
          'delay',
          pathDelay(problem, buffering, model),
          'ps',
          `The delay of ${problem.name} in the search's own model`,
        ),
        detail('labels', labels, null, 'Partial routes that the search made'),
      ];
      return { proposals: [() => buffering], details };
    }),
});
