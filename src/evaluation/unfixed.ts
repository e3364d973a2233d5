import type { CheckName } from './failedChecks.js';

/** Why a violation may be left, each with the words that its reason starts with. */
export const CAUSES = {
  logicDepth: 'logic depth',
  noRoom: 'no room',
  protected: 'protected',
  barredCells: 'barred cells',
  budget: 'a budget',
  holdConflict: 'a conflict with hold',
  tradeOff: 'a trade-off',
  notAttempted: 'not attempted',
  setupConflict: 'a conflict with setup',
  sceneConflict: 'a conflict between scenes',
  skew: 'clock skew',
  constraint: 'a constraint',
} as const;

export type Cause = keyof typeof CAUSES;

/** A violation that a run has left. */
export interface Unfixed {
  /** The endpoint, or the pin that is over its limit. */
  endpoint: string;
  check: CheckName;
  scene: string;
  /** Negative: in ps, but in fF for a load limit and in fanout loads for a fanout limit. */
  slack: number;
  cause: Cause;
  /** The cause in words, with the cells or the setting to look at. */
  reason: string;
}
