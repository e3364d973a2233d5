import type { Pass } from './iteration.js';

/** Lets the real timer judge the design, and keeps it if it is the best so far. */
export const keepBest: Pass = ({ run, attempt, isSound, isLast }) => {
  if (isSound) run.best.consider(isLast && attempt.isLast);
};
