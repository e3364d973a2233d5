import { centreOf, grownBy, type Point, type Rect } from '../../../design/geometry.js';
import { RectSet } from '../../../design/rectSet.js';
import { footprint, movableBlocks } from '../../../layout/footprint.js';
import { TileGrid } from '../../../layout/tileGrid.js';
import { leastBy } from '../../../util/leastBy.js';
import { Workspace } from '../../workspace.js';

/** A place where repeaters could be gathered. On a block's edge it has no area until the channel is widened. */
export interface CandidateBlock extends Point {
  rect: Rect;
  isOnEdge: boolean;
  /** The routing tile. */
  tile: number;
  capacity: number;
  assigned: number;
  /** The repeaters that could still come here. */
  contenders: number;
  /** Where a repeater has too many candidates, those of least rank stay, so that repeaters agree on them. */
  rank: number;
}

export interface BlockSizes {
  /** µm: the side of one repeater's square, and of a tile for a block. */
  slot: number;
  pitch: number;
  capacity: number;
}

/** µm: keeps a block of repeaters off its neighbours' closed edges. */
const CLEARANCE = 0.01;

/** The largest free rectangle of each fine tile, and strips on those edges of movable blocks that have no room beside them. */
export function candidateBlocks(
  { original, sites, random }: Workspace,
  routing: TileGrid,
  { slot, pitch, capacity }: BlockSizes,
): CandidateBlock[] {
  const { ofBuffers } = sites.obstacles;
  const candidates: CandidateBlock[] = [];
  const add = (rect: Rect, slots: number, isOnEdge: boolean): void => {
    if (slots <= 0) return;
    const centre = centreOf(rect);
    const use = { capacity: Math.min(slots, capacity), assigned: 0, contenders: 0 };
    candidates.push({ ...centre, rect, isOnEdge, tile: routing.tileAt(centre), ...use, rank: random() });
  };
  const slotsIn = ({ x0, y0, x1, y1 }: Rect): number =>
    Math.floor(Math.max(0, x1 - x0) / slot) * Math.floor(Math.max(0, y1 - y0) / slot);
  const fine = new TileGrid(routing.area, pitch);
  for (let tile = 0; tile < fine.size; tile++) {
    const whole = fine.rectOf(tile);
    const free = ofBuffers
      .touching(whole.x0, whole.y0, whole.x1, whole.y1)
      .reduce((parts, obstacle) => parts.flatMap((part) => beside(part, obstacle)), [whole])
      .map((part) => grownBy(part, -CLEARANCE));
    const largest = free.length > 0 ? leastBy(free, (part) => -slotsIn(part)) : null;
    if (largest && !sites.isBlocked(centreOf(largest).x, centreOf(largest).y)) add(largest, slotsIn(largest), false);
  }

  const { area } = routing;
  const blockages = new RectSet(original.floorplan.blockages.filter(({ blocks }) => blocks !== 'layer'));
  for (const block of movableBlocks(original)) {
    const { x0, y0, x1, y1 } = footprint(original.netlist, block);
    const addStrips = (low: number, high: number, stripOf: (from: number, to: number) => Rect): void => {
      const count = Math.max(1, Math.round((high - low) / pitch));
      const length = (high - low) / count;
      for (let at = 0; at < count; at++) {
        const strip = stripOf(low + at * length + CLEARANCE, low + (at + 1) * length - CLEARANCE);
        const { x, y } = centreOf(strip);
        const hasRoom = [
          [slot, 0],
          [-slot, 0],
          [0, slot],
          [0, -slot],
        ].some(([across, up]) => !sites.obstacles.blocksBuffer(x + across, y + up));
        if (!hasRoom && !blockages.touches(x - pitch, y - pitch, x + pitch, y + pitch))
          add(strip, Math.floor((length - 2 * CLEARANCE) / slot), true);
      }
    };
    // A left or lower edge is some other block's right or upper one, except at the die's rim.
    for (const x of x0 - area.x0 < slot ? [x0, x1] : [x1])
      addStrips(y0, y1, (from, to) => ({ x0: x, x1: x, y0: from, y1: to }));
    for (const y of y0 - area.y0 < slot ? [y0, y1] : [y1])
      addStrips(x0, x1, (from, to) => ({ x0: from, x1: to, y0: y, y1: y }));
  }
  return candidates;
}

/** The largest parts of a rectangle on each side of an obstacle. */
function beside(rect: Rect, obstacle: Rect): Rect[] {
  if (obstacle.x0 >= rect.x1 || obstacle.x1 <= rect.x0 || obstacle.y0 >= rect.y1 || obstacle.y1 <= rect.y0)
    return [rect];
  return [
    { ...rect, x1: obstacle.x0 },
    { ...rect, x0: obstacle.x1 },
    { ...rect, y1: obstacle.y0 },
    { ...rect, y0: obstacle.y1 },
  ].filter(({ x0, y0, x1, y1 }) => x0 < x1 && y0 < y1);
}
