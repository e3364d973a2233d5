import type { BufferSite } from '../../../design/floorplan.js';
import { boxAround, manhattan, type Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import type { RouteJob } from '../routeMethod.js';

/** Along each axis. Chosen by trial. */
const MOST_LATTICE_STEPS = 6;

/** How much of each site the nets have used up. */
export class SiteLedger {
  private readonly bookings = new Map<string, BufferSite[]>();
  private readonly siteAt = new Map<string, BufferSite>();

  constructor(sites: BufferSite[]) {
    for (const { x, y, capacity } of sites)
      this.siteAt.set(`${x} ${y}`, { x, y, capacity: capacity + (this.siteAt.get(`${x} ${y}`)?.capacity ?? 0) });
  }

  /** What the other nets leave. */
  roomFor(net: string): Map<BufferSite, number> {
    const room = new Map(Array.from(this.siteAt.values(), (site) => [site, site.capacity]));
    for (const [other, sites] of this.bookings)
      if (other !== net) for (const site of sites) room.set(site, room.get(site)! - 1);
    return room;
  }

  book(net: string, buffering: Buffering): void {
    this.bookings.set(net, sitesUsed(buffering, this.siteAt));
  }
}

/** The site of each repeater that stands on one. `siteAt` is keyed by `x y`. */
export function sitesUsed({ tree, repeater }: Buffering, siteAt: Map<string, BufferSite>): BufferSite[] {
  return tree.x.flatMap((x, node) => (repeater[node] === NONE ? [] : (siteAt.get(`${x} ${tree.y[node]}`) ?? [])));
}

/** At most `most` of the sites: those in or near the pins' bounding box, spread evenly where it holds more. */
export function nearestSites(sites: BufferSite[], pins: Point[], most: number): BufferSite[] {
  const { x0, y0, x1, y1 } = boxAround(pins);
  const outside = ({ x, y }: Point): number => Math.max(0, x0 - x, x - x1) + Math.max(0, y0 - y, y - y1);
  const inside = sites.filter((site) => outside(site) === 0);
  if (inside.length <= most) return sites.toSorted((a, b) => outside(a) - outside(b)).slice(0, most);
  const chosen = [leastBy(inside, (site) => manhattan(site, pins[0]))];
  while (chosen.length < most)
    chosen.push(leastBy(inside, (site) => -Math.min(...chosen.map((other) => manhattan(other, site)))));
  return chosen;
}

/** For a design without sites: the open ground nearest to the pins, and to the points of a lattice over them. */
export function latticeSites({ work, problem, spacing }: RouteJob, pins: Point[]): BufferSite[] {
  const { x0, y0, x1, y1 } = boxAround(pins);
  const { grid, graph } = work.design.floorplan;
  if (graph) return graph.nodes.filter(({ isSite }) => isSite).map(({ x, y }) => ({ x, y, capacity: 1 }));
  const lines = (low: number, high: number): number[] => {
    const count = Math.min(MOST_LATTICE_STEPS, Math.ceil((high - low) / (2 * spacing)));
    return Array.from({ length: count + 1 }, (_, at) => low + (count > 0 ? ((high - low) * at) / count : 0)).map(
      (line) => (grid ? grid.pitch * Math.round(line / grid.pitch) : line),
    );
  };
  const open = [...pins, ...lines(x0, x1).flatMap((x) => lines(y0, y1).map((y) => ({ x, y })))].flatMap((point, at) =>
    grid ? (at < pins.length ? [] : point) : (work.sites.obstacles.nearestOpen(point.x, point.y) ?? []),
  );
  return [...new Map(open.map(({ x, y }) => [`${x} ${y}`, { x, y, capacity: Infinity }])).values()].filter(({ x, y }) =>
    problem.isOpen(x, y),
  );
}
