import type { Editor } from '../design/editor.js';
import { FreshNames } from '../design/freshNames.js';
import { grownBy, type Rect } from '../design/geometry.js';
import { NONE, type CellId, type InstanceId, type Netlist } from '../design/netlist.js';
import { RectSet } from '../design/rectSet.js';
import { changeOfCell } from '../design/whatChanged.js';
import { footprint, givesWay, takesRoom } from './footprint.js';
import { SAME_POSITION } from './rowBands.js';
import { SITE_TOLERANCE, type RowSegment } from './rowSegment.js';
import { SiteMap } from './siteMap.js';

/** Takes out the fill under cells that are new, moved or resized since `before`, and fills what has become empty. */
export function refill(editor: Editor, before: Netlist): void {
  const { netlist } = editor.design;
  const fill = instancesOf(before).filter((instance) => givesWay(before, instance));
  if (fill.length === 0) return;
  const covering = new RectSet(
    instancesOf(netlist)
      .filter((instance) => takesRoom(netlist, instance) && changeOfCell(before, netlist, instance))
      .map((instance) => footprint(netlist, instance)),
  );
  for (const instance of fill) {
    const { x0, y0, x1, y1 } = grownBy(footprint(before, instance), -SAME_POSITION);
    if (netlist.instanceCell[instance] !== NONE && covering.touches(x0, y0, x1, y1)) editor.removeInstance(instance);
  }

  const vacated = instancesOf(before)
    .filter((each) => (takesRoom(before, each) || givesWay(before, each)) && changeOfCell(before, netlist, each))
    .map((instance) => footprint(before, instance));
  if (vacated.length === 0) return;
  const sites = new SiteMap(editor.design);
  const names = new FreshNames([before, netlist]);
  const { cells } = netlist.library;
  const kinds = fillCells(before, fill);
  for (const [segment, empty] of emptySites(sites, vacated)) {
    const fitting = kinds.filter((cell) => sites.takes(segment.row, cells[cell]));
    for (let at = 0; at < empty.length;) {
      const widthOf = (cell: CellId): number => segment.sitesFor(cells[cell].width);
      const cell = fitting.find((each) => empty[at + widthOf(each) - 1] === empty[at] + widthOf(each) - 1);
      const { x, y, orientation } = sites.spotAt(segment, empty[at]);
      if (cell !== undefined) editor.addInstance(names.fill(x, y), cell, x, y, orientation);
      at += cell === undefined ? 1 : widthOf(cell);
    }
  }
}

function instancesOf(netlist: Netlist): InstanceId[] {
  return [...netlist.instanceNames.keys()].filter((instance) => netlist.instanceCell[instance] !== NONE);
}

/** The design's own kinds of fill, widest first; then the library's plain fillers, for gaps that those cannot close. */
function fillCells({ library: { cells }, instanceCell }: Netlist, fill: InstanceId[]): CellId[] {
  const widestFirst = (a: CellId, b: CellId): number => cells[b].width - cells[a].width;
  const own = [...new Set(fill.map((instance) => instanceCell[instance]))];
  const others = [...cells.keys()].filter((cell) => cells[cell].placement === 'filler' && cells[cell].width > 0);
  return [...own.sort(widestFirst), ...others.sort(widestFirst)];
}

/** By segment, from left to right: the sites within the rectangles that no cell stands on. */
function emptySites(sites: SiteMap, rects: Rect[]): [RowSegment, number[]][] {
  const empty = new Map<RowSegment, Set<number>>();
  for (const rect of rects) {
    for (const segment of sites.segmentsUnder(rect)) {
      const found = empty.get(segment) ?? new Set();
      const end = Math.min(segment.siteCount, Math.floor(segment.siteAt(rect.x1) + SITE_TOLERANCE));
      for (let site = Math.max(0, Math.ceil(segment.siteAt(rect.x0) - SITE_TOLERANCE)); site < end; site++)
        if (segment.occupantOf(site, site + 1, NONE) === NONE) found.add(site);
      empty.set(segment, found);
    }
  }
  return [...empty].map(([segment, found]) => [segment, [...found].sort((a, b) => a - b)]);
}
