export const UPDATES = ['ellipsoid', 'subgradient', 'multiplicative'] as const;

// All chosen by trial.
/** A multiplicative step's exponent for each span of lateness, and the share of the price below which none falls. */
const STEP_GAIN = 8;
const LEAST_SHARE = 1e-7;
/** How many times the typical price the first ellipsoid reaches. */
const FIRST_REACH = 30;
const MOST_CUTS_PER_SINK = 100;

/** A search over one multiplier for each sink. None is ever negative. */
export interface MultiplierSearch {
  readonly multipliers: Float64Array;
  /** Moves on, given by how many ps each sink is late. Returns how much higher the dual can at most still get. */
  advance(lateness: Float64Array): number;
}

/** `price` is a typical cost of one ps for the whole net, and `span` a typical delay. */
export function multiplierSearch(
  kind: (typeof UPDATES)[number],
  sinks: number,
  price: number,
  span: number,
): MultiplierSearch {
  if (kind === 'ellipsoid') return ellipsoid(sinks, price);
  const multipliers = new Float64Array(sinks).fill(price / sinks);
  let round = 0;
  return {
    multipliers,
    advance(lateness) {
      const decay = 1 / Math.sqrt(++round);
      for (const [sink, late] of lateness.entries()) {
        const step = decay * withinOne(late / span);
        multipliers[sink] =
          kind === 'subgradient'
            ? Math.max(0, multipliers[sink] + (step * price) / Math.sqrt(sinks))
            : Math.max((LEAST_SHARE * price) / sinks, multipliers[sink] * Math.exp(withinOne(STEP_GAIN * step)));
      }
      return Infinity;
    },
  };
}

export function withinOne(value: number): number {
  return Math.max(-1, Math.min(1, value));
}

/** Each subgradient cuts the ellipsoid through its centre, and the smallest one round the better half follows. */
function ellipsoid(n: number, price: number): MultiplierSearch {
  const centre = new Float64Array(n).fill(price / n);
  const shape = new Float64Array(n * n);
  for (let i = 0; i < n; i++) shape[i * n + i] = (FIRST_REACH * price) ** 2;
  const move = new Float64Array(n);
  const cut = (ascent: (i: number) => number): number => {
    let squared = 0;
    for (let i = 0; i < n; i++) {
      move[i] = 0;
      for (let j = 0; j < n; j++) move[i] += shape[i * n + j] * ascent(j);
      squared += move[i] * ascent(i);
    }
    if (!(squared > 0)) return 0;
    const width = Math.sqrt(squared);
    for (let i = 0; i < n; i++) centre[i] += (move[i] /= width) / (n + 1);
    // In one dimension the method is bisection.
    if (n === 1) shape[0] /= 4;
    else
      for (let at = 0; at < n * n; at++)
        shape[at] = ((n * n) / (n * n - 1)) * (shape[at] - (2 / (n + 1)) * move[Math.floor(at / n)] * move[at % n]);
    return width;
  };
  return {
    multipliers: centre,
    advance(lateness) {
      const headroom = cut((i) => lateness[i]);
      // A centre with a negative multiplier is cut along that axis.
      for (let cuts = 1; ; cuts++) {
        const negative = centre.findIndex((value) => value < 0);
        if (negative < 0) return headroom;
        if (cuts > MOST_CUTS_PER_SINK * n || cut((i) => (i === negative ? 1 : 0)) === 0) centre[negative] = 0;
      }
    },
  };
}
