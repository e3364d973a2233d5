import type { Region, Row } from '../design/floorplan.js';
import { NONE, type InstanceId } from '../design/netlist.js';
import type { Home } from './homes.js';

/** A share of a site. Positions that went through a file are off by less. */
export const SITE_TOLERANCE = 1e-4;

/** A stretch of a row between things that never move and the edges of regions, with the cells on it. Sites count from its left end. */
export class RowSegment {
  /** By occupant, from left to right: its first site, the site after its last, and itself. They may overlap. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly occupants: InstanceId[] = [];
  private widest = 0;

  constructor(
    readonly row: Row,
    /** µm. */
    readonly x0: number,
    readonly siteCount: number,
    /** Those that it lies in. */
    private readonly regions: Region[],
  ) {}

  /** Whether a member of this region, or of none, may stand here. */
  admits(home: Home): boolean {
    const { regions } = this;
    return (home === null || regions.includes(home)) && regions.every((each) => each === home || !each.isFence);
  }

  get x1(): number {
    return this.xOf(this.siteCount);
  }

  xOf(site: number): number {
    return this.x0 + site * this.row.siteWidth;
  }

  /** With its fraction. */
  siteAt(x: number): number {
    return (x - this.x0) / this.row.siteWidth;
  }

  sitesFor(width: number): number {
    return Math.ceil(width / this.row.siteWidth - SITE_TOLERANCE);
  }

  add(instance: InstanceId, x0: number, x1: number): void {
    const start = Math.floor(this.siteAt(x0) + SITE_TOLERANCE);
    const end = Math.ceil(this.siteAt(x1) - SITE_TOLERANCE);
    const at = this.firstFrom(start);
    this.starts.splice(at, 0, start);
    this.ends.splice(at, 0, end);
    this.occupants.splice(at, 0, instance);
    this.widest = Math.max(this.widest, end - start);
  }

  remove(instance: InstanceId, x0: number): void {
    const at = this.occupants.indexOf(instance, this.firstFrom(Math.floor(this.siteAt(x0) + SITE_TOLERANCE)));
    if (at >= 0) for (const list of [this.starts, this.ends, this.occupants]) list.splice(at, 1);
  }

  /** The index of the first occupant that starts at or after a site. */
  firstFrom(site: number): number {
    const { starts } = this;
    let low = 0;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle] < site) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** One that has a site from `start` up to `end`, or NONE. */
  occupantOf(start: number, end: number, ignored: InstanceId): InstanceId {
    const { starts, ends, occupants } = this;
    for (let at = this.firstFrom(start - this.widest); at < starts.length && starts[at] < end; at++) {
      if (ends[at] > start && occupants[at] !== ignored) return occupants[at];
    }
    return NONE;
  }

  /** The first site of the free stretch of `width` sites that starts nearest to `wanted`, within `reach`; or NONE. */
  nearestGap(wanted: number, width: number, reach: number, ignored: InstanceId): number {
    const { starts, ends, occupants } = this;
    let best = NONE;
    let free = Math.max(0, Math.ceil(wanted - reach));
    for (let at = this.firstFrom(free - this.widest); free - wanted <= reach; at++) {
      const isLast = at >= starts.length;
      if (!isLast && occupants[at] === ignored) continue;
      const last = (isLast ? this.siteCount : starts[at]) - width;
      if (last >= free) {
        const site = Math.min(last, Math.max(free, Math.round(wanted)));
        if (Math.abs(site - wanted) <= reach) [best, reach] = [site, Math.abs(site - wanted)];
      }
      if (isLast) break;
      free = Math.max(free, ends[at]);
    }
    return best;
  }
}
