import type { Pass } from './iteration.js';

/** Delays the endpoints that are too early: all of them, or without hold repair those that the iteration made so. The buffers for that count against the budgets too. */
export const repairHold: Pass = (iteration) => {
  const { hold, permissions, work, goal, iterations } = iteration.run;
  const keepsHold = hold.repair(goal.target);
  if (!keepsHold) work.tried.refusal = 'holdConflict';
  iteration.isSound = keepsHold && permissions.isWithinBudgets();
  work.report('placing', iteration.attempt.progress(Math.min(1, (iteration.index + 1) / iterations)));
};
