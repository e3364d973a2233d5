import type { Warning } from '../../../design/diagnostics.js';
import { NONE } from '../../../design/netlist.js';
import { addNode, type Buffering } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { buffersOf, withoutInverters, type NetProblem } from '../../net/netProblem.js';
import { declareOptimizer, detail, type Detail } from '../../optimizer.js';
import { vanGinneken } from '../../tree/maxSlack/vanGinneken.js';
import { specProblem, tightestLimit, withTighterLimits, type SpecProblem } from '../../tree/slewSpec/specProblem.js';
import { SLEW_PARAMETERS } from '../../tree/treeParameters.js';
import { routedSteiner } from '../routedSteiner.js';
import { layersOf, reachableGraph, ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { planPath, type PlannedPath } from './planningGraph.js';
import { repairTree, type PlanWire } from './repairTree.js';
import { lineSegments, userSegments } from './segmentTable.js';

// All chosen by trial.
/** The table grows with the square of the buffers. */
const MOST_BUFFERS = 3;
/** The search runs again with these shares of the limit where the timer finds a slew too slow, or no route keeps it. */
const TIGHTER = [0.85, 0.7, 0.5];
const LOOSER = Array.from({ length: 10 }, (_, at) => 1.5 * 2 ** at);
/** The input slew of the buffer that starts a repaired path, as a share of the limit. */
const INPUT_SLEW_SHARE = 0.8;
/** Without a limit, the bins reach this many times a typical slew. */
const SLOWEST_SENSIBLE = 10;

const UNREACHABLE: Warning = { code: 'SLEW_LIMIT_UNREACHABLE', message: 'No route keeps the slew limit on these nets' };

export const mazeSlew = declareOptimizer({
  name: 'maze-slew',
  summary:
    'The fastest buffered route that keeps a transition limit; on a tree, it plans again the paths that break one.',
  paper: 'Huang, Lai, Wong and Gao, "Maze routing with buffer insertion under transition time constraints", 2003',
  whenToUse: 'When long wires among obstacles break a slew limit.',
  parameters: {
    ...SLEW_PARAMETERS,
    bins: {
      type: 'integer',
      default: 50,
      min: 2,
      max: 500,
      description: 'Transition times are rounded to this many bins.',
    },
    table: {
      type: 'string',
      default: null,
      description:
        'Your own stage table, with rows of inputSlew,length,delay,outputSlew in ps and µm. By default from a transmission line.',
    },
    ...ROUTE_PARAMETERS,
  },
  run(work, values) {
    const table = values.table === null ? null : userSegments(values.table);
    const insists = values.maxSlew !== null;
    const slackThreshold = values.slackThreshold ?? (insists ? Infinity : null);
    const solve = (job: RouteJob): NetAnswer => {
      const spec = specProblem(work, job.problem, values.maxSlew ?? Infinity);
      const buffers = someBuffers(job.problem, table ? 1 : MOST_BUFFERS);
      const plan: Planner = (limit) => (top, gate, bottom, load, targetLimit) => {
        const { defaultLayer, sinks } = job.problem;
        const { graph, vertices } = reachableGraph(job, top, [{ ...bottom, pin: sinks[0].pin }], 'lines');
        const segment = table ?? lineSegments(spec, work.design.wires, load);
        const choices = { buffers, layers: table ? [defaultLayer] : layersOf(graph), defaultLayer };
        const first = { gate, slew: gate === NONE ? 0 : INPUT_SLEW_SHARE * limit };
        const limits = { limit, targetLimit, bins: values.bins };
        const [source, target] = vertices;
        return planPath({ graph, source, target, segment, first, ...choices, ...limits, check: job.check });
      };
      return job.problem.sinks.length > 1 ? treeAnswer(job, spec, buffers, plan) : pathAnswer(job, spec, plan);
    };
    return sweepRoutes(work, { ...values, slackThreshold }, solve, { insists });
  },
});

/** Plans paths under a limit on their buffers' slews. */
type Planner = (limit: number) => PlanWire;

/** Spread evenly over the strengths. */
function someBuffers({ repeaters }: NetProblem, most: number): number[] {
  const all = buffersOf(repeaters);
  if (all.length <= most) return all;
  return Array.from({ length: most }, (_, at) => all[Math.floor(((at + 0.5) * all.length) / most)]);
}

function treeAnswer(job: RouteJob, spec: SpecProblem, buffers: number[], plan: Planner): NetAnswer {
  const start = vanGinneken(withoutInverters(job.problem), routedSteiner(job), null, job.check);
  const limit = tightestLimit(spec);
  if (limit === Infinity || buffers.length === 0) return { proposals: [() => start] };
  const repaired = (share: number) => (): Buffering =>
    repairTree(withTighterLimits(spec, share), start, buffers[0], plan(share * limit));
  return { proposals: [1, ...TIGHTER].map(repaired) };
}

function pathAnswer({ work, problem }: RouteJob, spec: SpecProblem, plan: Planner): NetAnswer {
  const [sink] = problem.sinks;
  const isLimited = tightestLimit(spec) < Infinity;
  const typical = Math.max(work.repeaters.typicalSlew, ...problem.repeaters.map(({ intrinsic }) => intrinsic), 1);
  const limit = Math.min(spec.repeaterLimit, SLOWEST_SENSIBLE * typical);
  const routeWithin = (share: number): PlannedPath | null => {
    const route = plan(share * limit)(problem, NONE, sink, sink.capacitance, share * spec.sinkLimits[0]);
    if (route) addNode(route.path, route.path.tree.size - 1, sink, { sink: 0 });
    return route;
  };
  let route = routeWithin(1);
  const caveat = !route && isLimited ? UNREACHABLE : undefined;
  for (const share of LOOSER) route ??= routeWithin(share);
  if (!route) return { proposals: [], caveat };
  const { path, delay, slew } = route;
  const tighter = (isLimited ? TIGHTER : []).map((share) => (): Buffering => routeWithin(share)?.path ?? path);
  const details = (): Detail[] => [
    detail('delay', delay, 'ps', `The delay of ${problem.name} by the stage table, at the full limit`),
    detail('slew', slew, 'ps', 'The transition at its sink, by the same'),
  ];
  return { proposals: [() => path, ...tighter], details, caveat };
}
