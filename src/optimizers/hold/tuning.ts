// The figures that steer hold repair. They were chosen by trial on the cases of bench/hold.ts.

export const HOLD = {
  /**
   * In row heights: the longest wire that is added before or behind a delay cell, and the wire that costs as much as the
   * cheapest cell. Once a design is routed, its tracks are scarce.
   */
  wire: { placed: { longest: 50, perCell: 400 }, routed: { longest: 12, perCell: 40 } },
  /** The detours that are tried, as shares of the longest wire. */
  detours: [0.25, 0.5, 0.75, 1],
  /** A slower size counts as this share of a new cell, and must give this share of one's delay unless it is enough. */
  resizePrice: 0.4,
  leastResizeGain: 0.3,
  /** A path that needs more delay cells than this in a row is hopeless. */
  longestChain: 40,
  /** A path is hopeless if setup has no room for even this share of the delay that it needs. */
  hopelessShare: 0.7,
  /** One step adds at most this many times the usual delay of the slowest cell. */
  horizon: 4,
  /** A buffer is tried for removal if its paths have this share of its usual delay to spare. */
  needlessShare: 0.7,
  /** A repaired endpoint gets this share of a delay cell's delay beyond its margin. */
  safety: 0.05,
  crprRounds: 4,
  mostRounds: 200,
};
