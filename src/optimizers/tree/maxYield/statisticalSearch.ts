import { groupBy } from '../../../util/groupBy.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import { leafCandidate } from '../slackCandidates.js';
import { joined, traceBack, withRepeater, type Trace } from '../trace.js';
import { areBothPositive, covariance, plus, statisticalMax, times, type Canonical } from './canonical.js';
import { SOURCES, type Variation } from './variation.js';

interface VariedCandidate {
  load: Canonical;
  /** Counted from the deadlines, so it is the required time with its sign turned. */
  delay: Canonical;
  trace: Trace;
}

// Both chosen by trial.
/** A list may be this many times as long as the nominal run's before it is thinned to that. */
const LONGER = 2;
/** Nominal lists are short after predictive pruning; so few would leave no choice. */
const LEAST_KEPT = 12;

/**
 * Chen and Zhou's search. `nominalLoads` has, by node, the loads of the nominal run's candidates there. Returns the
 * bufferings at the driver with their slacks.
 */
export function statisticalSearch(
  problem: NetProblem,
  tree: SiteTree,
  variation: Variation,
  nominalLoads: number[][],
  confidence: number,
  check: () => void,
): { slack: Canonical; buffering: () => Buffering }[] {
  const fixed = (mean: number): Canonical => ({ mean, shared: new Float64Array(SOURCES), ownVariance: 0 });
  const scaled = (factor: Canonical, value: number): Canonical => plus(fixed(0), factor, value);
  const beats = (a: VariedCandidate, b: VariedCandidate): boolean =>
    a.delay.mean <= b.delay.mean && areBothPositive(plus(b.delay, a.delay, -1), plus(b.load, a.load, -1), confidence);

  /** The fastest on average between each two nominal loads, so that each nominal candidate has one no worse. */
  const thin = (sorted: VariedCandidate[], loads: number[]): VariedCandidate[] => {
    if (sorted.length <= Math.max(LEAST_KEPT, LONGER * loads.length)) return sorted;
    const top = sorted.at(-1)!.load.mean;
    const evenly = Array.from(
      { length: LEAST_KEPT },
      (_, at) => sorted[0].load.mean * (top / sorted[0].load.mean) ** (at / (LEAST_KEPT - 1)) || 0,
    );
    const bounds = [...loads, ...evenly].sort((a, b) => a - b);
    const intervals = groupBy(sorted, ({ load }) => bounds.findIndex((bound) => load.mean <= bound + 1e-9));
    let fastest = Infinity;
    return Array.from(intervals.values(), (members) => leastBy(members, ({ delay }) => delay.mean)).filter(
      ({ delay }) => delay.mean < fastest && (fastest = delay.mean) < Infinity,
    );
  };

  const rules: TreeRules<VariedCandidate> = {
    leaf: (sink) => {
      const { load, required } = leafCandidate(problem, sink);
      return [{ load: fixed(load), delay: fixed(-required), trace: null }];
    },
    wire: (list, segment) => {
      const resistance = scaled(variation[segment.node].wireResistance, segment.resistance);
      const capacitance = scaled(variation[segment.node].wireCapacitance, segment.capacitance);
      return list.map(({ load, delay, trace }) => ({
        load: plus(load, capacitance),
        delay: plus(delay, times(resistance, plus(load, capacitance, 0.5))),
        trace,
      }));
    },
    merge: (left, right) =>
      left.flatMap((a) =>
        right.map((b) => ({
          load: plus(a.load, b.load),
          delay: statisticalMax(a.delay, b.delay),
          trace: joined(a.trace, b.trace),
        })),
      ),
    repeat: (list, node, kinds) =>
      kinds.flatMap((index) => {
        const gate = problem.repeaters[index];
        const fitting = list.filter(({ load }) => load.mean <= gate.maxLoad);
        if (fitting.length === 0) return [];
        const resistance = scaled(variation[node].resistance, gate.resistance);
        const best = leastBy(
          fitting,
          ({ delay, load }) => delay.mean + gate.resistance * load.mean + covariance(resistance, load),
        );
        const delay = plus(plus(best.delay, variation[node].intrinsic, gate.intrinsic), times(resistance, best.load));
        const load = scaled(variation[node].inputCapacitance, gate.inputCapacitance);
        return { load, delay, trace: withRepeater(node, index, best.trace) };
      }),
    prune: (list, node) => {
      const kept: VariedCandidate[] = [];
      list.sort((a, b) => a.load.mean - b.load.mean || a.delay.mean - b.delay.mean);
      for (const candidate of thin(list, nominalLoads[node] ?? []))
        if (!kept.some((other) => beats(other, candidate))) kept.push(candidate);
      return kept;
    },
  };
  const [{ intrinsic, resistance, maxLoad }] = problem.drivers;
  return climbTree(problem, tree, rules, check)
    .filter(({ load }) => load.mean <= maxLoad)
    .map(({ load, delay, trace }) => ({
      slack: plus(plus(fixed(-intrinsic), delay, -1), load, -resistance),
      buffering: () => traceBack(tree, trace),
    }));
}
