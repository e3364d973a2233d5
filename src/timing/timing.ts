import type { NetId, PinId } from '../design/netlist.js';
import { sumOf } from '../util/totals.js';
import type { Connectivity } from './connectivity.js';
import type { WireTree } from './inherited/wireTree.js';

/** ps. Two timings of one design, edit by edit and afresh, differ by less. */
export const TIMER_NOISE = 1e-3;

export interface PinSlack {
  pin: PinId;
  slack: number;
}

/** The TNS of these endpoints. */
export function totalOf(slacks: PinSlack[]): number {
  return sumOf(slacks, ({ slack }) => Math.min(0, slack));
}

/**
 * The figures that an optimizer may ask the timer for, always of the design as it is now. Times are in ps and loads in
 * fF. A `minMax` is LATE unless it is given.
 */
export interface Timing {
  readonly graph: Connectivity;
  /** WNS; Infinity if nothing is constrained. */
  worstSlack(minMax?: number): number;
  /** TNS. */
  totalNegativeSlack(minMax?: number): number;
  /** The constrained endpoints, or those with less slack than `below`, worst first. */
  endpoints(minMax?: number, below?: number): PinSlack[];
  /** Of the checks on this pin alone; Infinity if it is no constrained endpoint. */
  endpointSlack(pin: PinId, minMax: number): number;
  /** The slacks of the terminals of two-way buses, which are timed apart. */
  busSlacks(): PinSlack[];
  /** Of the worst path through the pin; Infinity if none is constrained. */
  slack(pin: PinId, minMaxEdge: number): number;
  /** The worse of its two edges. */
  pinSlack(pin: PinId, minMax?: number): number;
  /** The worst over all clocks; NaN if nothing arrives. */
  arrival(pin: PinId, minMaxEdge: number): number;
  /** From the edge of a clock at its source to this pin, ideal or propagated: the worst of all. NaN if no clock reaches it. */
  clockLatency(pin: PinId, minMax: number): number;
  /** The time that gives `arrival` the pin's slack; NaN if it has none. */
  required(pin: PinId, minMaxEdge: number): number;
  slew(pin: PinId, minMaxEdge: number): number;
  /** Wire and pins together. */
  load(driver: PinId, minMaxEdge: number): number;
  /** The names of the clocks that launch the paths to a pin, or that reach it themselves. */
  clocksAt(pin: PinId): string[];
  /** µm; NaN where a pin is not placed. */
  wireLength(net: NetId): number;
  /** What the driver's net is timed with; null for an ideal wire. */
  wireTree(driver: PinId): WireTree | null;
  pinCapacitance(pin: PinId, minMaxEdge: number): number;
  /** The late delay of the arc in this `slot`, between two edges. A port's drive is in slot 0. */
  arcDelay(driver: PinId, slot: number, inputEdge: number, outputEdge: number): number;
  /** How late the driver switches, counted from its latest input; or would, into another, lumped load. */
  driverDelay(driver: PinId, minMaxEdge: number, load?: number): number;
  /** The driver's slew into a lumped load. */
  driverSlew(driver: PinId, minMaxEdge: number, load: number): number;
  /**
   * Within `work`, an edit retimes only its own nets and the gates that they drive, so it costs the same in a design
   * of any size. Slacks near the edit then show its effect; all else is brought up to date afterwards.
   */
  locally<T>(work: () => T): T;
  /** A run's timer starts without CRPR. This finds each endpoint's credit, which then holds until the next call. */
  refreshCrpr(): void;
  /** Frees its memory, and follows no edits until the next question, which times everything again. */
  release(): void;
  /** Within `locally`: brings a stage's required times into line with the gates that it drives. */
  refreshRequired(driver: PinId): void;
}
