import type { Clock, Constraints, InterClockUncertainty } from '../../design/constraints.js';
import { LATE } from '../../design/minMax.js';
import { groupBy } from '../../util/groupBy.js';

/** An edge of a clock: twice the clock's index, plus RISE or FALL. Or one of the two below. */
export type ClockEdge = number;

/** Launched by nothing: only a path delay or a port's own deadline constrains it. */
export const UNCLOCKED = -1;
/** Launched at time 0, by an input delay that names no clock, in a design where no clock launches anything. */
export const TIME_ZERO = -2;

/** When clocks switch, and which of their edges are checked against each other. */
export class ClockEdges {
  private readonly clocks: Clock[];
  /** By launch clock and capture clock. */
  private readonly pairs: { commonStep: number; unrelated: boolean; uncertainties?: InterClockUncertainty[] }[][];

  constructor(constraints: Constraints) {
    this.clocks = constraints.clocks;
    const between = groupBy(constraints.interClockUncertainties, ({ from, to }) => `${from}\n${to}`);
    this.pairs = this.clocks.map((launch) =>
      this.clocks.map((capture) => ({
        commonStep: commonStep(launch.period, capture.period),
        unrelated: constraints.clockGroups.some((groups) => areSeparated(groups, launch.name, capture.name)),
        uncertainties: between.get(`${launch.name}\n${capture.name}`),
      })),
    );
  }

  find(clock: string, edge: number): ClockEdge {
    const index = this.clocks.findIndex(({ name }) => name === clock);
    return index < 0 ? UNCLOCKED : 2 * index + edge;
  }

  clockOf(edge: ClockEdge): Clock {
    return this.clocks[edge >> 1];
  }

  time(edge: ClockEdge): number {
    return edge < 0 ? 0 : this.clockOf(edge).waveform[edge & 1];
  }

  /** How long the clock stays as this edge leaves it. */
  pulseWidth(edge: ClockEdge): number {
    return remainder(this.time(edge ^ 1) - this.time(edge), this.clockOf(edge).period);
  }

  areUnrelated(launch: ClockEdge, capture: ClockEdge): boolean {
    return launch >= 0 && this.pairs[launch >> 1][capture >> 1].unrelated;
  }

  /** Over all cycles, the distances from a launch to a capture differ by whole multiples of this. */
  private step(launch: ClockEdge, capture: ClockEdge): number {
    return launch < 0 ? this.clockOf(capture).period : this.pairs[launch >> 1][capture >> 1].commonStep;
  }

  /** The shortest time from a launch to a later capture. */
  separation(launch: ClockEdge, capture: ClockEdge): number {
    return remainder(this.time(capture) - this.time(launch), this.step(launch, capture));
  }

  /** From a launch back to the latest capture that is not after it: zero or negative. */
  holdSeparation(launch: ClockEdge, capture: ClockEdge): number {
    return this.separation(launch, capture) - this.step(launch, capture);
  }

  /** What is set between these two edges, which comes before any other uncertainty; else null. */
  uncertaintyBetween(launch: ClockEdge, capture: ClockEdge, minMax: number): number | null {
    const side = minMax === LATE ? 'setup' : 'hold';
    const entries = launch < 0 ? undefined : this.pairs[launch >> 1][capture >> 1].uncertainties;
    const entry = entries?.findLast(
      ({ fromEdge = launch & 1, toEdge = capture & 1, ...values }) =>
        fromEdge === (launch & 1) && toEdge === (capture & 1) && values[side] !== null,
    );
    return entry?.[side] ?? null;
  }
}

/** Times that differ by less than this share of a period are the same time, rounded differently. */
const COINCIDENT = 1e-6;

/** In (0, modulus]. */
function remainder(value: number, modulus: number): number {
  const rest = value - Math.floor(value / modulus) * modulus;
  return rest < COINCIDENT * modulus ? rest + modulus : rest;
}

function commonStep(a: number, b: number): number {
  const negligible = COINCIDENT * Math.max(a, b);
  while (b > negligible) [a, b] = [b, Math.abs(a - Math.round(a / b) * b)];
  return a;
}

function areSeparated(groups: string[][], a: string, b: string): boolean {
  if (groups.length === 1) return groups[0].includes(a) !== groups[0].includes(b);
  return groups.some((own) => own.includes(a) && groups.some((other) => other !== own && other.includes(b)));
}
