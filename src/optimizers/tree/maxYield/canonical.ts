/** The smaller of two wins once in a billion with this many standard deviations between them. */
const DECISIVE_SIGMAS = 6;
/** Of the midpoint rule. Chosen by trial. */
const INTEGRATION_STEPS = 8;

/** A Gaussian in canonical first-order form: its mean, its parts from the shared sources, and a part of its own. */
export interface Canonical {
  mean: number;
  shared: Float64Array;
  ownVariance: number;
}

export function covariance(a: Canonical, b: Canonical): number {
  let sum = 0;
  for (let at = 0; at < a.shared.length; at++) sum += a.shared[at] * b.shared[at];
  return sum;
}

export function varianceOf(a: Canonical): number {
  return covariance(a, a) + a.ownVariance;
}

/** a + factor · b. */
export function plus(a: Canonical, b: Canonical, factor = 1): Canonical {
  return {
    mean: a.mean + factor * b.mean,
    shared: blend(a, 1, b, factor),
    ownVariance: a.ownVariance + factor * factor * b.ownVariance,
  };
}

/** The Gaussian with the product's mean, variance and covariance with each source. */
export function times(a: Canonical, b: Canonical): Canonical {
  const both = covariance(a, b);
  const ownVariance =
    a.mean ** 2 * b.ownVariance + b.mean ** 2 * a.ownVariance + varianceOf(a) * varianceOf(b) + both * both;
  return { mean: a.mean * b.mean + both, shared: blend(a, b.mean, b, a.mean), ownVariance };
}

/** Clark's statistical maximum, with the sources weighted by how often each side wins. */
export function statisticalMax(a: Canonical, b: Canonical): Canonical {
  const [varianceA, varianceB] = [varianceOf(a), varianceOf(b)];
  const spread = Math.sqrt(Math.max(0, varianceA + varianceB - 2 * covariance(a, b)));
  const lead = a.mean - b.mean;
  if (Math.abs(lead) >= DECISIVE_SIGMAS * spread) return lead >= 0 ? a : b;
  const tightness = normalCdf(lead / spread);
  const overlap = spread * normalDensity(lead / spread);
  const above = lead * tightness + overlap;
  const variance = (varianceA + lead * lead) * tightness + varianceB * (1 - tightness) + lead * overlap - above * above;
  const max = { mean: b.mean + above, shared: blend(a, tightness, b, 1 - tightness), ownVariance: 0 };
  return { ...max, ownVariance: Math.max(0, variance - varianceOf(max)) };
}

/** Whether a ≥ 0 and b ≥ 0 together with at least this probability, which must be above a half. */
export function areBothPositive(a: Canonical, b: Canonical, probability: number): boolean {
  const score = (each: Canonical): number =>
    varianceOf(each) < 1e-18 ? (each.mean >= 0 ? 8 : -8) : each.mean / Math.sqrt(varianceOf(each));
  const [h, k] = [score(a), score(b)];
  const [first, second] = [normalCdf(h), normalCdf(k)];
  if (Math.min(first, second) < probability) return false;
  if (first + second - 1 >= probability) return true;
  // Plackett: the probability grows with the correlation by the bivariate density.
  const angle = Math.asin(Math.max(-1, Math.min(1, covariance(a, b) / Math.sqrt(varianceOf(a) * varianceOf(b)))));

  let sum = 0;
  for (let step = 0.5; step < INTEGRATION_STEPS; step++) {
    const sine = Math.sin((angle * step) / INTEGRATION_STEPS);
    sum += Math.exp(-(h * h + k * k - 2 * h * k * sine) / (2 * (1 - sine * sine)));
  }
  return first * second + (sum * angle) / (2 * Math.PI * INTEGRATION_STEPS) >= probability;
}

/** Abramowitz and Stegun's 26.2.17, good to 1e-7. */
function normalCdf(x: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(x));
  const tail =
    normalDensity(x) * t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return x >= 0 ? 1 - tail : tail;
}

function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

function blend(a: Canonical, ofA: number, b: Canonical, ofB: number): Float64Array {
  const shared = new Float64Array(a.shared.length);
  for (let at = 0; at < shared.length; at++) shared[at] = ofA * a.shared[at] + ofB * b.shared[at];
  return shared;
}
