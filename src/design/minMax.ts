/** The direction of a transition. */
export const RISE = 0;
export const FALL = 1;

/** Setup analysis takes the latest arrivals, hold analysis the earliest. A corner is a mode plus an edge. */
export const LATE = 0;
export const EARLY = 2;
export const CORNERS = 4;

/** Indexed by corner: late rise, late fall, early rise, early fall. */
export type PerCorner<T = number> = [T, T, T, T];

/** Indexed by RISE and FALL. */
export type PerEdge<T = number> = [T, T];

export function everyCorner<T>(value: T): PerCorner<T> {
  return [value, value, value, value];
}

/** 1 Ω · 1 fF in ps. */
export const PS_PER_OHM_FF = 1e-3;

/** By corner. A time times its sign is worse when it is larger, so one piece of code serves setup and hold. */
export const SIGN: Readonly<PerCorner> = [1, 1, -1, -1];
