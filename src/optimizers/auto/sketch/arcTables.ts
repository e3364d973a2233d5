import type { Cell, Library } from '../../../design/library.js';
import { UNKNOWN } from '../../../design/logic.js';
import { NONE, type CellId } from '../../../design/netlist.js';
import { lookup, type Table } from '../../../design/table.js';
import { buildCellGraph } from '../../../timing/graph/cellGraph.js';
import { groupBy } from '../../../util/groupBy.js';
import { grow } from '../../../util/grow.js';
import { leastBy } from '../../../util/leastBy.js';

/** An arc's kind is twice its input's edge plus its output's. */
export const ARC_KINDS = 4;

/** All the delay and slew tables in one array, so that one search gives both values and their slopes. */
export class ArcTables {
  /** The answers of the last `look`. */
  delay = 0.5;
  slew = 0.5;
  delayPerSlew = 0.5;
  delayPerLoad = 0.5;
  slewPerSlew = 0.5;
  slewPerLoad = 0.5;
  private pool: Float64Array = new Float64Array(4096);
  private used = 0;
  private readonly byCell: Int32Array[][] = [];

  constructor(private readonly library: Library) {}

  /** The tables into one output, by input pin and kind of arc; NONE where there is none. */
  into(cell: CellId, output: number): Int32Array {
    return (this.byCell[cell] ??= this.compile(this.library.cells[cell]))[output];
  }

  /** Of several tables for one arc, such as those under conditions, the worst counts. */
  add(delays: Table[], slews: Table[]): number {
    const axis = (points: number[]): number[] => (points.length > 1 ? points : [points[0], points[0] + 1]);
    const xs = axis(leastBy(delays, (each) => -each.xs.length).xs);
    const ys = axis(leastBy(delays, (each) => -each.ys.length).ys);
    const start = this.used;
    const pool = (this.pool = grow(this.pool, start + 2 + xs.length + ys.length + 2 * xs.length * ys.length));
    for (const word of [xs.length, ys.length, ...xs, ...ys]) pool[this.used++] = word;
    for (const x of xs) {
      for (const y of ys) {
        pool[this.used++] = worstOf(delays, x, y);
        pool[this.used++] = worstOf(slews, x, y);
      }
    }
    return start;
  }

  look(table: number, inputSlew: number, load: number): void {
    const { pool } = this;
    const height = pool[table] | 0;
    const width = pool[table + 1] | 0;
    const xs = table + 2;
    const ys = xs + height;
    let i = 0;
    let j = 0;
    while (i < height - 2 && inputSlew >= pool[xs + i + 1]) i++;
    while (j < width - 2 && load >= pool[ys + j + 1]) j++;
    const perX = 1 / (pool[xs + i + 1] - pool[xs + i]);
    const perY = 1 / (pool[ys + j + 1] - pool[ys + j]);
    const u = (inputSlew - pool[xs + i]) * perX;
    const v = (load - pool[ys + j]) * perY;
    const low = ys + width + 2 * (i * width + j);
    const high = low + 2 * width;

    let lowRise = pool[low + 2] - pool[low];
    let twist = pool[high + 2] - pool[high] - lowRise;
    let across = pool[high] - pool[low] + v * twist;
    this.delay = pool[low] + v * lowRise + u * across;
    this.delayPerSlew = across * perX;
    this.delayPerLoad = (lowRise + u * twist) * perY;

    lowRise = pool[low + 3] - pool[low + 1];
    twist = pool[high + 3] - pool[high + 1] - lowRise;
    across = pool[high + 1] - pool[low + 1] + v * twist;
    this.slew = Math.max(1e-3, pool[low + 1] + v * lowRise + u * across);
    this.slewPerSlew = across * perX;
    this.slewPerLoad = (lowRise + u * twist) * perY;
  }

  private compile(cell: Cell): Int32Array[] {
    return buildCellGraph(cell, new Uint8Array(cell.pins.length).fill(UNKNOWN)).fanin.map((edges) => {
      const tables = new Int32Array(edges.length > 0 ? ARC_KINDS * cell.pins.length : 0).fill(NONE);
      for (const [from, parallel] of groupBy(edges, (edge) => edge.from)) {
        for (let kind = 0; kind < ARC_KINDS; kind++) {
          const found = parallel.flatMap(({ transitions }) =>
            transitions[kind & 1].filter(({ inputEdge }) => inputEdge === kind >> 1),
          );
          if (found.length > 0)
            tables[ARC_KINDS * from + kind] = this.add(
              found.map(({ delay }) => delay),
              found.flatMap(({ slew }) => slew ?? []),
            );
        }
      }
      return tables;
    });
  }
}

function worstOf(tables: Table[], x: number, y: number): number {
  let worst = tables.length === 0 ? 0 : -Infinity;
  for (const table of tables) worst = Math.max(worst, lookup(table, x, y));
  return worst;
}
