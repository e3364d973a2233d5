import { lookup } from '../../../design/table.js';
import { SiteTree } from '../../net/siteTree.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import { paretoFrontier, type FrontierPoint } from '../frontierAnswer.js';
import type { SlackCandidate } from '../slackCandidates.js';
import { joined, traceBack, withRepeater, type Trace } from '../trace.js';
import { capacitor, seriesProduct, seriesSum, throughWire, UNITY, type Series } from './series.js';
import { tightestLimit, type SpecProblem } from './specProblem.js';
import { StageResponse, type GateTables } from './stageResponse.js';

/** A sink or a repeater's input, as the gate before it sees it. */
interface Receiver {
  transfer: Series;
  requiredAt: (slew: number) => number;
  /** ps: the slowest edge that keeps all limits from here on. */
  maxSlew: number;
}

/** `required` and `room` are first-moment estimates, which only serve to prune and to shortlist. */
interface SpecCandidate extends SlackCandidate {
  admittance: Series;
  receivers: Receiver[];
  /** ps²: what the limits leave for the square of the driver's slew. */
  room: number;
  count: number;
}

// All chosen by trial, for speed.
/** Entries in a table of required times, which ends at these multiples of the tightest limit and the typical slew. */
const SLEW_POINTS = 4;
const TABLE_REACH = { limit: 1.5, typical: 12 };
/** Each repeater is timed properly with this many of the candidates, the best by their estimates. */
const SHORTLIST = 2;
const MOST_RECEIVERS = 4;
const LONGEST_LIST = 60;
/** A repeater is tried if this share of its straight line's slew keeps the limits. */
const SLEW_OPTIMISM = 0.8;
/** A candidate with this share of another's room counts as having as much. */
const SAME_ROOM = 0.9;

/**
 * Menezes and Chen's search: van Ginneken's walk, with moments in place of loads, and tables of required times over
 * the input slew. Gives the solutions that keep the slew limits, each with more repeaters and slack than the one before.
 */
export function specSearch(
  spec: SpecProblem,
  tree: SiteTree,
  layers: number[] | null,
  typicalSlew: number,
  check: () => void,
): FrontierPoint[] {
  const { problem, swing } = spec;
  const tightest = tightestLimit(spec);
  const slowest = Math.min(
    spec.repeaterLimit,
    TABLE_REACH.limit * tightest,
    TABLE_REACH.typical * Math.max(typicalSlew, 1),
  );
  const usual = Math.min(typicalSlew, tightest);
  const slews = Array.from({ length: SLEW_POINTS }, (_, at) => slowest * ((at + 1) / SLEW_POINTS) ** 2);

  const candidateOf = (admittance: Series, all: Receiver[], trace: Trace, count: number): SpecCandidate => {
    const requiredOf = ({ requiredAt, transfer }: Receiver): number => requiredAt(usual) + transfer[1];
    const roomOf = ({ maxSlew, transfer }: Receiver): number =>
      maxSlew ** 2 - swing.slewPerElmore ** 2 * Math.max(0, 2 * transfer[2] - transfer[1] ** 2);
    let receivers = all;
    if (all.length > MOST_RECEIVERS) {
      // The latest receiver need not be the one with the worst edge, so both kinds stay.
      const worst = (measure: (receiver: Receiver) => number): Receiver[] =>
        all.toSorted((a, b) => measure(a) - measure(b) || 0).slice(0, MOST_RECEIVERS / 2);
      receivers = [...new Set([...worst(requiredOf), ...worst(roomOf)])];
    }
    const required = Math.min(...receivers.map(requiredOf));
    const room = Math.min(...receivers.map(roomOf));
    return { admittance, receivers, trace, count, load: admittance[1], required, room };
  };

  /** `excess` is the worst ratio of a slew to its limit. */
  const drive = (
    gate: GateTables,
    inputSlew: number,
    { admittance, receivers }: SpecCandidate,
  ): { required: number; excess: number } => {
    const stage = new StageResponse(gate, inputSlew, admittance, swing);
    let [required, excess] = [Infinity, 0];
    for (const { transfer, requiredAt, maxSlew } of receivers) {
      const { delay, slew } = stage.at(transfer);
      required = Math.min(required, requiredAt(slew) - delay);
      excess = Math.max(excess, slew / maxSlew);
    }
    return { required, excess };
  };

  const repeaterBefore = (candidate: SpecCandidate, node: number, index: number): SpecCandidate[] => {
    const entries: ReturnType<typeof drive>[] = [];
    for (const slew of slews)
      if ((entries.at(-1)?.excess ?? 0) <= 1) entries.push(drive(spec.repeaters[index], slew, candidate));
    const last = entries.length - 1;
    if (entries[0].excess > 1) return [];
    const table = { xs: [0], ys: slews.slice(0, last + 1), values: entries.map(({ required }) => required) };
    const [before, beyond] = [entries[last - 1].excess, entries[last].excess];
    const atLimit = slews[last] + ((slews[last] - slews[last - 1]) * (1 - beyond)) / (beyond - before);
    const maxSlew = Math.min(spec.repeaterLimit, beyond > before ? atLimit : Infinity);
    const receiver = { transfer: UNITY, requiredAt: (slew: number): number => lookup(table, 0, slew), maxSlew };
    const input = capacitor(problem.repeaters[index].inputCapacitance);
    return [candidateOf(input, [receiver], withRepeater(node, index, candidate.trace), candidate.count + 1)];
  };

  const rules: TreeRules<SpecCandidate> = {
    leaf: (sink) => {
      const receiver = {
        transfer: UNITY,
        requiredAt: spec.requiredAt[sink] ?? ((): number => NO_DEADLINE),
        maxSlew: spec.sinkLimits[sink] ?? Infinity,
      };
      return [candidateOf(capacitor(problem.sinks[sink]?.capacitance ?? 0), [receiver], null, 0)];
    },
    wire: (list, { resistance, capacitance }) => {
      const moved = list.map(({ admittance, receivers, trace, count }) => {
        const wire = throughWire(resistance, capacitance, admittance);
        const behind = receivers.map((each) => ({ ...each, transfer: seriesProduct(wire.transfer, each.transfer) }));
        return candidateOf(wire.admittance, behind, trace, count);
      });
      return layers ? moved : prune(moved);
    },
    // Pairs are pruned by their estimates first, since a whole candidate is dear.
    merge: (left, right) => {
      const pairs = left.flatMap((a) =>
        right.map((b) => {
          const required = Math.min(a.required, b.required);
          return { a, b, load: a.load + b.load, required, room: Math.min(a.room, b.room) };
        }),
      );
      return prune(pairs).map(({ a, b }) => {
        const receivers = [...a.receivers, ...b.receivers];
        return candidateOf(
          seriesSum(a.admittance, b.admittance),
          receivers,
          joined(a.trace, b.trace),
          a.count + b.count,
        );
      });
    },
    prune,
    repeat: (list, node, kinds) =>
      kinds.flatMap((index) => {
        const { resistance, slewIntrinsic, slewResistance, maxLoad } = problem.repeaters[index];
        const leastSlew = (load: number): number => SLEW_OPTIMISM * (slewIntrinsic + slewResistance * load);
        const fitting = list.filter(({ load, room }) => load <= maxLoad && leastSlew(load) ** 2 <= room);
        fitting.sort((a, b) => b.required - resistance * b.load - (a.required - resistance * a.load));
        const added: SpecCandidate[] = [];
        for (const candidate of fitting)
          if (added.length < SHORTLIST) added.push(...repeaterBefore(candidate, node, index));
        return added;
      }),
  };

  const solutions = climbTree(problem, tree, rules, check, layers).flatMap((candidate) => {
    const { required, excess } = drive(spec.driver, 0, candidate);
    return excess <= 1
      ? { slack: required, cost: candidate.count, buffering: () => traceBack(tree, candidate.trace) }
      : [];
  });
  return paretoFrontier(solutions);
}

/** Drops what another beats in load, time and edge together, and thins what is left evenly if it is too much. */
function prune<Item extends { load: number; required: number; room: number }>(list: Item[]): Item[] {
  const kept: Item[] = [];
  for (const item of list.sort((a, b) => a.load - b.load || b.required - a.required)) {
    if (item.room > 0 && !kept.some(({ required, room }) => required >= item.required && room >= SAME_ROOM * item.room))
      kept.push(item);
  }
  const stride = kept.length / LONGEST_LIST;
  return stride <= 1 ? kept : Array.from({ length: LONGEST_LIST }, (_, at) => kept[Math.floor(at * stride)]);
}
