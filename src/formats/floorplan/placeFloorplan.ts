import { InputError, type Warn } from '../../design/diagnostics.js';
import { areaOf, boxAround, type Point, type Rect } from '../../design/geometry.js';
import { overlappingPair } from '../../design/rectSet.js';
import { excerpt } from '../../util/excerpt.js';
import { seededRandom } from '../../util/random.js';
import { boxOfBlock, type Block, type BlockNetlist } from './blockNetlist.js';
import { packBlocks } from './packBlocks.js';

/** Gives every block and pad a place, packing the blocks if need be, and returns the die. */
export function placeFloorplan(netlist: BlockNetlist, seed: number, warn: Warn): Rect {
  const { blocks, pads, file } = netlist;
  if (blocks.length === 0) throw new InputError('EMPTY_FILE', 'the floorplan has no block', { file });
  const fault = placementFault(blocks);
  if (fault) packBlocks(netlist, seededRandom(seed));
  const corners = blocks.map(boxOfBlock).flatMap(({ x0, y0, x1, y1 }) => [
    { x: x0, y: y0 },
    { x: x1, y: y1 },
  ]);
  const padPlaces = pads.flatMap(({ place }) => place ?? []);
  const die = boxAround(fault ? corners : [...corners, ...padPlaces]);
  if (fault) {
    const used = blocks.reduce((sum, { width, height }) => sum + width * height, 0) / areaOf(die);
    const message = `${fault}, so all blocks are packed afresh with seed ${seed}; they fill ${(100 * used).toFixed(1)}% of the die`;
    warn({ code: 'FLOORPLAN_PACKED', message, place: { file } });
    const old = boxAround([{ x: 0, y: 0 }, ...padPlaces]);
    for (const place of padPlaces) {
      place.x = (die.x1 * (place.x - old.x0)) / (old.x1 - old.x0 || 1);
      place.y = (die.y1 * (place.y - old.y0)) / (old.y1 - old.y0 || 1);
    }
  }
  const unplaced = pads.filter(({ place }) => !place);
  unplaced.forEach((pad, at) => (pad.place = onEdge(die, at / unplaced.length)));
  if (unplaced.length > 0)
    warn({
      code: 'PADS_SPREAD',
      message: `${unplaced.length} pads have no place, and are spread round the die`,
      place: { file },
    });
  return die;
}

function placementFault(blocks: Block[]): string | null {
  const unplaced = blocks.find(({ place }) => !place);
  if (unplaced) return `${excerpt(unplaced.name)} has no place`;
  const pair = overlappingPair(blocks.map(boxOfBlock));
  return pair && `${excerpt(blocks[pair[0]].name)} and ${excerpt(blocks[pair[1]].name)} overlap`;
}

/** The point at this share of the way round. */
function onEdge({ x0, y0, x1, y1 }: Rect, share: number): Point {
  const along = (4 * share) % 1;
  const [x, y] = [
    [along, 0],
    [1, along],
    [1 - along, 1],
    [0, 1 - along],
  ][Math.floor(4 * share)];
  return { x: x0 + x * (x1 - x0), y: y0 + y * (y1 - y0) };
}
