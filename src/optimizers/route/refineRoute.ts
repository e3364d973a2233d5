import { NONE } from '../../design/netlist.js';
import { siteTreeOf } from '../net/segmentWires.js';
import type { Buffering } from '../net/siteTree.js';
import { fastestBufferings } from '../tree/maxSlack/fastestBufferings.js';
import type { RouteJob } from './routeMethod.js';

/**
 * A search has few sites, to stay fast. Where a repeater may stand on any open ground, this buffers the route that it
 * found once more, with sites as close as on a fixed tree. Nothing where the design gives a grid, a graph or sites.
 */
export function refineRoute({ work, problem, spacing }: RouteJob, { tree, layer }: Buffering): Buffering[] {
  const { grid, graph, bufferSites } = work.design.floorplan;
  if (grid || graph || bufferSites) return [];
  const route = {
    x: Float64Array.from(tree.x),
    y: Float64Array.from(tree.y),
    parent: Int32Array.from(tree.parent),
    layer,
    pin: Int32Array.from(tree.sink, (sink) => (sink === NONE ? NONE : problem.sinks[sink].pin)),
    site: null,
  };
  const finer = siteTreeOf(route, problem, 'routed', spacing / 2, (x, y) => !work.sites.isBlocked(x, y, problem.homes));
  return fastestBufferings(work, problem, finer, null);
}
