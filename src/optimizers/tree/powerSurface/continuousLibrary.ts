import { sumOf } from '../../../util/totals.js';
import { buffersOf, type NetProblem } from '../../net/netProblem.js';
import type { Costs } from '../costs.js';

/** Buffers of any size S: the delay is d0 + d1 · load / S, and input capacitance and power are linear in S. */
export interface ContinuousLibrary {
  /** The real buffers that it was fitted to, smallest first, with their indices in the problem. */
  cells: { index: number; size: number }[];
  at(size: number): { intrinsic: number; resistance: number; inputCapacitance: number; power: number; maxLoad: number };
}

/** A cell's size is its drive, against that of the weakest. Null where there is no buffer. */
export function continuousLibrary({ repeaters }: NetProblem, costs: Costs): ContinuousLibrary | null {
  const buffers = buffersOf(repeaters);
  if (buffers.length === 0) return null;
  const resistanceOf = (index: number): number => Math.max(1e-9, repeaters[index].resistance);
  const unit = Math.max(...buffers.map(resistanceOf));
  const cells = buffers.map((index) => ({ index, size: unit / resistanceOf(index) })).sort((a, b) => a.size - b.size);

  // Least squares on the relative error, so that the small cells count as much as the large.
  const fit = (valueOf: (index: number) => number): ((size: number) => number) => {
    const mean = (of: (size: number, value: number) => number): number =>
      sumOf(cells, ({ index, size }) => of(size, valueOf(index)) / size ** 2) /
      sumOf(cells, ({ size }) => 1 / size ** 2);
    const [meanSize, meanValue] = [mean((size) => size), mean((_, value) => value)];
    const variance = mean((size) => (size - meanSize) ** 2);
    const slope = variance > 1e-12 ? mean((size, value) => (size - meanSize) * (value - meanValue)) / variance : 0;
    return (size) => Math.max(0, meanValue + slope * (size - meanSize));
  };
  const intrinsic = fit((index) => repeaters[index].intrinsic);
  const capacitance = fit((index) => repeaters[index].inputCapacitance);
  const power = fit((index) => costs.repeaters[index]);
  return {
    cells,
    at: (size) => ({
      intrinsic: intrinsic(size),
      resistance: unit / size,
      inputCapacitance: capacitance(size),
      power: power(size),
      maxLoad: repeaters[(cells.find((cell) => cell.size >= size) ?? cells.at(-1)!).index].maxLoad,
    }),
  };
}
