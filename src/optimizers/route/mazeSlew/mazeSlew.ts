import type { Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import type { NetAnswer } from '../../net/improveNet.js';
import type { Buffering } from '../../net/siteTree.js';
import { declareOptimizer, type Detail } from '../../optimizer.js';
import { vanGinneken } from '../../tree/maxSlack/vanGinneken.js';
import { specProblem, withTighterLimits } from '../../tree/slewSpec/specProblem.js';
import type { GateTables } from '../../tree/slewSpec/stageResponse.js';
import { SLEW_PARAMETERS } from '../../tree/treeParameters.js';
import { branchAt, bufferingOfBranches, type Branch } from '../branch.js';
import { routedSteiner } from '../routedSteiner.js';
import { layersOf, reachableGraph, ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { planPath } from './planningGraph.js';
import { repairTree } from './repairTree.js';
import { lineSegments, userSegments } from './segmentTable.js';

/** The table grows with the square of the buffers. */
const MOST_BUFFERS = 3;
/** Where the timer still finds a slew too slow, the search runs again with these shares of the limit. */
const SHARES = [1, 0.85, 0.7, 0.5];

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
    const own = values.table === null ? null : userSegments(values.table);
    const impossible = new Set<string>();
    const solve = (job: RouteJob): NetAnswer => {
      const { problem, check } = job;
      const all = [...problem.repeaters.keys()].filter((index) => !problem.repeaters[index].inverting);
      const count = Math.min(own ? 1 : MOST_BUFFERS, all.length);
      const buffers = Array.from(
        { length: count },
        (_, at) => all[Math.floor(((at + (count < all.length ? 0.5 : 0)) * all.length) / count)],
      );
      const given = specProblem(work, problem, values.maxSlew ?? Infinity);
      const tightest = given.sinkLimits.reduce((a, b) => Math.min(a, b), given.repeaterLimit);
      const planned = (
        source: GateTables,
        gate: number,
        top: Branch,
        bottom: Point,
        load: number,
        limit: number,
        targetLimit: number,
      ): ReturnType<typeof planPath> => {
        const { graph, vertices } = reachableGraph(job, top, [{ ...bottom, pin: problem.sinks[0].pin }], 'lines');
        const segment = own ?? lineSegments(given, work.design.wires, source, load);
        const first = { gate, slew: gate === NONE ? 0 : 0.8 * limit };
        return planPath(
          {
            graph,
            source: vertices[0],
            target: vertices[1],
            segment,
            buffers,
            layers: own ? [problem.defaultLayer] : layersOf(graph),
            first,
            limit,
            targetLimit,
            bins: values.bins,
            check,
          },
          top,
        );
      };

      if (problem.sinks.length > 1) {
        const start = vanGinneken(
          {
            ...problem,
            repeaters: problem.repeaters.map((each) => (each.inverting ? { ...each, maxLoad: -1 } : each)),
          },
          routedSteiner(job),
          null,
          check,
        );
        if (tightest === Infinity || buffers.length === 0) return { proposals: [() => start] };
        const repaired = (share: number) => (): Buffering =>
          repairTree(
            withTighterLimits(given, share),
            start,
            buffers[0],
            (top, gate, bottom, load, limit) =>
              planned(given.driver, gate, top, bottom, load, share * tightest, limit)?.end ?? null,
          );
        return { proposals: SHARES.map(repaired) };
      }

      const [sink] = problem.sinks;
      // Without a limit, the bins reach as far as any sensible stage does.
      const loose =
        10 * Math.max(work.repeaters.typicalSlew, ...problem.repeaters.map(({ intrinsic }) => intrinsic), 1);
      const routeWithin = (share: number): { buffering: Buffering; delay: number; slew: number } | null => {
        const root = branchAt(problem);
        const path = planned(
          given.driver,
          NONE,
          root,
          sink,
          sink.capacitance,
          share * Math.min(given.repeaterLimit, loose),
          share * given.sinkLimits[0],
        );
        path?.end.children.push(branchAt(sink, { sink: 0 }));
        return path && { ...path, buffering: bufferingOfBranches(root, problem.defaultLayer) };
      };
      let route = routeWithin(1);
      if (!route && tightest < Infinity) impossible.add(problem.name);
      for (let share = 1.5; !route && share < 1e3; share *= 2) route = routeWithin(share);
      if (!route) return { proposals: [] };
      const { buffering, delay, slew } = route;
      const tighter =
        tightest < Infinity
          ? SHARES.slice(1).map((share) => (): Buffering => routeWithin(share)?.buffering ?? buffering)
          : [];
      const details = (): Detail[] => [
        {
          name: 'delay',
          value: delay,
          unit: 'ps',
          description: `The delay of ${problem.name} by the stage table, at the full limit`,
        },
        { name: 'slew', value: slew, unit: 'ps', description: 'The transition at its sink, by the same' },
      ];
      return { proposals: [() => buffering, ...tighter], details };
    };
    const hasOwnLimit = values.maxSlew !== null;
    const outcome = sweepRoutes(
      work,
      { ...values, slackThreshold: values.slackThreshold ?? (hasOwnLimit ? Infinity : null) },
      solve,
      { insists: hasOwnLimit },
    );
    if (impossible.size > 0)
      work.warn({
        code: 'SLEW_LIMIT_UNREACHABLE',
        message: `No route keeps the slew limit on ${impossible.size} nets, such as ${[...impossible][0]}`,
      });
    return outcome;
  },
});
