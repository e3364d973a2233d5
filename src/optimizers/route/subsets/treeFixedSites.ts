import type { BufferSite } from '../../../design/floorplan.js';
import type { Point } from '../../../design/geometry.js';
import type { Drive } from '../../net/driverModels.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { buffersOf } from '../../net/netProblem.js';
import { declareOptimizer } from '../../optimizer.js';
import { refineRoute } from '../refineRoute.js';
import { reachableGraph, ROUTE_PARAMETERS, sweepRoutes, type RouteJob } from '../routeMethod.js';
import { latticeSites, nearestSites, SiteLedger, sitesUsed } from './bufferSites.js';
import { growSubtrees, USAGE_BASE, type Subtree, type SubtreeEnd, type SubtreeSearch } from './growSubtrees.js';
import { clusterCaveat, routeInClusters } from './routeInClusters.js';
import { siteBounds } from './siteBounds.js';

// All chosen by trial, for speed.
const MOST_SINKS = 5;
/** Of the scarce sites, usage is counted at a cost that multiplies. Any other that overflows is closed. */
const EXACT = { sites: 40, scarce: 6, labels: Infinity };
const FAST = { sites: 16, scarce: 1, labels: 4 };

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
    const isExact = values.mode === null ? work.design.constraints.clocks.length === 0 : values.mode === 'exact';
    const mostSinks = values.maxSinks ?? MOST_SINKS;
    const given = work.design.floorplan.bufferSites;
    const ledger = new SiteLedger(given ?? []);
    const solve = (job: RouteJob): NetAnswer => {
      const room = ledger.roomFor(job.problem.name);
      const buffering = routeInClusters(job, mostSinks, (source, ends, driver) => {
        const pins = [source, ...ends];
        const open = given ? [...room.keys()].filter((site) => room.get(site)! > 0) : latticeSites(job, pins);
        const sites = nearestSites(open, pins, (isExact ? EXACT : FAST).sites);
        return routeOverSites(job, source, ends, driver, sites, room, isExact);
      });
      const proposals = [buffering, ...refineRoute(job, buffering)].map((each) => () => each);
      return { proposals, caveat: clusterCaveat(job.problem, mostSinks) };
    };
    return sweepRoutes(work, values, solve, { onTaken: (problem, buffering) => ledger.book(problem.name, buffering) });
  },
});

/** Solves as if each site had room for any number, and counts those that prove too small, until none does. */
function routeOverSites(
  job: RouteJob,
  source: Point,
  ends: SubtreeEnd[],
  driver: Drive,
  sites: BufferSite[],
  room: Map<BufferSite, number>,
  isExact: boolean,
): Subtree {
  const { problem, check } = job;
  const built = reachableGraph(job, source, ends, 'none', sites);
  const { graph } = built;
  const vertices = built.vertices.slice(0, ends.length + 1);
  const vertexOf = new Map(sites.map((site, at) => [site, built.vertices[vertices.length + at]]));
  const openSites = (): void => {
    graph.isSite.fill(false);
    for (const [{ x, y }, vertex] of vertexOf) graph.isSite[vertex] = problem.isOpen(x, y);
  };
  openSites();
  const buffers = buffersOf(problem.repeaters);
  const models = buffers.map((index) => problem.repeaters[index]);
  const bound = isExact ? siteBounds(graph, vertices[0], driver, models, problem.layers) : (): number => 0;
  const siteAt = new Map(sites.map((site) => [`${site.x} ${site.y}`, site]));
  const roomAt = (site: BufferSite): number => room.get(site) ?? site.capacity;
  const search = { graph, vertices, junctions: graph.size, problem, ends, driver, repeatersFor: () => buffers, check };

  const solve = (effort: typeof FAST, ceiling: number): Subtree | null => {
    openSites();
    const isHopeless = (vertex: number, load: number, delay: number): boolean =>
      ceiling < Infinity && delay + bound(vertex, load) > ceiling;
    for (const scarce: SubtreeSearch['scarce'] = []; ;) {
      const found = growSubtrees({ ...search, mostLabels: effort.labels, scarce, isHopeless });
      const used = found ? sitesUsed(found.buffering, siteAt) : [];
      const crowded = used.find((site) => used.filter((each) => each === site).length > roomAt(site));
      if (!crowded) return found;
      const vertex = vertexOf.get(crowded)!;
      if (scarce.length < effort.scarce) scarce.push({ vertex, room: Math.min(USAGE_BASE / 2 - 1, roomAt(crowded)) });
      else graph.isSite[vertex] = false;
    }
  };
  const quick = solve(FAST, Infinity)!;
  const best = (isExact && solve(EXACT, quick.worst + 1e-6)) || quick;
  for (const site of sitesUsed(best.buffering, siteAt)) if (room.has(site)) room.set(site, room.get(site)! - 1);
  return best;
}
