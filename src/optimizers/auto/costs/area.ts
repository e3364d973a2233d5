import type { Cost } from './cost.js';

/** µm². */
export const area: Cost = (cell) => cell.area;
