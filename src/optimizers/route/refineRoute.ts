import type { Buffering } from '../net/buffering.js';
import { siteTreeOf } from '../net/segmentWires.js';
import { fastestBufferings } from '../tree/maxSlack/fastestBufferings.js';
import type { RouteJob } from './routeMethod.js';

/**
 * A search has few sites, to stay fast. Where a repeater may stand on any open ground, this buffers the route that it
 * found once more, with sites as close as on a fixed tree. Nothing where the design gives a grid, a graph or sites.
 */
export function refineRoute({ work, problem, spacing }: RouteJob, { tree, layer }: Buffering): Buffering[] {
  const { grid, graph, bufferSites } = work.design.floorplan;
  if (grid || graph || bufferSites) return [];
  const { x, y, parent, sink } = tree;
  const finer = siteTreeOf({ x, y, parent, sink, layer, site: null }, problem, 'routed', spacing / 2);
  return fastestBufferings(work, problem, finer, null);
}
