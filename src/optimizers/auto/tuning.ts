// The figures that steer `auto`. One with a reason gives it; all others were chosen by trial on the designs of
// bench/closure.ts. Costs are in `unitCost`, which is that of the cheapest repeater.

export const GOAL = {
  /** A share of the period in WNS is worth this many times that share of the design's cost; so is one in mean TNS. */
  timingWorth: 20,
  /** Shares of the period: the slack to aim for, and what failing at all adds to a miss. */
  margin: 0.002,
  failing: 0.01,
};

/** With `objective=leakage`, the input's area costs this share of its leakage. */
export const LEAKAGE = { areaShare: 0.1 };

export const SCHEDULE = {
  iterations: 4,
  rounds: 3,
  /** An attempt may end in a poor local optimum, so a small design gets several longer ones, for this many pins in all. */
  attempts: { most: 12, pins: 20_000, moreIterations: 1.5 },
  /** Iterations beyond the planned ones, which only repair limits that are still broken. */
  mostRepairIterations: 4,
  /** After the first iteration, a net is cut into pieces of about this many sinks. */
  pieceSinks: 40,
};

/** Shares of the longest path's delay. The last is reached after the share `reachedAt` of the iterations. */
export const TEMPERATURE = { first: 0.04, last: 0.007, reachedAt: 0.75 };

/** For a run that starts from an earlier solution. */
export const WARM_START = {
  /** An iteration goes on while two rounds together gain this share of the period. */
  leastGain: 0.004,
  mostRounds: 16,
  /** No gain counts for much more than the temperature, so that is at least this share of the slack to win back. */
  temperature: 0.25,
  /** A WNS within this share of the period of the earlier one counts as regained. */
  regained: 0.002,
};

/** Factors on the price of timing, after a round in which a budget refused a change, and after any other. */
export const TIMING_WEIGHT = { refused: 0.6, allowed: 1.1 };

/** The sketch's slews and loads are a little off, so it keeps a share of each limit, and less where the timer objects. */
export const LIMIT_SHARE = { first: 0.93, tighter: 0.85 };

export const VISIT = {
  /** A net with more at stake gets every move. One with less than `idleStake` is visited in `idleShare` of the rounds. */
  urgentStake: 1.5,
  idleStake: 0.2,
  idleShare: 0.2,
  /** What any change must gain, and what a swap of pins must gain beyond that. */
  leastGain: 1e-3,
  leastSwapGain: 0.02,
  /** ps. Once cells are placed, a change has to win this much, since it also pushes its neighbours. */
  hysteresis: 0.1,
};

export const LAGRANGIAN = {
  /** What a broken limit costs: enough to outweigh all else on one net. */
  violation: 1e4,
  /** The arcs whose slew is within about this share of the slowest may come to govern it. */
  slewSoftness: 0.1,
  /** Within one round, a path's multiplier may fall to this share, and may always grow by this factor. */
  leastShare: 0.01,
  growth: 2,
  /** The part in the TNS of a pin where paths only leave the sketch, since few of them are an endpoint's worst. */
  exitWeight: 0.2,
};

/**
 * A picosecond of hold costs this share of what a plain buffer's does, since repair gets more from each. An endpoint with
 * less slack than `near` such buffers has a multiplier.
 */
export const HOLD_MULTIPLIER = { price: 0.6, near: 2 };

export const REBUFFER = {
  sitesPerStage: 3,
  /** About this many of the library's repeaters are offered at a time, since the step's time goes with them. */
  repeaterChoices: 10,
  /** A repeater within this factor of a cheaper one's figures is never offered. */
  alike: 1.04,
  /** The step's slews are estimates too, so it aims lower than the sketch allows, by up to this share. */
  slewCaution: 0.25,
  /** A driver's line is its tangent at a load of at most this many of the lightest repeaters. */
  tangentLoad: 20,
  /** A sink's price on its slack is the net's cost times `base` to a seeded power from `least` over `range`. */
  slackPrice: { base: 20, least: -1.3, range: 1.6 },
  /** A sink whose multiplier is less than the largest by e to this power has no urgency. */
  urgencyRange: 5,
};

/** Of a new topology. Scales are in multiples of the distance to the farthest sink. */
export const CLUSTERING = {
  /** How often polarities are kept fully apart, and how often urgency is left out. */
  byPolarity: 0.7,
  withoutUrgency: 0.25,
  scale: 4,
  /** The most sinks in a cluster, and the most taps in one of a higher level beyond two. */
  mostSinks: 40,
  moreTaps: 6,
  /** A cut leaves at least one part in this many on each side. */
  balance: 8,
};

/** Of `scope=minimal`. These were chosen by trial on the cases of bench/eco.ts. */
export const MINIMAL = {
  /** In changed cells: a net to reroute, another footprint, each square of a row's height that is added, and each row's height moved. */
  price: { net: 0.5, footprint: 0.1, growth: 0.05, row: 0.05, least: 0.3 },
  /** Shares of the period: the least gain that is worth a cell, a repaired limit's worth, and the least scale of a miss. */
  leastGain: 0.001,
  limitWorth: 0.05,
  leastScale: 0.01,
  /** Near closure, a fix is worth its cell for this share of what is left. */
  leastShare: 0.02,
  /** An endpoint with the worst miss counts so much more than one that barely misses. */
  worstFirst: 2,
  /** A path that is less late than the worst by this share of its miss gets 1/e of its weight. */
  temperature: 0.25,
  /** A path that a fix makes late counts as at least this share of an endpoint. */
  harmWeight: 0.5,
  /** What a smaller gate may gain, as a share of what its driver may. */
  loadShare: 0.1,
  /** ps/fF: allows for a long wire's delay in what a site may gain. */
  wireDelay: 0.2,
  /** A step makes one fix for every so many sites. */
  sitesPerFix: 1000,
  mostSweeps: 20,
  /** The search ends after so many fixes in a row that leave the whole design no better. */
  patience: 25,
  /** In row heights: how far a cell goes for free sites before it pushes neighbours, and how far it goes at all. */
  reach: { free: 3, any: 12 },
  /** How many sizes and cuts of a site the timer tries, out of how many groups of sinks and places (µm apart) for each. */
  tried: { sizes: 4, cuts: 3, groups: 24, places: 8, placesOnWire: 4, placeSpacing: 20 },
  /** A buffer for a broken net takes this share of its most load, and one that breaks a limit itself counts this much more. */
  fullLoad: 0.7,
  brokenBuffer: 1.5,
  /** Such a buffer should not use up slack that it need not, so that counts as this share of an endpoint. */
  spareSlack: 0.2,
  /** Gains within this share of each other count as the same. */
  alike: 0.1,
};
