import { OutOfTime } from '../../runControl.js';
import { SCHEDULE, TEMPERATURE, TIMING_WEIGHT, WARM_START } from '../tuning.js';
import type { Pass, Iteration } from './iteration.js';

/** Improves the sketch for some rounds. A falling temperature narrows the multipliers to the worst paths. */
export const relax: Pass = (iteration) => {
  const { run, attempt } = iteration;
  const history: number[] = [];
  const isGaining = (): boolean =>
    run.earlierWns !== null &&
    history.length < WARM_START.mostRounds &&
    attempt.wns - history.at(-3)! > WARM_START.leastGain * run.goal.period;
  try {
    for (let round = 0; round < SCHEDULE.rounds || isGaining(); round++) {
      const done = iteration.index < 0 ? 0 : Math.min(1, (iteration.index + round / SCHEDULE.rounds) / run.iterations);
      runRound(iteration, done);
      history.push(attempt.wns);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    run.timeUp = error;
  }
};

function runRound(iteration: Iteration, done: number): void {
  const { run, attempt, relaxation } = iteration;
  const { work, goal } = run;
  const { shared } = relaxation.sketch;
  const { timingWeight: weight } = attempt;
  const temperature = temperatureAt(iteration, done);
  relaxation.round({ wns: weight * goal.price.wns, tns: weight * goal.price.tns, target: goal.target, temperature });
  attempt.timingWeight = Math.min(1, weight * (shared.wasRefused ? TIMING_WEIGHT.refused : TIMING_WEIGHT.allowed));
  const { wns, tns } = relaxation.slacks;
  attempt.wns = wns + goal.target;
  const estimate = { worstSlack: attempt.wns, totalNegativeSlack: tns, moreBuffers: shared.spent.repeaters };
  // A sketch of a part knows nothing of the whole design's slack.
  work.report('relaxing', attempt.progress(done), work.focus ? undefined : estimate);
}

function temperatureAt({ run: { goal, earlierWns }, attempt: { wns } }: Iteration, done: number): number {
  const cooled = earlierWns === null ? Math.min(1, done / TEMPERATURE.reachedAt) : 1;
  const usual = (goal.period + Math.max(0, -wns)) * TEMPERATURE.first ** (1 - cooled) * TEMPERATURE.last ** cooled;
  return Math.max(usual, earlierWns === null ? 0 : WARM_START.temperature * (earlierWns - wns));
}
