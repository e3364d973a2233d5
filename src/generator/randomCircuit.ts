import { NONE } from '../design/netlist.js';
import { DEMO_CELLS, MEMORY, SITE, type DemoCell } from '../formats/demoLibrary/demoCells.js';
import type { Random } from '../util/random.js';

/** One cell stands in each slot, of this many sites and rows. The rest is room for repeaters, and makes wires long. */
export const SLOT = { sites: 35, rows: 5 } as const;
export const PORTS = 16;

const DEPTH = 10;
/** In slots. A limit keeps the wires of a large design like those of a small one. */
const LONGEST_WIRE = 40;
const CELLS_PER_CONTROL = 400;
const GATES = ['INV', 'NAND2', 'NAND2', 'NAND2', 'NOR2', 'NOR2', 'NAND3', 'NOR3', 'AND2', 'OR2', 'XOR2'];

export interface RandomCircuit {
  /** Slots along each edge of the die. */
  side: number;
  /** `site` and `row` count from the die's corner. */
  cells: { cell: DemoCell; site: number; row: number; level: number }[];
  memories: { site: number; row: number }[];
  /** Net n < cells.length is driven by cell n. Each holds its pins as `owner pin`. */
  nets: { name: string; pins: string[] }[];
}

/** Levels of random logic between flip-flops, wired mostly to near neighbours, around two memories. */
export function randomCircuit(count: number, random: Random): RandomCircuit {
  const below = (limit: number): number => Math.floor(random() * limit);
  const memorySlots = {
    across: Math.ceil(MEMORY.width / SITE.width / SLOT.sites),
    up: Math.ceil(MEMORY.height / SITE.height / SLOT.rows),
  };
  const side = Math.max(
    2 * memorySlots.across + 6,
    Math.ceil(Math.sqrt(count + 2 * memorySlots.across * memorySlots.up)),
  );
  const corners = [0.25, 0.75].map((share) => ({
    x: Math.round(share * side - memorySlots.across / 2),
    y: Math.round(share * side - memorySlots.up / 2),
  }));
  const isFree = (x: number, y: number): boolean =>
    corners.every(
      (corner) => x < corner.x || x >= corner.x + memorySlots.across || y < corner.y || y >= corner.y + memorySlots.up,
    );

  const cells: RandomCircuit['cells'] = [];
  const cellIn = new Int32Array(side * side).fill(NONE);
  let slotsLeft = side * side - 2 * memorySlots.across * memorySlots.up;
  for (let slot = 0; slot < side * side; slot++) {
    const [x, y] = [slot % side, Math.floor(slot / side)];
    if (!isFree(x, y) || below(slotsLeft--) >= count - cells.length) continue;
    const level = cells.length === 0 || random() < 0.16 ? 0 : 1 + below(DEPTH);
    const family = level === 0 ? 'DFF' : GATES[below(GATES.length)];
    const cell = DEMO_CELLS.find((each) => each.family === family)!;
    cellIn[slot] =
      cells.push({
        cell,
        level,
        site: x * SLOT.sites + below(SLOT.sites - cell.sites),
        row: y * SLOT.rows + below(SLOT.rows),
      }) - 1;
  }

  const nets = cells.map((_, id) => ({ name: `n${id}`, pins: [`u${id} Z`] }));
  /** A cell of one of these levels, by preference one that drives nothing yet. */
  const near = ({ site, row }: { site: number; row: number }, lowest: number, highest: number): number => {
    const reach = Math.min(LONGEST_WIRE, 2 / random() ** 0.55);
    for (let attempt = 0; attempt < 400; attempt++) {
      const [x, y] = [site / SLOT.sites, row / SLOT.rows].map((at) =>
        Math.floor(at + (2 * random() - 1) * (reach + attempt / 10)),
      );
      const id = x < 0 || y < 0 || x >= side || y >= side ? NONE : cellIn[y * side + x];
      if (id === NONE || cells[id].level > highest || cells[id].level < lowest - attempt / 20) continue;
      if (nets[id].pins.length === 1 || attempt > 12) return id;
    }
    return 0;
  };
  const memories = corners.map(({ x, y }) => ({ site: x * SLOT.sites, row: y * SLOT.rows }));
  const clock = { name: 'clk', pins: ['PIN clk', ...memories.map((_, id) => `ram${id} CK`)] };
  const sources = [
    ...Array.from({ length: PORTS }, (_, bit) => ({ name: `in[${bit}]`, pins: [`PIN in[${bit}]`] })),
    ...memories.flatMap((_, id) =>
      Array.from({ length: MEMORY.bits }, (_, bit) => ({ name: `ram${id}_q${bit}`, pins: [`ram${id} Q${bit}`] })),
    ),
  ];
  const controls = new Map<number, number>();
  const controlOf = (place: { site: number; row: number }): number => {
    const size = Math.sqrt(CELLS_PER_CONTROL);
    const tile = Math.floor(place.site / SLOT.sites / size) * side + Math.floor(place.row / SLOT.rows / size);
    return controls.get(tile) ?? controls.set(tile, near(place, 0, 0)).get(tile)!;
  };

  const waiting = [...sources];
  cells.forEach((place, id) => {
    const { cell, level } = place;
    cell.inputs.forEach((pin, at) => {
      const takesSource = at === 1 && level > DEPTH / 2 && random() < (6 * sources.length) / count;
      const net =
        pin === 'CK'
          ? clock
          : level === 0
            ? nets[near(place, DEPTH - 2, DEPTH)]
            : (takesSource && waiting.pop()) ||
              nets[at > 0 && random() < 0.1 ? controlOf(place) : near(place, at === 0 ? level - 1 : 0, level - 1)];
      net.pins.push(`u${id} ${pin}`);
    });
  });
  memories.forEach((place, id) => {
    for (let bit = 0; bit < MEMORY.bits; bit++) nets[near(place, DEPTH / 2, DEPTH - 2)].pins.push(`ram${id} D${bit}`);
  });
  for (let bit = 0; bit < PORTS; bit++) {
    let id = near({ site: side * SLOT.sites, row: ((bit + 0.5) / PORTS) * side * SLOT.rows }, DEPTH / 2, DEPTH - 2);
    while (nets[id].name.startsWith('out')) id = (id + 1) % cells.length;
    nets[id].name = `out[${bit}]`;
    nets[id].pins.push(`PIN out[${bit}]`);
  }
  return { side, cells, memories, nets: [...nets, ...sources, clock] };
}
