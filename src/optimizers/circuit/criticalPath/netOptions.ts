import { elmoreDelay } from '../../../design/wires.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { climbTree, type TreeRules } from '../../tree/climbTree.js';
import { leafCandidate } from '../../tree/slackCandidates.js';
import { joined, withRepeater, type Trace } from '../../tree/trace.js';
import type { CircuitNet } from '../linear/linearCircuit.js';

/** One buffering of a net, with each sink's delay from the driver's input. */
export interface NetOption {
  cost: number;
  delays: number[];
  trace: Trace;
}

/** The exact search would take too long. */
export class TooManyOptions extends Error {}

/** The exact search gives up beyond this many options in a list, or pairs in a merge. Chosen by trial. */
const MOST_OPTIONS = 400;
const MOST_PAIRS = 8000;

/** Drops each item that another matches or beats in cost and in every figure. */
export function nonRedundant<Item extends { cost: number }>(
  items: Item[],
  figuresOf: (item: Item) => number[],
  most: number,
): Item[] {
  const ranked = items.map((item) => {
    const figures = figuresOf(item);
    return { item, figures, sum: figures.reduce((a, b) => a + Math.max(-NO_DEADLINE, b), 0) };
  });
  const kept: typeof ranked = [];
  for (const next of ranked.sort((a, b) => Math.round((a.item.cost - b.item.cost) * 1e9) || a.sum - b.sum)) {
    if (kept.some(({ figures }) => figures.every((figure, at) => figure <= next.figures[at] + 1e-9))) continue;
    if (kept.push(next) > most) throw new TooManyOptions();
  }
  return kept.map(({ item }) => item);
}

/** All the bufferings of a net that could matter to any of its sinks, cheapest first. */
export function netOptions({ problem, tree, costs }: CircuitNet, check: () => void): NetOption[] {
  type Partial = NetOption & { load: number };
  const later = (delays: number[], by: number): number[] => delays.map((delay) => delay + by);

  const rules: TreeRules<Partial> = {
    leaf: (sink) => {
      const delays = problem.sinks.map((_, at) => (at === sink ? 0 : -Infinity));
      return [{ cost: 0, load: leafCandidate(problem, sink).load, delays, trace: null }];
    },
    wire: (list, { resistance, capacitance }) =>
      list.map((each) => ({
        ...each,
        load: each.load + capacitance,
        delays: later(each.delays, elmoreDelay(resistance, capacitance, each.load)),
      })),
    merge: (left, right) => {
      if (left.length * right.length > MOST_PAIRS) throw new TooManyOptions();
      const both = (a: Partial, b: Partial): Partial => ({
        cost: a.cost + b.cost,
        load: a.load + b.load,
        delays: a.delays.map((delay, at) => Math.max(delay, b.delays[at])),
        trace: joined(a.trace, b.trace),
      });
      return left.flatMap((a) => right.map((b) => both(a, b)));
    },
    repeat: (list, node, kinds) =>
      kinds.flatMap((index) => {
        const { intrinsic, resistance, inputCapacitance, maxLoad } = problem.repeaters[index];
        return list
          .filter(({ load }) => load <= maxLoad)
          .map(({ cost, load, delays, trace }) => ({
            cost: cost + costs.repeaters[index],
            load: inputCapacitance,
            delays: later(delays, intrinsic + resistance * load),
            trace: withRepeater(node, index, trace),
          }));
      }),
    prune: (list) => nonRedundant(list, ({ load, delays }) => [load, ...delays], MOST_OPTIONS),
  };
  const [{ intrinsic, resistance }] = problem.drivers;
  const driven = climbTree(problem, tree, rules, check).map((each) => ({
    ...each,
    delays: later(each.delays, intrinsic + resistance * each.load),
  }));
  return nonRedundant(driven, ({ delays }) => delays, MOST_OPTIONS);
}
