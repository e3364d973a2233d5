import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { costOf, type Costs } from '../costs.js';
import { RelaxedNet } from '../hull/relaxedNet.js';
import { fastestBuffering } from '../maxSlack/fastestBufferings.js';
import { multiplierSearch, UPDATES } from './multiplierUpdates.js';
import { spendSlack } from './spendSlack.js';

export interface DualOptions {
  targetSlack: number;
  /** Null takes the ellipsoid method while it is quick, and multiplicative steps above. */
  update: (typeof UPDATES)[number] | null;
  /** Stops once the dual can rise by no more than this share. */
  tolerance: number;
  iterations: number | null;
  layers: number[] | null;
  check: () => void;
}

export interface DualResult {
  /** The cheapest that meets the target; where none does, the one with the most slack. */
  buffering: Buffering;
  fastest: Buffering;
  cost: number;
  /** No buffering that meets the target costs less. Null where the target is out of reach. */
  bound: number | null;
  iterations: number;
}

// All chosen by trial.
/** The ellipsoid method needs a number of steps that grows with the square of the sinks. */
const MOST_ELLIPSOID_SINKS = 24;
/** A late sink's multiplier is raised from at least this share of the mean, by a factor that grows each round. */
const RAISES = { most: 300, leastShare: 1e-3, factor: 1.05, roundsPerUnit: 200 };
/** This many of the iterates are walked to the target. Slack is dearer to buy than the dual says, and sells for less. */
const STARTS = 4;
const SLACK_PRICE = { buying: 1.5, selling: 0.5 };

function mostUpdates(update: (typeof UPDATES)[number], sinks: number): number {
  return { ellipsoid: 40 + 40 * sinks, subgradient: 1000, multiplicative: 200 }[update];
}

/** The cheapest buffering that meets the target, by Lagrangian relaxation of the sinks' deadlines. */
export function solveDual(problem: NetProblem, tree: SiteTree, costs: Costs, options: DualOptions): DualResult {
  const { targetSlack, tolerance, layers, check } = options;
  const fastest = fastestBuffering(problem, tree, layers, check);
  const top = timeBuffering(problem, fastest);
  let best = { buffering: fastest, cost: costOf(costs, fastest) };
  if (top.slack < targetSlack - 1e-9) return { ...best, fastest, bound: null, iterations: 0 };

  const relaxed = new RelaxedNet(problem, tree, costs, layers);
  const timed = [...problem.sinks.keys()].filter((sink) => problem.sinks[sink].required < Infinity);
  const deadlines = timed.map((sink) => problem.sinks[sink].required - targetSlack);
  const span = top.arrivals.reduce((a, b) => Math.max(a, b), 1e-6);
  const update = options.update ?? (timed.length <= MOST_ELLIPSOID_SINKS ? 'ellipsoid' : 'multiplicative');
  const search = multiplierSearch(update, Math.max(1, timed.length), Math.max(best.cost, 1e-9) / span, span);
  const most = options.iterations ?? mostUpdates(update, timed.length);
  const dualAt = (multipliers: Float64Array, keepsLimits: boolean): { buffering: Buffering; value: number } => {
    const weights = new Float64Array(problem.sinks.length);
    timed.forEach((sink, at) => (weights[sink] = multipliers[at]));
    const { buffering, value } = relaxed.solve(weights, keepsLimits);
    return { buffering, value: deadlines.reduce((sum, deadline, at) => sum - multipliers[at] * deadline, value) };
  };

  let peak = { value: -Infinity, multipliers: search.multipliers };
  let starts: { buffering: Buffering; cost: number; late: number }[] = [];
  let iterations = 0;
  /** Gives each sink's lateness. */
  const visit = (multipliers: Float64Array): Float64Array => {
    check();
    iterations++;
    const { buffering, value } = dualAt(multipliers, true);
    const { arrivals, slack, withinLimits } = timeBuffering(problem, buffering);
    const cost = costOf(costs, buffering);
    if (value > peak.value) peak = { value, multipliers };
    if (withinLimits || !top.withinLimits) {
      if (slack >= targetSlack - 1e-9 && cost < best.cost) best = { buffering, cost };
      const late = targetSlack - slack;
      if (!starts.some((other) => other.cost === cost && other.late === late)) starts.push({ buffering, cost, late });
    }
    return Float64Array.from(timed, (sink, at) => arrivals[sink] - deadlines[at]);
  };
  const isWithin = (gap: number): boolean => gap <= tolerance * Math.abs(peak.value);

  // Without any multipliers, a net that needs nothing is settled at once.
  visit(search.multipliers.map(() => 0));
  while (iterations < most && !isWithin(best.cost - peak.value))
    if (isWithin(search.advance(visit(search.multipliers.slice())))) break;

  // With many sinks, some are late in every iterate. Raising only their multipliers leads to one where none is.
  let raised = peak.multipliers;
  for (let round = 0; round < RAISES.most && !isWithin(best.cost - peak.value); round++) {
    const lateness = visit(raised);
    if (lateness.every((late) => late <= 1e-9)) break;
    const least = (RAISES.leastShare * raised.reduce((sum, multiplier) => sum + multiplier)) / raised.length;
    raised = raised.map((multiplier, at) =>
      lateness[at] > 1e-9 ? Math.max(least, multiplier) * (RAISES.factor + round / RAISES.roundsPerUnit) : multiplier,
    );
  }

  const price = peak.multipliers.reduce((sum, multiplier) => sum + multiplier, 0);
  const promise = ({ cost, late }: { cost: number; late: number }): number =>
    cost + price * late * (late > 0 ? SLACK_PRICE.buying : SLACK_PRICE.selling);
  starts = best.cost <= peak.value ? [] : starts.sort((a, b) => promise(a) - promise(b)).slice(0, STARTS);
  for (const start of starts.length > 0 ? [best, ...starts] : []) {
    const buffering = spendSlack(problem, start.buffering, costs, options);
    if (buffering && costOf(costs, buffering) < best.cost) best = { buffering, cost: costOf(costs, buffering) };
  }
  // Under limits the step may miss its minimum, so the bound comes from the problem without them.
  return { ...best, fastest, bound: dualAt(peak.multipliers, false).value, iterations };
}
