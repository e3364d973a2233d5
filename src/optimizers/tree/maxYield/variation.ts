import { NONE } from '../../../design/netlist.js';
import { elmoreDelay } from '../../../design/wires.js';
import { seededRandom, type Random } from '../../../util/random.js';
import { maxOf, minOf } from '../../../util/totals.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { covariance, type Canonical } from './canonical.js';

/** The figures that vary at each node: of the wire above it, and of a repeater on it. */
const VARIED = ['wireResistance', 'wireCapacitance', 'intrinsic', 'resistance', 'inputCapacitance'] as const;

export interface VariationSettings {
  /** Each figure's standard deviation, as a share of its nominal value. */
  sigma: number;
  /** The share of each variance that nothing else has part in. */
  independentShare: number;
  /** `spatial` ties figures together by their distance; `random` by seeded coefficients, as in the paper. */
  correlation: 'spatial' | 'random';
}

/** Each node's figures as factors with the mean 1. */
export type Variation = Record<(typeof VARIED)[number], Canonical>[];

/** Wires and gates each have a source on every point of a grid of this side over the net. Chosen by trial. */
const SIDE = 2;
export const SOURCES = 2 * SIDE * SIDE;

export function variationOf(
  tree: SiteTree,
  { sigma, independentShare, correlation }: VariationSettings,
  random: Random,
): Variation {
  const within = (values: number[]): ((node: number) => number) => {
    const [low, high] = [minOf(values, (value) => value), maxOf(values, (value) => value)];
    return (node) => (high > low ? ((SIDE - 1) * (values[node] - low)) / (high - low) : 0);
  };
  const [across, up] = [within(tree.x), within(tree.y)];
  const factor = (node: number, group: number): Canonical => {
    const shared = Float64Array.from({ length: SOURCES }, (_, source) => {
      if (correlation === 'random') return 2 * random() - 1;
      const point = source - group * SIDE * SIDE;
      return point < 0 || point >= SIDE * SIDE
        ? 0
        : Math.exp(-2 * ((across(node) - (point % SIDE)) ** 2 + (up(node) - Math.floor(point / SIDE)) ** 2));
    });
    const scale = (sigma * Math.sqrt(1 - independentShare)) / Math.hypot(...shared);
    return { mean: 1, shared: shared.map((value) => value * scale), ownVariance: sigma * sigma * independentShare };
  };
  return tree.x.map((_, node) => {
    const factors = VARIED.map((name) => [name, factor(node, name.startsWith('wire') ? 0 : 1)]);
    return Object.fromEntries(factors) as Variation[number];
  });
}

/** Seeded samples of a buffering's slack, with no approximation. The same seed gives every buffering the same chips. */
export function sampleSlacks(
  problem: NetProblem,
  { tree, repeater, driver }: Buffering,
  variation: Variation,
  samples: number,
  seed: number,
  check: () => void,
): Float64Array {
  const random = seededRandom(seed);
  const gaussian = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const [load, delay] = [new Float64Array(tree.size), new Float64Array(tree.size)];
  return Float64Array.from({ length: samples }, () => {
    check();
    const chip = { mean: 0, shared: Float64Array.from({ length: SOURCES }, gaussian), ownVariance: 0 };
    const draw = (factor: Canonical): number =>
      1 + covariance(factor, chip) + Math.sqrt(factor.ownVariance) * gaussian();
    load.fill(0);
    delay.fill(-Infinity);
    for (let node = tree.size - 1; node > 0; node--) {
      const [ofResistance, ofCapacitance, ofIntrinsic, ofDrive, ofInput] = VARIED.map((name) =>
        draw(variation[node][name]),
      );
      const sink = problem.sinks[tree.sink[node]];
      if (sink) [load[node], delay[node]] = [load[node] + sink.capacitance, Math.max(delay[node], -sink.required)];
      if (repeater[node] !== NONE) {
        const gate = problem.repeaters[repeater[node]];
        delay[node] += gate.intrinsic * ofIntrinsic + gate.resistance * ofDrive * load[node];
        load[node] = gate.inputCapacitance * ofInput;
      }
      const wire = problem.layers[tree.layer[node]];
      const capacitance = wire.capacitance * tree.length[node] * ofCapacitance;
      const resistance = wire.resistance * tree.length[node] * ofResistance;
      const parent = tree.parent[node];
      delay[parent] = Math.max(delay[parent], delay[node] + elmoreDelay(resistance, capacitance, load[node]));
      load[parent] += load[node] + capacitance;
    }
    return -(delay[0] + problem.drivers[driver].intrinsic + problem.drivers[driver].resistance * load[0]);
  });
}
