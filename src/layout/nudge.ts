import { Editor } from '../design/editor.js';
import type { InstanceId } from '../design/netlist.js';
import { leastBy } from '../util/leastBy.js';
import { homeOf } from './homes.js';
import { moveToSite } from './legalize.js';
import { SAME_POSITION } from './rowBands.js';
import { RowSegment, SITE_TOLERANCE } from './rowSegment.js';
import { SiteMap } from './siteMap.js';

// All chosen by trial.
/** This many neighbours on each side may give way. */
const MOST_PUSHED = 12;
/** What a neighbour's displacement counts, against the cell's own. */
const PUSH_WEIGHT = 0.25;
/** Row heights within which pushing is tried. */
const PUSH_REACH = 12;

interface Opening {
  segment: RowSegment;
  site: number;
  /** Each neighbour and its new site. */
  pushes: [InstanceId, number][];
  cost: number;
}

/**
 * Puts a placed cell on the legal spot nearest to where it is, and pushes neighbours along their row where that is
 * nearer than a gap. False if no row has room.
 */
export function squeezeIn(
  editor: Editor,
  sites: SiteMap,
  instance: InstanceId,
  mayMove: (instance: InstanceId) => boolean,
): boolean {
  const { netlist } = editor.design;
  const cell = netlist.cellOf(instance);
  const home = homeOf(editor.design, instance);
  const [left, y] = [netlist.instanceX[instance], netlist.instanceY[instance] + cell.height / 2];
  const mayPush = (other: InstanceId): boolean => netlist.cellOf(other).height === cell.height && mayMove(other);
  let best = null as Opening | null;
  if (sites.hasRows) {
    sites.searchSegments(cell, home, left + cell.width / 2, y, PUSH_REACH * cell.height, (segment, rise) => {
      const opening = openingIn(segment, segment.siteAt(left), segment.sitesFor(cell.width), instance, mayPush);
      if (opening && (opening.cost += rise) < (best?.cost ?? Infinity)) best = opening;
      return Math.min(best?.cost ?? Infinity, PUSH_REACH * cell.height);
    });
  }
  const gap =
    best?.cost === 0
      ? null
      : sites.nearestFree(cell, home, left + cell.width / 2, y, best ? best.cost - SAME_POSITION : Infinity, instance);
  if (gap) editor.move(instance, gap.x, gap.y, gap.orientation);
  else if (best)
    for (const [each, site] of [...best.pushes, [instance, best.site]])
      moveToSite(editor, sites, each, best.segment, site);
  return gap !== null || best !== null;
}

function openingIn(
  segment: RowSegment,
  wanted: number,
  width: number,
  instance: InstanceId,
  mayPush: (other: InstanceId) => boolean,
): Opening | null {
  const { starts, ends, occupants, siteCount } = segment;
  let split = segment.firstFrom(wanted + width / 2);
  while (split > 0 && (occupants[split - 1] === instance || starts[split - 1] + ends[split - 1] > 2 * wanted + width))
    split--;

  /** The neighbours on one side, nearest first, and how far they could be packed away. */
  const side = (first: number, step: number): { row: number[]; bound: number } => {
    const row: number[] = [];
    let packed = 0;
    for (let at = first; at >= 0 && at < starts.length; at += step) {
      if (occupants[at] === instance) continue;
      const edge = step < 0 ? ends[at] + packed : starts[at] - packed;
      const isRoomy = step < 0 ? edge <= wanted - width : edge >= wanted + 2 * width;
      if (isRoomy || row.length === MOST_PUSHED || !mayPush(occupants[at])) return { row, bound: edge };
      packed += ends[at] - starts[at];
      row.push(at);
    }
    return { row, bound: step < 0 ? packed : siteCount - packed };
  };
  const [before, after] = [side(split - 1, -1), side(split, 1)];
  if (after.bound - before.bound < width) return null;

  const openingAt = (near: number): Opening => {
    const site = Math.max(before.bound, Math.min(after.bound - width, Math.round(near)));
    const pushes: Opening['pushes'] = [];
    let pushed = 0;
    let edge = site;
    for (const at of before.row) {
      if (ends[at] <= edge) break;
      pushed += ends[at] - edge;
      pushes.push([occupants[at], (edge -= ends[at] - starts[at])]);
    }
    edge = site + width;
    for (const at of after.row) {
      if (starts[at] >= edge) break;
      pushed += edge - starts[at];
      pushes.push([occupants[at], edge]);
      edge += ends[at] - starts[at];
    }
    const off = Math.abs(site - wanted) < SITE_TOLERANCE ? 0 : Math.abs(site - wanted);
    return { segment, site, pushes, cost: (off + PUSH_WEIGHT * pushed) * segment.row.siteWidth };
  };
  const nears = [wanted, ends[before.row[0]] ?? wanted, (starts[after.row[0]] ?? wanted + width) - width];
  return leastBy(nears.map(openingAt), ({ cost }) => cost);
}
