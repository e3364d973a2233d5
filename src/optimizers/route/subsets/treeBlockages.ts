import { groupBy } from '../../../util/groupBy.js';
import { leastBy } from '../../../util/leastBy.js';
import type { NetProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { declareOptimizer } from '../../optimizer.js';
import { fastestBuffering } from '../../tree/maxSlack/fastestBufferings.js';
import { refineRoute } from '../refineRoute.js';
import { reachableGraph, ROUTE_PARAMETERS, sweepRoutes } from '../routeMethod.js';
import { growSubtrees } from './growSubtrees.js';
import { clusterCaveat, routeInClusters } from './routeInClusters.js';

/** A stage is fastest at a gain of about three to four, so a smaller one never pays. */
const LEAST_GAIN = 3;

export const treeBlockages = declareOptimizer({
  name: 'tree-blockages',
  summary: 'Finds topology, buffers and inverters together, on the Hanan graph of a net and the macros in its way.',
  paper: '"Buffered routing tree construction under blockages"',
  whenToUse: 'For critical nets of a few sinks that cross macros.',
  parameters: {
    gain: {
      type: 'number',
      default: null,
      min: 1,
      description:
        'Each repeater is sized to drive this many times its input. By default, so that its load delays it about as much as it delays itself.',
    },
    candidates: {
      type: 'integer',
      default: 6,
      min: 2,
      max: 200,
      description: 'The most candidates kept at a point for one set of sinks.',
    },
    maxSinks: { type: 'integer', default: 5, min: 2, max: 10, description: 'A net with more sinks is clustered.' },
    ...ROUTE_PARAMETERS,
  },
  run: (work, values) =>
    sweepRoutes(work, values, (job) => {
      const { problem, check } = job;
      const repeatersFor = gainBasedSizes(problem, values.gain);
      const search = {
        problem,
        repeatersFor,
        mostLabels: values.candidates,
        scarce: [],
        isHopeless: () => false,
        check,
      };
      const routed = routeInClusters(job, values.maxSinks, (source, ends, driver) =>
        growSubtrees({ ...search, ...reachableGraph(job, source, ends, 'edges'), ends, driver })!,
      );
      // With the route fixed, every real cell can be tried on it.
      const answers = [fastestBuffering(problem, routed.tree, null, check), routed, ...refineRoute(job, routed)];
      answers.sort((a, b) => timeBuffering(problem, b).slack - timeBuffering(problem, a).slack || 0);
      return { proposals: answers.map((each) => () => each), caveat: clusterCaveat(problem, values.maxSinks) };
    }),
});

/** For a load: the buffer and the inverter whose input is nearest to the load over the gain. */
function gainBasedSizes({ repeaters }: NetProblem, gain: number | null): (load: number) => number[] {
  const kinds = [...groupBy(repeaters.keys(), (index) => repeaters[index].inverting).values()];
  const suited = repeaters.map(({ inputCapacitance, intrinsic, resistance }) =>
    gain === null ? Math.max(LEAST_GAIN * inputCapacitance, intrinsic / (resistance || 1e-9)) : gain * inputCapacitance,
  );
  return (load) =>
    kinds.map((indices) =>
      leastBy(indices, (index) =>
        load > repeaters[index].maxLoad ? Infinity : Math.max(suited[index] / load, load / suited[index]),
      ),
    );
}
