import { elmoreDelay } from '../../../design/wires.js';
import { evenlySpaced } from '../../../util/evenlySpaced.js';
import { sumOf } from '../../../util/totals.js';
import type { Buffering } from '../../net/buffering.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import { paretoFrontier, type FrontierPoint } from '../frontierAnswer.js';
import { joined, traceBack, withRepeater, type Trace } from '../trace.js';
import type { BusProblem, BusTerminal } from './busProblem.js';
import {
  highest,
  holds,
  intersection,
  lineOf,
  transformed,
  valueOf,
  whereAbove,
  without,
  type Convex,
  type Domain,
} from './piecewise.js';

/** One way to buffer a subtree of a bus. */
interface BusCandidate {
  cost: number;
  load: number;
  /** The longest onward time from its root to a sink in it. */
  onward: number;
  /** Over the load outside it: the latest arrival at its root from a source in it, and its own diameter. */
  arrival: Convex;
  diameter: Convex;
  /** The outside loads at which no other candidate beats it. */
  domain: Domain;
  trace: Trace;
}

/** fF. Domains start a little below zero, so that no load at all lies inside one. */
const LEAST_LOAD = -1e-6;

/** Lillis and Cheng's frontier of cost against the augmented diameter, cheapest first. Longer lists are thinned. */
export function busFrontier(
  bus: BusProblem,
  longestList: number,
  onThinned: () => void,
  check: () => void,
): FrontierPoint[] {
  const { tree, root, terminals, repeaters, layers } = bus;
  const heaviest = Math.max(0, ...repeaters.flatMap(({ up, down }) => [up.inputCapacitance, down.inputCapacitance]));
  const ofWires = sumOf(tree.length.keys(), (node) => tree.length[node] * layers[tree.layer[node]].capacitance);
  const allLoad = 1 + root.capacitance + ofWires + sumOf(terminals, ({ capacitance }) => capacitance + 2 * heaviest);
  const everywhere = [LEAST_LOAD, 2 * allLoad];
  const leaf = ({ capacitance, onward, drivers }: BusTerminal, size = 0): BusCandidate => ({
    cost: drivers.at(size)?.cost ?? 0,
    load: capacitance,
    onward,
    arrival: drivers.slice(size, size + 1).flatMap(({ intrinsic, resistance }) => lineOf(intrinsic, resistance)),
    diameter: [],
    domain: everywhere,
    trace: null,
  });
  const prune = (list: BusCandidate[]): BusCandidate[] => {
    const kept = minimalFunctionalSubset(list, check);
    if (kept.length <= longestList) return kept;
    onThinned();
    // What is left has to stand in for what goes, at every load.
    return evenlySpaced(kept, longestList).map((each) => ({ ...each, domain: everywhere }));
  };

  const rules: TreeRules<BusCandidate> = {
    leaf: (sink) => [leaf(terminals[sink] ?? { capacitance: 0, onward: -Infinity, drivers: [] })],
    wire: (list, { resistance, capacitance }) =>
      list.flatMap((each) => {
        const domain = shifted(each.domain, capacitance);
        if (domain.length === 0) return [];
        return {
          ...each,
          load: each.load + capacitance,
          onward: each.onward + elmoreDelay(resistance, capacitance, each.load),
          arrival: transformed(each.arrival, capacitance, elmoreDelay(resistance, capacitance, 0), resistance),
          diameter: transformed(each.diameter, capacitance),
          domain,
        };
      }),
    merge: (left, right) => left.flatMap((a) => (check(), right.flatMap((b) => joinBranches(a, b) ?? []))),
    repeat: (list, node) =>
      repeaters.flatMap(({ index, cost, up, down, maxLoad }) =>
        list
          .filter(({ domain, load }) => load <= maxLoad && holds(domain, up.inputCapacitance))
          .map((each) => ({
            cost: each.cost + cost,
            load: down.inputCapacitance,
            onward: each.onward + down.intrinsic + down.resistance * each.load,
            arrival: lineOf(up.intrinsic + valueOf(each.arrival, up.inputCapacitance), up.resistance),
            diameter: lineOf(valueOf(each.diameter, up.inputCapacitance), 0),
            domain: everywhere,
            trace: withRepeater(node, index, each.trace),
          })),
      ),
    prune,
  };

  const list = climbTree({ repeaters: [{ inverting: false }], layers }, tree, rules, check);
  const points = [...root.drivers.entries()].flatMap(([size, { maxLoad }]) =>
    list.flatMap((each) => {
      const driver = { ...leaf(root, size), domain: [LEAST_LOAD, Infinity] };
      const { cost, diameter, trace } = joinBranches({ ...each, domain: everywhere }, driver)!;
      const buffering = (): Buffering => traceBack(tree, trace, size);
      return { cost, slack: -valueOf(diameter, 0), isOver: each.load > maxLoad, buffering };
    }),
  );
  return paretoFrontier(points.some(({ isOver }) => !isOver) ? points.filter(({ isOver }) => !isOver) : points);
}

/** The same outside loads, where `load` of them has come inside. */
function shifted(domain: Domain, load: number): Domain {
  const ends = domain.map((end) => end - load);
  return intersection(ends, [LEAST_LOAD, Infinity]);
}

function joinBranches(a: BusCandidate, b: BusCandidate): BusCandidate | null {
  const domain = intersection(shifted(a.domain, b.load), shifted(b.domain, a.load));
  if (domain.length === 0) return null;
  const [fromA, fromB] = [transformed(a.arrival, b.load), transformed(b.arrival, a.load)];
  return {
    cost: a.cost + b.cost,
    load: a.load + b.load,
    onward: Math.max(a.onward, b.onward),
    arrival: highest(fromA, fromB),
    diameter: highest(
      transformed(a.diameter, b.load),
      transformed(b.diameter, a.load),
      transformed(fromA, 0, b.onward),
      transformed(fromB, 0, a.onward),
    ),
    domain,
    trace: joined(a.trace, b.trace),
  };
}

/** Takes from each candidate the loads at which an earlier one is no worse in anything, and drops it if none is left. */
function minimalFunctionalSubset(list: BusCandidate[], check: () => void): BusCandidate[] {
  const lowest = (each: BusCandidate): number =>
    Math.max(-NO_DEADLINE, valueOf(each.arrival, 0)) + Math.max(-NO_DEADLINE, valueOf(each.diameter, 0));
  const kept: BusCandidate[] = [];
  for (const candidate of list.sort(
    (a, b) => Math.round((a.cost - b.cost) * 1e9) || a.load - b.load || a.onward - b.onward || lowest(a) - lowest(b),
  )) {
    let { domain } = candidate;
    for (let at = kept.length - 1; at >= 0 && domain.length > 0; at--) {
      const rival = kept[at];
      if (rival.load > candidate.load + 1e-9 || rival.onward > candidate.onward + 1e-9) continue;
      const later = whereAbove(rival.arrival, candidate.arrival, domain);
      if (later === domain) continue;
      const earlier = without(domain, later);
      const wider = whereAbove(rival.diameter, candidate.diameter, earlier);
      if (wider !== earlier) domain = without(domain, without(earlier, wider));
    }
    if (domain.length > 0 && kept.push({ ...candidate, domain }) % 64 === 0) check();
  }
  return kept;
}
