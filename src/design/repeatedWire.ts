import { leastBy } from '../util/leastBy.js';
import type { RepeaterModel } from './repeaterLibrary.js';
import { elmoreDelay } from './wires.js';

/** A wire between a driver and a load: ps/fF and fF for each µm, µm, ps/fF and fF. */
export interface DrivenWire {
  resistance: number;
  capacitance: number;
  length: number;
  source: number;
  load: number;
}

export type WireRepeater = Pick<RepeaterModel, 'intrinsic' | 'resistance' | 'inputCapacitance'>;

/** The Elmore delay with repeaters between pieces of these lengths. */
export function wireDelay(wire: DrivenWire, repeater: WireRepeater, pieces: number[]): number {
  return pieces.reduce((sum, length, at) => {
    const [source, intrinsic] = at === 0 ? [wire.source, 0] : [repeater.resistance, repeater.intrinsic];
    const load = at === pieces.length - 1 ? wire.load : repeater.inputCapacitance;
    const capacitance = wire.capacitance * length;
    return sum + intrinsic + source * (capacitance + load) + elmoreDelay(wire.resistance * length, capacitance, load);
  }, 0);
}

/**
 * The fastest lengths of the pieces between `count` repeaters. The delay is a quadratic with a multiple of the identity
 * for its matrix, so at its least every piece that has any length gains delay at the same rate.
 */
export function bestPieces(wire: DrivenWire, repeater: WireRepeater, count: number): number[] {
  const { resistance: r, capacitance: c, length } = wire;
  if (r * c === 0) return Array.from({ length: count + 1 }, (_, at) => (at === count ? length : 0));
  // µm of wire that each piece's own driver and load are worth.
  const handicaps = Array.from(
    { length: count + 1 },
    (_, at) =>
      (at === 0 ? wire.source : repeater.resistance) / r + (at === count ? wire.load : repeater.inputCapacitance) / c,
  );
  const sorted = handicaps.toSorted((a, b) => a - b);
  let [sum, level] = [length, 0];
  for (const [at, handicap] of sorted.entries()) {
    if (at > 0 && handicap >= level) break;
    level = (sum += handicap) / (at + 1);
  }
  return handicaps.map((handicap) => Math.max(0, level - handicap));
}

export function leastDelay(wire: DrivenWire, repeater: WireRepeater, count: number): number {
  return wireDelay(wire, repeater, bestPieces(wire, repeater, count));
}

/** Bounds the search where a repeater costs no delay at all. */
const MOST_REPEATERS = 1000;

/** The number of repeaters that makes a wire fastest: none, below its critical length. */
export function fastestCount(wire: DrivenWire, repeater: WireRepeater): { count: number; delay: number } {
  let count = 0;
  while (count < MOST_REPEATERS && leastDelay(wire, repeater, count + 1) < leastDelay(wire, repeater, count)) count++;
  return { count, delay: leastDelay(wire, repeater, count) };
}

/** The repeater with the least delay for each µm of an endless wire. */
export function fastestOnWire<Model extends WireRepeater>(
  repeaters: Model[],
  { resistance: r, capacitance: c }: Pick<DrivenWire, 'resistance' | 'capacitance'>,
): Model {
  return leastBy(
    repeaters,
    ({ intrinsic, resistance, inputCapacitance }) =>
      r * inputCapacitance + resistance * c + Math.sqrt(2 * r * c * (intrinsic + resistance * inputCapacitance)),
  );
}
