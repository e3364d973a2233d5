import { groupBy } from '../../../util/groupBy.js';
import { MISS_PENALTY } from '../costs.js';

/** How a plane came about, for the way back down. */
export type Origin =
  | { kind: 'sink' }
  | { kind: 'wire'; below: Plane; resistance: number }
  | { kind: 'fork'; left: Plane; right: Plane }
  | { kind: 'buffer'; node: number; size: number; below: Plane[] }
  | { kind: 'envelope'; members: Plane[] };

/** One cut through a subtree's surface of delay, load and power. Delays count from the deadlines, so they are negative. */
export interface Plane {
  load: number;
  /** The least delay, and the one from which more saves nothing. */
  least: number;
  most: number;
  /** Least power at `sampleDelays`. A fork has none of its own: its power is the sum of its branches'. */
  powers: Float64Array | null;
  /** What wires have added since the curve was sampled. */
  morePower: number;
  origin: Origin;
}

/** Points on each curve of power against delay. Chosen by trial. */
const SAMPLES = 24;
/** The last step between samples is about this many times the first. Chosen by trial. */
const STRETCH = 100;
const PER_LOG = (SAMPLES - 1) / Math.log1p(STRETCH);
const SHARES = Array.from({ length: SAMPLES }, (_, at) => Math.expm1(at / PER_LOG) / STRETCH);

export function powerAt(plane: Plane, delay: number): number {
  const { powers, origin, least } = plane;
  if (!powers) return origin.kind === 'fork' ? powerAt(origin.left, delay) + powerAt(origin.right, delay) : 0;
  if (delay < least - 1e-9) return plane.morePower + powers[0] + MISS_PENALTY * (least - delay);
  if (delay >= plane.most) return plane.morePower + powers[powers.length - 1];
  const position = PER_LOG * Math.log(1 + (STRETCH * Math.max(0, delay - least)) / (plane.most - least));
  const at = Math.min(SAMPLES - 2, Math.floor(position));
  return plane.morePower + powers[at] + (position - at) * (powers[at + 1] - powers[at]);
}

/** Samples lie closer together near the least delay, where the curve is steep. */
export function sampleDelays(least: number, most: number): number[] {
  return SHARES.map((share) => least + (most - least) * share);
}

/** The lower envelope of planes, each later by its own shift. */
export function envelopeOf(planes: Plane[], shifts: number[], load: number, morePower: number, origin: Origin): Plane {
  let [least, most, cheapest] = [Infinity, -Infinity, Infinity];
  planes.forEach((plane, at) => {
    least = Math.min(least, plane.least + shifts[at]);
    const power = powerAt(plane, plane.most);
    if (power < cheapest - 1e-12 || (power < cheapest + 1e-12 && plane.most + shifts[at] < most))
      [cheapest, most] = [power, plane.most + shifts[at]];
  });
  const powers = new Float64Array(SAMPLES).fill(Infinity);
  const delays = sampleDelays(least, most);
  for (let at = 0; at < planes.length; at++) {
    const [plane, shift] = [planes[at], shifts[at]];
    for (let sample = SAMPLES - 1; sample >= 0 && delays[sample] - shift >= plane.least - 1e-6; sample--)
      powers[sample] = Math.min(powers[sample], powerAt(plane, Math.max(plane.least, delays[sample] - shift)));
  }
  return { load, least, most, powers, morePower, origin };
}

/**
 * At most `count` planes in place of many: those of like load become one, at the load of the lightest. The others are
 * mapped onto it by the delay that their further load would cost a gate which suits it.
 */
export function reducePlanes(planes: Plane[], count: number, resistanceFor: (load: number) => number): Plane[] {
  planes = withoutBeaten(planes);

  if (planes.length <= count && planes.every(({ powers }) => powers)) return planes;
  const low = Math.max(1e-3, planes[0].load);
  const range = Math.log(Math.max(low, planes.at(-1)!.load) / low) + 1e-9;
  const bins = groupBy(planes, ({ load }) => Math.floor((count * Math.log(Math.max(low, load) / low)) / range));
  const merged = Array.from(bins.values(), (members) => {
    const [{ load, powers }] = members;
    const shifts = members.map((each) => resistanceFor(load) * (each.load - load));
    return members.length === 1 && powers
      ? members[0]
      : envelopeOf(members, shifts, load, 0, { kind: 'envelope', members });
  });
  return withoutBeaten(merged);
}

/** Lightest first, and only those that are somewhere cheaper than the lighter ones. Forks wait until they have curves. */
function withoutBeaten(planes: Plane[]): Plane[] {
  const kept: Plane[] = [];
  for (const plane of planes.sort((a, b) => a.load - b.load)) {
    const isUseful = (delay: number, at: number): boolean => {
      const power = plane.morePower + (plane.powers![at] ?? plane.powers![0]);
      return !kept.findLast((lighter) => powerAt(lighter, delay) <= power + 1e-12);
    };
    if (!plane.powers || sampleDelays(plane.least, plane.most).some(isUseful)) kept.push(plane);
  }
  return kept;
}
