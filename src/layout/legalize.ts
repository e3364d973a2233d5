import { Editor } from '../design/editor.js';
import type { InstanceId } from '../design/netlist.js';
import { isImmovable, takesRoom } from './footprint.js';
import { homeOf } from './homes.js';
import { SAME_POSITION } from './rowBands.js';
import { RowSegment } from './rowSegment.js';
import { agreesWithRow, SiteMap } from './siteMap.js';

/** Cells that abut, and move as one to the mean of where they want to be. Positions are in sites. */
interface Cluster {
  first: number;
  count: number;
  width: number;
  /** The sum of the cluster's starts that its cells would like. */
  wanted: number;
  start: number;
}

/** A stretch of a row that fills up from the left. */
interface Lane {
  segment: RowSegment;
  from: number;
  to: number;
  used: number;
  cells: InstanceId[];
  clusters: Cluster[];
}

/**
 * Legalizes a whole placement by Spindler, Schlichtmann and Johannes's Abacus: from left to right, each cell joins the
 * row where it ends up nearest to where it was. Returns the cells that found no room, and stay as they were.
 */
export function legalize(editor: Editor, sites: SiteMap, mayMove: (instance: InstanceId) => boolean): InstanceId[] {
  const { netlist } = editor.design;
  const placed = [...netlist.instanceNames.keys()].filter(
    (each) => takesRoom(netlist, each) && !isImmovable(netlist, each),
  );
  const isMovable = (instance: InstanceId): boolean => mayMove(instance) && sites.suits(netlist.cellOf(instance));
  const movable = placed.filter(isMovable);
  if (!sites.hasRows || movable.every((instance) => sites.faultOf(instance) === null)) return [];

  const lanes = new Map(
    sites.bands.flatMap(({ segments }) => segments.map((segment) => [segment, lanesOf(segment, isMovable)])),
  );
  const homeless: InstanceId[] = [];
  for (const instance of movable.sort((a, b) => netlist.instanceX[a] - netlist.instanceX[b] || a - b)) {
    const cell = netlist.cellOf(instance);
    const [x, y] = [netlist.instanceX[instance], netlist.instanceY[instance]];
    let best = null as { lane: Lane; cluster: Cluster; swallowed: number } | null;
    let least = Infinity;
    sites.searchSegments(
      cell,
      homeOf(editor.design, instance),
      x + cell.width / 2,
      y + cell.height / 2,
      Infinity,
      (segment, rise) => {
        const width = segment.sitesFor(cell.width);
        for (const lane of lanes.get(segment)!) {
          if (lane.used + width > lane.to - lane.from) continue;
          const { cluster, swallowed } = appended(lane, segment.siteAt(x), width);
          const distance = rise + Math.abs(segment.xOf(cluster.start + cluster.width - width) - x);
          if (distance < least) [best, least] = [{ lane, cluster, swallowed }, distance];
        }
        return least;
      },
    );
    if (!best) {
      homeless.push(instance);
      continue;
    }
    const { lane, cluster, swallowed } = best;
    lane.clusters.splice(lane.clusters.length - swallowed, swallowed, cluster);
    lane.cells.push(instance);
    lane.used += lane.segment.sitesFor(cell.width);
  }

  for (const { segment, cells, clusters } of [...lanes.values()].flat()) {
    for (const { first, count, start } of clusters) {
      let site = start;
      for (const instance of cells.slice(first, first + count)) {
        moveToSite(editor, sites, instance, segment, site);
        site += segment.sitesFor(netlist.cellOf(instance).width);
      }
    }
  }
  return homeless;
}

/** Keeps the cell's mirroring where the row allows it. */
export function moveToSite(
  editor: Editor,
  sites: SiteMap,
  instance: InstanceId,
  segment: RowSegment,
  site: number,
): void {
  const { instanceX, instanceY, instanceOrientation } = editor.design.netlist;
  const { x, y, orientation } = sites.spotAt(segment, site);
  const isTurnedRight = agreesWithRow(instanceOrientation[instance], orientation);
  if (isTurnedRight && Math.abs(x - instanceX[instance]) + Math.abs(y - instanceY[instance]) < SAME_POSITION) return;
  editor.move(instance, x, y, isTurnedRight ? instanceOrientation[instance] : orientation);
}

function lanesOf(segment: RowSegment, isMovable: (instance: InstanceId) => boolean): Lane[] {
  const lanes: Lane[] = [];
  let from = 0;
  const endAt = (to: number): unknown =>
    to > from && lanes.push({ segment, from, to, used: 0, cells: [], clusters: [] });
  for (const [at, occupant] of segment.occupants.entries()) {
    if (isMovable(occupant)) continue;
    endAt(segment.starts[at]);
    from = Math.max(from, segment.ends[at]);
  }
  endAt(segment.siteCount);
  return lanes;
}

/** The lane's last cluster if one more cell came, and how many of its present clusters that takes in. */
function appended(
  { from, to, cells, clusters }: Lane,
  wanted: number,
  width: number,
): { cluster: Cluster; swallowed: number } {
  const cluster = { first: cells.length, count: 1, width, wanted, start: 0 };
  for (let swallowed = 0; ; swallowed++) {
    cluster.start = Math.max(from, Math.min(to - cluster.width, Math.round(cluster.wanted / cluster.count)));
    const before = clusters[clusters.length - 1 - swallowed];
    if (!before || before.start + before.width <= cluster.start) return { cluster, swallowed };
    cluster.first = before.first;
    cluster.wanted += before.wanted - cluster.count * before.width;
    cluster.count += before.count;
    cluster.width += before.width;
  }
}
