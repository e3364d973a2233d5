import type { Design } from '../design/design.js';
import type { DesignObserver } from '../design/editor.js';
import type { Row } from '../design/floorplan.js';
import type { Rect } from '../design/geometry.js';
import type { Cell } from '../design/library.js';
import { NONE, type InstanceId } from '../design/netlist.js';
import { footprint, isImmovable, takesRoom } from './footprint.js';
import { fenceAt, homeOf, OUTSIDE_FENCES, type Home } from './homes.js';
import { Obstacles } from './obstacles.js';
import { bandAbove, rowBands, SAME_POSITION, segmentAfter, type Band } from './rowBands.js';
import { SITE_TOLERANCE, type RowSegment } from './rowSegment.js';

/** µm: a cell's lower left corner, and an index into ORIENTATIONS. */
export interface Spot {
  x: number;
  y: number;
  orientation: number;
}

/** By orientation: whether it is upside down. A row takes a cell that agrees with it in this. */
const UPSIDE_DOWN = [false, true, false, true];

/** A search for a gap first looks this far, and then so many times further. Chosen by trial. */
const SEARCH = { sites: 64, growth: 8 };

/** Which row sites are taken. Let it observe an `Editor`. A design without rows has room at every unblocked point. */
export class SiteMap implements DesignObserver {
  /** Whoever moves a block makes these anew. */
  obstacles: Obstacles;
  readonly bands: Band[];
  /** One row for each site and height. */
  private readonly kindsOfRow: Row[];
  /** Sites that the design's own cells name, though no row has them. Such cells go by their height alone. */
  private readonly looseSites = new Set<string | null>([null]);

  constructor(readonly design: Design) {
    this.obstacles = new Obstacles(design);
    this.bands = rowBands(design);
    const rows = this.bands.flatMap(({ segments }) => segments.map(({ row }) => row));
    this.kindsOfRow = [...new Map(rows.map((row) => [`${row.site} ${row.height}`, row])).values()];
    for (const cell of new Set(design.netlist.instanceCell.subarray(0, design.netlist.instanceCount))) {
      const site = cell === NONE ? null : design.netlist.library.cells[cell].site;
      if (!this.kindsOfRow.some((row) => row.site === site)) this.looseSites.add(site);
    }
    for (let instance = 0; instance < design.netlist.instanceCount; instance++) this.instanceArrived(instance);
  }

  get hasRows(): boolean {
    return this.design.floorplan.rows.length > 0;
  }

  /** Whether some row has the cell's site and height. */
  suits(cell: Cell): boolean {
    return !this.hasRows || this.kindsOfRow.some((row) => this.takes(row, cell));
  }

  /** Whether no cell of these homes could ever stand at this point, however its neighbours moved. */
  isBlocked(x: number, y: number, homes = OUTSIDE_FENCES): boolean {
    if (this.obstacles.blocksBuffer(x, y)) return true;
    if (!this.hasRows) return false;
    if (!homes.includes(fenceAt(this.design, x, y))) return true;
    const band = this.bands.at(bandAbove(this.bands, y));
    if (!band || band.y > y + band.height) return true;
    // A tap cell or a row's end is no reason to refuse: the next site is as good.
    const segment = band.segments.at(segmentAfter(band, x - band.height));
    return !segment || segment.x0 > x + band.height;
  }

  /** The free spot that brings the cell's centre nearest to (x, y), within `reach` µm. */
  nearestFree(cell: Cell, home: Home, x: number, y: number, reach = Infinity, ignored: InstanceId = NONE): Spot | null {
    if (!this.hasRows) {
      const open = this.obstacles.nearestOpen(x, y);
      return open && { x: open.x - cell.width / 2, y: open.y - cell.height / 2, orientation: 0 };
    }
    let best: Spot | null = null;
    const left = x - cell.width / 2;
    this.searchSegments(cell, home, x, y, reach, (segment, rise) => {
      const { siteWidth } = segment.row;
      // Looking near at first keeps a long row from being scanned whole.
      for (let near = SEARCH.sites; ; near *= SEARCH.growth) {
        const allowed = (reach - rise) / siteWidth;
        const wanted = segment.siteAt(left);
        const site = segment.nearestGap(wanted, segment.sitesFor(cell.width), Math.min(near, allowed), ignored);
        if (site !== NONE) {
          best = this.spotAt(segment, site);
          return (reach = rise + Math.abs(best.x - left));
        }
        if (near >= Math.min(allowed, Math.abs(wanted) + segment.siteCount)) return reach;
      }
    });
    return best;
  }

  /**
   * Visits the segments that take the cell around its centre (x, y), nearest rows first, with their distance up or
   * down. `visit` answers how far it is still worth looking.
   */
  searchSegments(
    cell: Cell,
    home: Home,
    x: number,
    y: number,
    reach: number,
    visit: (segment: RowSegment, rise: number) => number,
  ): void {
    const { bands } = this;
    const isOpen = (segment: RowSegment): boolean => this.takes(segment.row, cell) && segment.admits(home);
    const riseTo = (index: number): number =>
      index < 0 || index >= bands.length ? Infinity : Math.abs(bands[index].y + cell.height / 2 - y);
    for (let up = bandAbove(bands, y), down = up - 1; ;) {
      const index = riseTo(up) <= riseTo(down) ? up++ : down--;
      const rise = riseTo(index);
      if (rise === Infinity || rise > reach) return;
      const { segments } = bands[index];
      const middle = segmentAfter(bands[index], x);
      for (let at = middle; at < segments.length && segments[at].x0 - x + rise <= reach; at++) {
        if (isOpen(segments[at])) reach = visit(segments[at], rise);
      }
      for (let at = middle - 1; at >= 0 && x - segments[at].x1 + rise <= reach; at--) {
        if (isOpen(segments[at])) reach = visit(segments[at], rise);
      }
    }
  }

  spotAt(segment: RowSegment, site: number): Spot {
    const units = this.design.floorplan.databaseUnits;
    const x = segment.xOf(site);
    return { x: units ? Math.round(x * units) / units : x, y: segment.row.y, orientation: segment.row.orientation };
  }

  /** Why an instance may not stand where it does; null if it may. */
  faultOf(instance: InstanceId): string | null {
    const { netlist } = this.design;
    const rect = footprint(netlist, instance);
    if (!this.hasRows) {
      const blocked = this.obstacles.blocksBuffer((rect.x0 + rect.x1) / 2, (rect.y0 + rect.y1) / 2);
      return blocked ? 'lies in a blockage or outside the die' : null;
    }
    const segments = this.segmentsUnder(rect);
    const rows = [...new Set(segments.map(({ row }) => row))];
    const height = rows.reduce((sum, row) => sum + row.height, 0);
    // The edge of a region that is no fence cuts a row, and a cell that is no member may lie across it.
    const covered = segments.reduce((sum, { x0, x1 }) => sum + Math.min(x1, rect.x1) - Math.max(x0, rect.x0), 0);
    if (rows.length === 0 || covered < rows.length * (rect.x1 - rect.x0) - 2 * SAME_POSITION)
      return 'lies outside the rows, or on a blockage, macro or fixed cell';
    const site = segments[0].siteAt(rect.x0);
    const onRow = Math.abs(segments[0].row.y - rect.y0) + Math.abs(height - (rect.y1 - rect.y0)) < SAME_POSITION;
    if (!onRow || Math.abs(site - Math.round(site)) > SITE_TOLERANCE) return 'is not on a row site';
    if (rows.length === 1 && !agreesWithRow(netlist.instanceOrientation[instance], rows[0].orientation))
      return 'is turned against its row';
    if (rows.length === 1 && !this.hasSiteOf(rows[0], netlist.cellOf(instance)))
      return `needs the site ${netlist.cellOf(instance).site}, but its row has ${rows[0].site}`;
    const home = homeOf(this.design, instance);
    if (!segments.every((segment) => segment.admits(home)))
      return home ? `lies outside its region ${home.name}` : 'lies in a fence that it does not belong to';
    const other = this.occupantIn(rect, instance);
    return other === NONE ? null : `overlaps ${netlist.instanceNames[other]}`;
  }

  /** A movable instance that overlaps the rectangle, or NONE. */
  occupantIn(rect: Rect, ignored: InstanceId = NONE): InstanceId {
    for (const segment of this.segmentsUnder(rect)) {
      const start = Math.floor(segment.siteAt(rect.x0) + SITE_TOLERANCE);
      const other = segment.occupantOf(start, Math.ceil(segment.siteAt(rect.x1) - SITE_TOLERANCE), ignored);
      if (other !== NONE) return other;
    }
    return NONE;
  }

  /** From the bottom up. */
  segmentsUnder({ x0, y0, x1, y1 }: Rect): RowSegment[] {
    const { bands } = this;
    const found: RowSegment[] = [];
    for (let index = bandAbove(bands, y0); index < bands.length && bands[index].y < y1 - SAME_POSITION; index++) {
      const { segments } = bands[index];
      for (let at = segmentAfter(bands[index], x0); at < segments.length; at++) {
        if (segments[at].x0 >= x1 - SAME_POSITION) break;
        found.push(segments[at]);
      }
    }
    return found;
  }

  instanceArrived(instance: InstanceId): void {
    if (!this.isTracked(instance)) return;
    const rect = footprint(this.design.netlist, instance);
    for (const segment of this.segmentsUnder(rect)) segment.add(instance, rect.x0, rect.x1);
  }

  instanceLeaving(instance: InstanceId): void {
    if (!this.isTracked(instance)) return;
    const rect = footprint(this.design.netlist, instance);
    for (const segment of this.segmentsUnder(rect)) segment.remove(instance, rect.x0);
  }

  takes(row: Row, cell: Cell): boolean {
    return Math.abs(row.height - cell.height) < SAME_POSITION && this.hasSiteOf(row, cell);
  }

  private hasSiteOf(row: Row, { site }: Cell): boolean {
    return site === row.site || this.looseSites.has(site);
  }

  private isTracked(instance: InstanceId): boolean {
    const { netlist } = this.design;
    return this.bands.length > 0 && takesRoom(netlist, instance) && !isImmovable(netlist, instance);
  }
}

export function agreesWithRow(orientation: number, rowOrientation: number): boolean {
  return (
    orientation === rowOrientation || (orientation < 4 && UPSIDE_DOWN[orientation] === UPSIDE_DOWN[rowOrientation])
  );
}
