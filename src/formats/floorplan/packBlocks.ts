import { ORIENTATIONS } from '../../design/geometry.js';
import type { Random } from '../../util/random.js';
import type { BlockNetlist } from './blockNetlist.js';

const MOVES = { perBlock: 3000, most: 150_000, mostWork: 4e8 };
const TEMPERATURE = { first: 0.03, last: 0.0001 };
/** What a share of the first wire length, and a chip twice as wide as high, cost against a share of the blocks' area. */
const WEIGHTS = { wire: 0.25, shape: 0.1 };
const TURNED = ORIENTATIONS.indexOf('W');

/** Places all blocks from the origin by annealing a sequence pair, for area, a square outline and short wires. */
export function packBlocks({ blocks, nets }: BlockNetlist, random: Random): void {
  const count = blocks.length;
  const indexOf = new Map(blocks.map((block, at) => [block, at]));
  const members = nets
    .map(({ pins }) => [...new Set(pins.flatMap((pin) => ('block' in pin ? indexOf.get(pin.block)! : [])))])
    .filter(({ length }) => length > 1);
  const [first, rank] = [Int32Array.from(blocks.keys()), Int32Array.from(blocks.keys())];
  const [width, height] = [
    Float64Array.from(blocks, (block) => block.width),
    Float64Array.from(blocks, (block) => block.height),
  ];
  const [x, y, reach] = [0, 0, 1].map((more) => new Float64Array(count + more));
  const area = blocks.reduce((sum, block) => sum + block.width * block.height, 0);

  /** Each block goes past all that come before it in both sequences; a Fenwick tree holds how far those reach. */
  const push = (position: Float64Array, size: Float64Array, isReversed: boolean): number => {
    let extent = 0;
    reach.fill(0);
    for (let step = 0; step < count; step++) {
      const block = first[isReversed ? count - 1 - step : step];
      let start = 0;
      for (let at = rank[block]; at > 0; at &= at - 1) start = Math.max(start, reach[at]);
      const end = (position[block] = start) + size[block];
      for (let at = rank[block] + 1; at <= count; at += at & -at) reach[at] = Math.max(reach[at], end);
      extent = Math.max(extent, end);
    }
    return extent;
  };
  const outlineCost = (): number => {
    const [across, up] = [push(x, width, false), push(y, height, true)];
    return (across * up) / area + WEIGHTS.shape * Math.log2(across / up) ** 2;
  };
  const span = (net: number[], position: Float64Array, size: Float64Array): number => {
    let low = Infinity;
    let high = 0;
    for (const block of net) {
      low = Math.min(low, position[block] + size[block] / 2);
      high = Math.max(high, position[block] + size[block] / 2);
    }
    return high - low;
  };
  const wireCost = (): number =>
    (WEIGHTS.wire * members.reduce((sum, net) => sum + span(net, x, width) + span(net, y, height), 0)) /
    (Math.sqrt(area) * members.length || 1);
  const exchange = (a: Int32Array | Float64Array, at: number, b: Int32Array | Float64Array, other: number): void => {
    [a[at], b[other]] = [b[other], a[at]];
  };
  /** Making a move again undoes it. */
  const move = (kind: number, a: number, b: number): void => {
    if (kind === 0) return exchange(width, first[a], height, first[a]);
    if (kind !== 1) exchange(rank, first[a], rank, first[b]);
    if (kind !== 2) exchange(first, a, first, b);
  };

  const below = (limit: number): number => Math.floor(random() * limit);
  for (let at = 1; at < count; at++) move(2, at, below(at + 1));
  const moves = Math.min(MOVES.perBlock * count, MOVES.most, MOVES.mostWork / (count + members.length));
  let cost = outlineCost() + wireCost();
  for (let step = 0; step < moves; step++) {
    const temperature = TEMPERATURE.first * (TEMPERATURE.last / TEMPERATURE.first) ** (step / moves);
    const [kind, a, b] = [below(4), below(count), below(count)];
    move(kind, a, b);
    const now = outlineCost() + wireCost();
    if (now < cost - temperature * Math.log(random())) cost = now;
    else move(kind, a, b);
  }
  outlineCost();
  blocks.forEach(
    (block, at) => (block.place = { x: x[at], y: y[at], orientation: width[at] === block.width ? 0 : TURNED }),
  );
}
