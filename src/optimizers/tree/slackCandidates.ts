import { elmoreDelay } from '../../design/wires.js';
import type { NetProblem } from '../net/netProblem.js';
import { NO_DEADLINE } from '../noDeadline.js';
import type { Segment } from './climbTree.js';
import { joined, type Trace } from './trace.js';

/** One way to buffer a subtree, as seen from above it: fF, and ps. */
export interface SlackCandidate {
  load: number;
  required: number;
  trace: Trace;
}

export function leafCandidate({ sinks }: NetProblem, sink: number): SlackCandidate {
  const { capacitance = 0, required = NO_DEADLINE } = sinks[sink] ?? {};
  return { load: capacitance, required: Math.min(required, NO_DEADLINE), trace: null };
}

/** Moves the candidates to the top of a segment. */
export function alongWire(list: SlackCandidate[], { resistance, capacitance }: Segment): void {
  for (const candidate of list) {
    candidate.required -= elmoreDelay(resistance, capacitance, candidate.load);
    candidate.load += capacitance;
  }
}

/**
 * Drops from a list in the order of load all that a lighter one beats. Whatever drives them has at least
 * `leastResistance`, so more load must buy more than that in time (Shi and Li's predictive pruning).
 */
export function pruneByLoad<Candidate extends SlackCandidate>(list: Candidate[], leastResistance: number): Candidate[] {
  const kept: Candidate[] = [];
  let best = -Infinity;
  for (const candidate of list) {
    const worth = candidate.required - leastResistance * candidate.load;
    if (worth <= best) continue;
    if (kept.length > 0 && kept[kept.length - 1].load === candidate.load) kept.pop();
    kept.push(candidate);
    best = worth;
  }
  return kept;
}

/** Two branches in linear time: only the one with the earlier deadline can gain from its next candidate. */
export function mergeBranches(left: SlackCandidate[], right: SlackCandidate[]): SlackCandidate[] {
  const merged: SlackCandidate[] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const [a, b] = [left[i], right[j]];
    merged.push({ load: a.load + b.load, required: Math.min(a.required, b.required), trace: joined(a.trace, b.trace) });
    if (a.required <= b.required) i++;
    if (b.required <= a.required) j++;
  }
  return merged;
}

/** The least resistance that anything in a net may be driven with. */
export function leastResistanceOf({ drivers, repeaters }: NetProblem): number {
  return Math.min(...[...drivers, ...repeaters].map(({ resistance }) => resistance));
}

/** The same net with no limit on any gate's load, for when they cannot be kept. */
export function withoutLimits(problem: NetProblem): NetProblem {
  const free = <Gate>(gate: Gate): Gate => ({ ...gate, maxLoad: Infinity });
  return { ...problem, drivers: problem.drivers.map(free), repeaters: problem.repeaters.map(free) };
}
