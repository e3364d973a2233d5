import type { Cell } from '../../../design/library.js';

/**
 * What `auto` spends for timing: the cost of one instance of a cell, in any unit and never negative. The prices of timing
 * scale with the design's whole cost, so a cost needs no tuning.
 */
export type Cost = (cell: Cell) => number;
