import type { Pass } from './stage.js';

/** Delays the endpoints that the stage has made too early. The buffers for that count against the budgets too. */
export const repairHold: Pass = (stage) => {
  const { hold, permissions, work, stages } = stage.run;
  stage.isSound = hold.repair() && permissions.isWithinBudgets();
  work.report('placing', stage.attempt.progress(Math.min(1, (stage.index + 1) / stages)));
};
