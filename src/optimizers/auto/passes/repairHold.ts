import type { Pass } from './iteration.js';

/** Delays the endpoints that the iteration has made too early. The buffers for that count against the budgets too. */
export const repairHold: Pass = (iteration) => {
  const { hold, permissions, work, iterations } = iteration.run;
  const keepsHold = hold.repair();
  if (!keepsHold) work.tried.refusal = 'holdConflict';
  iteration.isSound = keepsHold && permissions.isWithinBudgets();
  work.report('placing', iteration.attempt.progress(Math.min(1, (iteration.index + 1) / iterations)));
};
