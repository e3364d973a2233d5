import type { BufferSite } from '../../../design/floorplan.js';
import type { Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { declareOptimizer } from '../../optimizer.js';
import type { Branch } from '../branch.js';
import { refineRoute } from '../refineRoute.js';
import { reachableGraph, ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { latticeSites, nearestSites, SiteLedger } from './bufferSites.js';
import { growSubtrees, USAGE_BASE, type SubtreeEnd, type SubtreeSearch } from './growSubtrees.js';
import { routeInClusters, warnOfClusters, type RouteEnds } from './routeInClusters.js';
import { siteBounds } from './siteBounds.js';

const MODES = { exact: { mostSinks: 5, mostSites: 40 }, fast: { mostSinks: 5, mostSites: 16 } };
const FAST_LABELS = 4;
/** The usage of this many sites is counted at once, at a cost that multiplies. Any other that overflows is closed. */
const MOST_SCARCE = { exact: 6, fast: 1 };

export const treeFixedSites = declareOptimizer({
  name: 'tree-fixed-sites',
  summary: 'Finds topology and buffers together, where buffers may only stand on given sites of limited capacity.',
  paper: 'Cong and Yuan, "Routing tree construction under fixed buffer locations", 2000',
  whenToUse: "After block-plan, or when the design's buffer sites are set aside already.",
  parameters: {
    mode: {
      type: 'choice',
      choices: ['exact', 'fast'],
      default: null,
      description:
        'Keeps every candidate that could win, or a few at each point. By default exact without a clock, and fast with one.',
    },
    maxSinks: {
      type: 'integer',
      default: null,
      min: 2,
      max: 10,
      description: 'A net with more sinks is clustered. By default 5.',
    },
    ...ROUTE_PARAMETERS,
  },
  run(work, values) {
    const mode = values.mode ?? (work.design.constraints.clocks.length > 0 ? 'fast' : 'exact');
    const mostSinks = values.maxSinks ?? MODES[mode].mostSinks;
    const given = work.design.floorplan.bufferSites;
    const ledger = new SiteLedger(given ?? []);
    const clustered = new Set<string>();
    const solve = (job: RouteJob): NetAnswer => {
      if (job.problem.sinks.length > mostSinks) clustered.add(job.problem.name);
      const room = ledger.roomFor(job.problem.name);
      const buffering = routeInClusters(job, mostSinks, (source, ends, driver) => {
        const sites = nearestSites(
          given ? [...room.keys()].filter((site) => room.get(site)! > 0) : latticeSites(job, [source, ...ends]),
          [source, ...ends],
          MODES[mode].mostSites,
        );
        return routeOverSites(job, source, ends, driver, sites, room, mode === 'exact');
      });
      return { proposals: [buffering, ...refineRoute(job, buffering)].map((each) => () => each) };
    };
    const outcome = sweepRoutes(work, values, solve, {
      onTaken: (problem, buffering) => ledger.book(problem.name, buffering),
    });
    warnOfClusters(work, clustered, mostSinks);
    return outcome;
  },
});

/** Solves as if each site had room for any number, and counts those that prove too small, until none does. */
function routeOverSites(
  job: RouteJob,
  source: Point,
  ends: SubtreeEnd[],
  driver: SubtreeSearch['driver'],
  sites: BufferSite[],
  room: Map<BufferSite, number>,
  isExact: boolean,
): ReturnType<RouteEnds> {
  const { work, problem, check } = job;
  const built = reachableGraph(job, source, ends, 'none', sites);
  const { graph } = built;
  const vertices = built.vertices.slice(0, ends.length + 1);
  const openSites = (): void => {
    graph.isSite.fill(false);
    sites.forEach(
      ({ x, y }, at) =>
        (graph.isSite[built.vertices[vertices.length + at]] = !work.sites.isBlocked(x, y, problem.homes)),
    );
  };
  openSites();
  const buffers = [...problem.repeaters.keys()].filter((index) => !problem.repeaters[index].inverting);
  const siteAt = new Map(sites.map((site) => [`${site.x} ${site.y}`, site]));
  const bound = isExact
    ? siteBounds(
        graph,
        vertices[0],
        driver,
        buffers.map((index) => problem.repeaters[index]),
        problem.layers,
      )
    : (): number => 0;

  const solve = (mostLabels: number, mostScarce: number, ceiling: number): ReturnType<typeof growSubtrees> => {
    openSites();
    for (const scarce: SubtreeSearch['scarce'] = []; ;) {
      const isHopeless = (vertex: number, load: number, delay: number): boolean =>
        ceiling < Infinity && delay + bound(vertex, load) > ceiling;
      const found = growSubtrees({
        graph,
        vertices,
        junctions: graph.size,
        problem,
        ends,
        driver,
        repeatersFor: () => buffers,
        mostLabels,
        scarce,
        isHopeless,
        check,
      });
      const crowded =
        found &&
        [...usageOf(found.branch, ends, siteAt)].find(([site, count]) => count > (room.get(site) ?? site.capacity));
      if (!crowded) return found;
      const vertex = built.vertices[vertices.length + sites.indexOf(crowded[0])];
      if (scarce.length < mostScarce)
        scarce.push({ vertex, room: Math.min(USAGE_BASE / 2 - 1, room.get(crowded[0]) ?? crowded[0].capacity) });
      else graph.isSite[vertex] = false;
    }
  };
  const quick = solve(FAST_LABELS, MOST_SCARCE.fast, Infinity)!;
  const best = (isExact && solve(Infinity, MOST_SCARCE.exact, quick.worst + 1e-6)) || quick;
  for (const [site, count] of usageOf(best.branch, ends, siteAt))
    if (room.has(site)) room.set(site, room.get(site)! - count);
  return best;
}

/** Of the new part of a tree, above its ends. */
function usageOf(root: Branch, ends: SubtreeEnd[], siteAt: Map<string, BufferSite>): Map<BufferSite, number> {
  const usage = new Map<BufferSite, number>();
  const waiting = [root];
  for (const branch of waiting) {
    if (ends.some((end) => end.branch === branch)) continue;
    const site = siteAt.get(`${branch.x} ${branch.y}`);
    if (site && branch.repeater !== NONE) usage.set(site, (usage.get(site) ?? 0) + 1);
    waiting.push(...branch.children);
  }
  return usage;
}
