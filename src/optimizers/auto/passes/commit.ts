import type { Commit } from '../moves/move.js';
import type { Pass } from './iteration.js';

/** Makes the sketch's changes in the design. */
export const commit: Pass = (iteration) => {
  const { run, relaxation } = iteration;
  const { sketch } = relaxation;
  const state: Commit = { sketch, pending: [], failure: null, multiplierOf: (pin) => relaxation.multiplierOf(pin) };
  for (const move of run.moves) if (state.failure === null) move.commit?.(state);
  if (state.failure === null) return;
  run.work.warn({ code: 'ROWS_FULL', message: state.failure });
  run.work.tried.refusal = 'noRoom';
  iteration.hasFailed = true;
};
