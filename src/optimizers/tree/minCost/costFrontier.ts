import type { Drive } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import type { SiteTree } from '../../net/siteTree.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import type { Costs } from '../costs.js';
import { paretoFrontier, type FrontierPoint } from '../frontierAnswer.js';
import {
  alongWire,
  leafCandidate,
  leastResistanceOf,
  mergeBranches,
  withoutLimits,
  type SlackCandidate,
} from '../slackCandidates.js';
import { traceBack, withRepeater } from '../trace.js';

interface CostCandidate extends SlackCandidate {
  cost: number;
}

export interface FrontierOptions {
  layers?: number[] | null;
  /** For a sink with more nets behind it: the required times that each cost there buys. */
  onward?: { sink: number; points: { cost: number; slack: number }[] };
  /** Costs within this share of each other count as one. */
  epsilon?: number;
  /** A list longer than this is thinned by a larger ε, and `onThinned` hears of it. */
  longestList?: number;
  onThinned?: () => void;
  check?: () => void;
}

/** Sums of the same costs in another order differ by less. */
const SAME_COST = 1e-9;
/** The range of ε over which a long list is thinned. Chosen by trial. */
const THINNING = { from: 0.005, to: 4 };

/**
 * Lillis, Cheng and Lin's frontier of slack against cost, cheapest first. A list holds the candidates that no other
 * beats in cost, load and required time together, in the order of cost and then of load.
 */
export function costFrontier(
  problem: NetProblem,
  tree: SiteTree,
  costs: Costs,
  options: FrontierOptions = {},
): FrontierPoint[] {
  const { repeaters, drivers } = problem;
  const { layers = null, epsilon = 0, longestList = Infinity, onThinned, check = (): void => {} } = options;
  const leastResistance = leastResistanceOf(problem);
  const prune = (list: CostCandidate[]): CostCandidate[] => {
    let kept = pruneByCost(list, leastResistance, epsilon);
    for (
      let share = Math.max(THINNING.from, 2 * epsilon);
      kept.length > longestList && share < THINNING.to;
      share *= 2
    ) {
      onThinned?.();
      kept = pruneByCost(kept, leastResistance, share);
    }
    return kept;
  };
  const rules: TreeRules<CostCandidate> = {
    leaf: (sink) => {
      const leaf = leafCandidate(problem, sink);
      return sink === options.onward?.sink
        ? options.onward.points.map(({ cost, slack }) => ({ ...leaf, required: Math.min(slack, NO_DEADLINE), cost }))
        : [{ ...leaf, cost: 0 }];
    },
    // A wire keeps the order, and the next site or fork prunes what it spoiled.
    wire: (list, segment) => {
      alongWire(list, segment);
      for (const candidate of list) candidate.cost += costs.layers[segment.layer] * segment.length;
      return list;
    },
    merge: (left, right) => {
      const rightGroups = groupsByCost(right);
      return groupsByCost(left).flatMap((a) => {
        check();
        return rightGroups.flatMap((b) => {
          const cost = a[0].cost + b[0].cost;
          return mergeBranches(a, b).map(({ load, required, trace }) => ({ load, required, trace, cost }));
        });
      });
    },
    prune,
    repeat: (list, node, kinds) =>
      kinds.flatMap((index) =>
        driven(list, repeaters[index]).map(({ cost, required, trace }) => ({
          load: repeaters[index].inputCapacitance,
          required,
          trace: withRepeater(node, index, trace),
          cost: cost + costs.repeaters[index],
        })),
      ),
  };

  const list = climbTree(problem, tree, rules, check, layers);
  const points = drivers.flatMap((gate, driver) =>
    driven(list, gate).map(({ cost, required, trace }) => ({
      cost: cost + costs.drivers[driver],
      slack: required,
      buffering: () => traceBack(tree, trace, driver),
    })),
  );
  if (points.length === 0) return costFrontier(withoutLimits(problem), tree, costs, options);
  return paretoFrontier(points);
}

/** Behind one gate, load no longer counts: only those stay that are later than all cheaper ones. */
function driven(list: CostCandidate[], gate: Drive): CostCandidate[] {
  const kept: CostCandidate[] = [];
  let best = -Infinity;
  for (const { load, required, trace, cost } of list) {
    const atInput = required - gate.intrinsic - gate.resistance * load;
    if (load > gate.maxLoad || atInput <= best) continue;
    if (kept.at(-1)?.cost === cost) kept.pop();
    kept.push({ load, required: atInput, trace, cost });
    best = atInput;
  }
  return kept;
}

/** Runs of one cost, each rising in load and in required time. */
function groupsByCost(list: CostCandidate[]): CostCandidate[][] {
  const groups: CostCandidate[][] = [];
  for (const candidate of list) {
    const last = groups.at(-1)?.at(-1);
    if (!last || Math.abs(candidate.cost - last.cost) >= SAME_COST || candidate.load < last.load)
      groups.push([candidate]);
    else if (candidate.required > last.required) groups.at(-1)!.push(candidate);
  }
  return groups;
}

/** Walks up in cost, with a staircase of the best that cheaper candidates offer at each load. */
function pruneByCost(list: CostCandidate[], leastResistance: number, epsilon: number): CostCandidate[] {
  const classOf = (cost: number): number =>
    epsilon > 0 ? Math.ceil(Math.log(cost + SAME_COST) / Math.log1p(epsilon)) : Math.round(cost / SAME_COST);
  const ranked = list.map((candidate) => ({ candidate, rank: classOf(candidate.cost) }));
  ranked.sort(
    (a, b) => a.rank - b.rank || a.candidate.load - b.candidate.load || b.candidate.required - a.candidate.required,
  );
  const loads: number[] = [];
  const worths: number[] = [];
  const kept: CostCandidate[] = [];
  for (const { candidate } of ranked) {
    const worth = candidate.required - leastResistance * candidate.load;
    let [low, high] = [0, loads.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (loads[middle] <= candidate.load) low = middle + 1;
      else high = middle;
    }
    if (low > 0 && worths[low - 1] >= worth) continue;
    while (high < loads.length && worths[high] <= worth) high++;
    loads.splice(low, high - low, candidate.load);
    worths.splice(low, high - low, worth);
    kept.push(candidate);
  }
  return epsilon > 0 ? kept.sort((a, b) => a.cost - b.cost || a.load - b.load) : kept;
}
