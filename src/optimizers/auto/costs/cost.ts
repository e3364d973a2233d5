import type { Cell } from '../../../design/library.js';

/**
 * What `auto` spends for timing: the cost of one instance of a cell, above zero and in any unit. A picosecond is
 * priced as a share of the whole design's cost, so a cost needs no tuning.
 */
export type Cost = (cell: Cell) => number;
