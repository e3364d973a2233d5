import { repeaterOf, type Repeater } from '../../design/cellClasses.js';
import type { Cell } from '../../design/library.js';
import { EARLY, FALL, RISE } from '../../design/minMax.js';
import type { CellId } from '../../design/netlist.js';
import { inputLoad } from '../../design/repeaterLibrary.js';
import { lookup } from '../../design/table.js';
import type { Workspace } from '../workspace.js';

export interface DelayCell extends Repeater {
  cell: CellId;
  cost: number;
}

/**
 * The buffers worth using for delay, delay cells among them. The first is the quickest of the cheapest, for where setup has
 * little room. Each later one is slower than all others that cost no more.
 */
export function delayCells(work: Workspace, costOf: (cell: Cell) => number): DelayCell[] {
  const view = work.scenes.hold.at(0) ?? work;
  const buffers = work.netlist.library.cells.flatMap((cell, id) => {
    const repeater = repeaterOf(cell);
    const isUsable = repeater?.inverting === false && cell.dontUse === null && work.sites.suits(cell);
    return isUsable ? { ...repeater, cell: id, cost: costOf(cell) } : [];
  });
  const ranked = buffers
    .map((buffer) => ({ buffer, delay: usualDelay(view, buffer, EARLY) }))
    .sort((a, b) => a.buffer.cost - b.buffer.cost || b.delay - a.delay);
  const plain = ranked.findLast(({ buffer }) => buffer.cost === ranked[0].buffer.cost);
  const slow = ranked.filter(({ delay }, at) => ranked.slice(0, at).every((cheaper) => cheaper.delay < delay));
  return plain ? [...new Set([plain, ...slow])].map(({ buffer }) => buffer) : [];
}

/** ps, in a chain of its own kind. */
export function usualDelay(
  view: Pick<Workspace, 'netlist' | 'repeaters'>,
  buffer: Omit<DelayCell, 'cost'>,
  minMax: number,
): number {
  const cell = view.netlist.library.cells[buffer.cell];
  const load = inputLoad(cell, buffer.input);
  const { slew } = bufferResponse(cell, minMax, view.repeaters.typicalSlew, load);
  return bufferResponse(cell, minMax, slew, load).delay;
}

/** Of the faster edge for EARLY, and of the slower for LATE. */
export function bufferResponse(
  cell: Cell,
  minMax: number,
  slew: number,
  load: number,
): { delay: number; slew: number } {
  const { arcs } = (minMax === EARLY && cell.early) || cell.late;
  const worst = (kind: 'delay' | 'slew'): number => {
    const tables = arcs.flatMap((arc) => [arc[kind][RISE] ?? [], arc[kind][FALL] ?? []].flat());
    const values = tables.map((table) => lookup(table, slew, load));
    return values.length === 0 ? 0 : (minMax === EARLY ? Math.min : Math.max)(...values);
  };
  return { delay: worst('delay'), slew: worst('slew') };
}
