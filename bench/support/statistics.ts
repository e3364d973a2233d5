import { leastBy } from '../../src/util/leastBy.js';

export function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: number[]): number {
  return Math.exp(meanOf(values.map(Math.log)));
}

export function percentileOf(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** 1 to `count`. */
export function seeds(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}

export function timed<Result>(work: () => Result): { result: Result; seconds: number } {
  const start = performance.now();
  return { result: work(), seconds: (performance.now() - start) / 1000 };
}

/** Other work on the machine only ever adds time. */
export function bestOf<Measured extends { seconds: number }>(tries: number, work: () => Measured): Measured {
  return leastBy(seeds(tries).map(work), ({ seconds }) => seconds);
}

export function percent(share: number, digits = 1): string {
  return `${(100 * share).toFixed(digits)}%`;
}

/** One line of a comparison with a paper: the method, what is measured, our figure, and the paper's. */
export type PaperRow = [method: string, measure: string, ours: string, paper: string];

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
