import type { Design } from '../design/design.js';
import type { Region, Row } from '../design/floorplan.js';
import type { Rect } from '../design/geometry.js';
import { RectSet } from '../design/rectSet.js';
import { footprint, isImmovable, takesRoom } from './footprint.js';
import { RowSegment, SITE_TOLERANCE } from './rowSegment.js';

/** µm. */
export const SAME_POSITION = 1e-5;

/** All the row segments at one height, from left to right. */
export interface Band {
  y: number;
  height: number;
  segments: RowSegment[];
}

/** The rows of a design, from the bottom up, cut at blockages, macros, fixed cells and regions. They hold no cells yet. */
export function rowBands({ netlist, floorplan }: Design): Band[] {
  const rects: Rect[] = floorplan.blockages.filter(({ blocks }) => blocks !== 'layer');
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    if (takesRoom(netlist, instance) && isImmovable(netlist, instance)) rects.push(footprint(netlist, instance));
  }
  const fixed = new RectSet(rects);
  const regions = new RectSet(
    (floorplan.regions ?? []).flatMap((region) => region.rects.map((rect) => ({ ...rect, region }))),
  );
  const bands = new Map<number, Band>();
  for (const row of withoutTallTwins(floorplan.rows).sort((a, b) => a.y - b.y || a.x - b.x)) {
    const band = bands.get(row.y) ?? { y: row.y, height: row.height, segments: [] };
    bands.set(row.y, band);
    band.height = Math.max(band.height, row.height);
    band.segments.push(...segmentsOf(row, fixed, regions));
  }
  return [...bands.values()];
}

/** The index of the first band that reaches above `y`. */
export function bandAbove(bands: Band[], y: number): number {
  let low = 0;
  let high = bands.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bands[middle].y + bands[middle].height <= y + SAME_POSITION) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the first segment that reaches to the right of `x`. */
export function segmentAfter({ segments }: Band, x: number): number {
  let low = 0;
  let high = segments.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (segments[middle].x1 <= x + SAME_POSITION) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Rows for double-height cells lie over the ordinary ones. */
function withoutTallTwins(rows: Row[]): Row[] {
  const all = new RectSet(rows.map(insideOf));
  return rows.filter((row) => {
    const { x0, y0, x1, y1 } = insideOf(row);
    return all.touching(x0, y0, x1, y1).every((other) => other.y1 - other.y0 > y1 - y0 - SAME_POSITION);
  });
}

function insideOf({ x, y, siteWidth, siteCount, height }: Row): Rect {
  const margin = SAME_POSITION;
  return { x0: x + margin, y0: y + margin, x1: x + siteWidth * siteCount - margin, y1: y + height - margin };
}

/** A site that lies only partly in a fence is of use to nobody. */
function segmentsOf(row: Row, fixed: RectSet, regions: RectSet<Rect & { region: Region }>): RowSegment[] {
  const { x0, y0, x1, y1 } = insideOf(row);
  const siteBelow = (x: number): number => Math.floor((x - row.x) / row.siteWidth + SITE_TOLERANCE);
  const siteAbove = (x: number): number => Math.ceil((x - row.x) / row.siteWidth - SITE_TOLERANCE);
  const lost = fixed.touching(x0, y0, x1, y1).map((rect) => [siteBelow(rect.x0), siteAbove(rect.x1)]);
  const inside: { from: number; to: number; region: Region }[] = [];
  for (const { region, ...rect } of regions.touching(x0, y0, x1, y1)) {
    const [from, to] = [siteAbove(rect.x0), siteBelow(rect.x1)];
    if (rect.y0 <= y0 && rect.y1 >= y1) {
      inside.push({ from, to, region });
      lost.push([region.isFence ? siteBelow(rect.x0) : from, from], [to, region.isFence ? siteAbove(rect.x1) : to]);
    } else if (region.isFence) lost.push([siteBelow(rect.x0), siteAbove(rect.x1)]);
  }

  const segments: RowSegment[] = [];
  let free = 0;
  const endAt = (site: number): void => {
    if (site <= free) return;
    const around = inside.filter(({ from, to }) => from <= free && site <= to).map(({ region }) => region);
    segments.push(new RowSegment(row, row.x + free * row.siteWidth, site - free, around));
  };
  for (const [from, to] of lost.sort((a, b) => a[0] - b[0])) {
    endAt(Math.min(from, row.siteCount));
    free = Math.max(free, to);
  }
  endAt(row.siteCount);
  return segments;
}
