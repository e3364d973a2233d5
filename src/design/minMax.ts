/** The direction of a transition. */
export const RISE = 0;
export const FALL = 1;

/**
 * A `minMax` is LATE for setup analysis, which takes the latest arrivals, or EARLY for hold analysis.
 * A `minMaxEdge` is a `minMax` plus RISE or FALL.
 */
export const LATE = 0;
export const EARLY = 2;
export const MIN_MAX_EDGES = 4;

/** Indexed by `minMaxEdge`: late rise, late fall, early rise, early fall. */
export type PerMinMaxEdge<T = number> = [T, T, T, T];

/** Indexed by RISE and FALL. */
export type PerEdge<T = number> = [T, T];

export function everyMinMaxEdge<T>(value: T): PerMinMaxEdge<T> {
  return [value, value, value, value];
}

/** 1 Ω · 1 fF in ps. */
export const PS_PER_OHM_FF = 1e-3;

/** By `minMaxEdge`. A time times its sign is worse when it is larger, so one piece of code serves setup and hold. */
export const SIGN: Readonly<PerMinMaxEdge> = [1, 1, -1, -1];
