import type { NetId, PinId } from '../../../design/netlist.js';
import type { OutOfTime } from '../../runControl.js';
import type { BestState } from '../bestState.js';
import type { Goal } from '../goal.js';
import type { HoldPolicy } from '../holdPolicy.js';
import type { Move } from '../moves/move.js';
import type { Relaxation } from '../relax/relaxation.js';
import type { SketchContext } from '../sketch/findLogicalNets.js';

/** One step of an iteration. */
export type Pass = (iteration: Iteration) => void;

/** What all attempts share. */
export interface Run extends SketchContext {
  goal: Goal;
  moves: Move[];
  hold: HoldPolicy;
  /** One for each scene that binds for setup or limits. The run itself is the first's. */
  contexts: SketchContext[];
  best: BestState;
  /** How many iterations an attempt plans. */
  iterations: number;
  /** Null unless the run starts from an earlier solution: the WNS that this had. */
  earlierWns: number | null;
  /** Set once time has run out; the iteration in hand is still finished. */
  timeUp: OutOfTime | null;
}

/** What one attempt learns from iteration to iteration. */
export interface Attempt {
  isLast: boolean;
  /** By driver: the share of its limits that a net may use, where the timer has found the usual one too large. */
  limitShares: Map<PinId, number>;
  /** Below 1 against a budget, so that the area goes where it gains most. */
  timingWeight: number;
  /** The last sketch's. */
  wns: number;
  /** The run's progress, once this share of the attempt is done. */
  progress(done: number): number;
}

/** One go through the passes: a sketch of the design is improved, and then committed. */
export interface Iteration {
  run: Run;
  attempt: Attempt;
  /** From 0; −1 for the extra one in which a warm start first repairs the nets that were touched. */
  index: number;
  relaxation: Relaxation;
  /** Whether the design may be returned as it is. */
  isSound: boolean;
  /** Those with a broken limit that may yet be repaired. */
  brokenNets: NetId[];
  isLast: boolean;
  /** Set by a pass after which the design is of no use. The later passes are left out. */
  hasFailed: boolean;
}
