import { EARLY } from '../../design/minMax.js';
import type { CellId, InstanceId } from '../../design/netlist.js';
import type { Workspace } from '../workspace.js';
import { BestState } from './bestState.js';
import type { Cost } from './costs/cost.js';
import { Goal } from './goal.js';
import { HoldPolicy } from './holdPolicy.js';
import { legalizeInput } from './legalizeInput.js';
import type { MakeMove } from './moves/move.js';
import type { Attempt, Pass, Run, Iteration } from './passes/iteration.js';
import type { Permissions } from './permissions.js';
import { Relaxation } from './relax/relaxation.js';
import { CellFacts } from './sketch/cellFacts.js';
import { drawSketches } from './sketch/drawSketches.js';
import { SCHEDULE } from './tuning.js';

/** What a run is made of. */
export interface Recipe {
  passes: Pass[];
  moves: MakeMove[];
  cost: Cost;
  permissions: Permissions;
  slackMargin: number | null;
  /** Null leaves hold unrepaired. */
  holdMargin: number | null;
  /** A factor on the number of iterations. */
  effort: number;
}

/** `floor` is the input's worst hold slack. */
export function holdPolicyOf(work: Workspace, { holdMargin, cost, permissions }: Recipe, floor: number): HoldPolicy {
  const cellsFor = (instance: InstanceId): CellId[] =>
    permissions.cellsFor(instance, work.netlist.instanceCell[instance]);
  return new HoldPolicy(work, holdMargin, { cost, cellsFor, buffering: permissions.switches.buffering }, floor);
}

/** The share of the progress bar that is left for the evaluator. */
const LAST_SHARE = 0.05;

/** Legalizes the input, runs the passes in attempts of several iterations, and leaves the design in the best state that the timer saw. */
export function closeTiming(work: Workspace, recipe: Recipe): void {
  const { passes, moves, cost, permissions } = recipe;
  const holdFloor = work.scenes.worstSlack(EARLY);
  legalizeInput(work, permissions);
  const { focus } = work;
  const { most, pins, moreIterations } = SCHEDULE.attempts;
  const attempts = focus ? 1 : Math.max(1, Math.min(most, Math.floor(pins / work.netlist.pinCount)));
  const hold = holdPolicyOf(work, recipe, holdFloor);
  const goal = new Goal(work, cost, recipe.slackMargin, hold);
  const repairsHold = hold.goal !== null && permissions.switches.buffering;
  const contexts = work.scenes.setup.map((view) => ({
    work: view,
    facts: new CellFacts(view, cost),
    permissions,
    repairsHold,
  }));
  const run: Run = {
    ...contexts[0],
    contexts,
    goal,
    hold,
    moves: moves.map((make) => make(work)),
    best: new BestState(work, goal),
    iterations: Math.ceil(recipe.effort * SCHEDULE.iterations * (attempts > 1 ? moreIterations : 1)),
    earlierWns: focus && [...work.earlierSlacks.values()].reduce((wns, slack) => Math.min(wns, slack), 0),
    timeUp: null,
  };
  for (let index = 0; index < attempts && !run.timeUp; index++) {
    work.editor.trial(() => {
      runAttempt(run, passes, {
        isLast: index === attempts - 1,
        limitShares: new Map(),
        timingWeight: 1,
        wns: goal.start.wns,
        progress: (done) => ((1 - LAST_SHARE) * (index + done)) / attempts,
      });
      return run.best.stands;
    });
    work.focus = focus;
  }
  run.best.restore();
  if (run.timeUp) throw run.timeUp;
  hold.finish(goal.target);
}

function runAttempt(run: Run, passes: Pass[], attempt: Attempt): void {
  const { work } = run;
  // Repairing the touched nets alone wins back most shifted paths, without a look at them.
  const repairsFirst = run.earlierWns !== null && work.touched.size > 0;
  if (repairsFirst) work.focus = work.touched;
  for (let index = repairsFirst ? -1 : 0; ; index++) {
    const isSettled = index > 0 || run.earlierWns !== null;
    // Only a new tree gains by seeing a large net whole.
    const mostSinks =
      isSettled || !run.permissions.switches.buffering ? SCHEDULE.pieceSinks * (0.5 + work.random()) : Infinity;
    const relaxation = new Relaxation(
      drawSketches(run.contexts, attempt.limitShares, mostSinks),
      run.hold.multipliers(),
      run.moves,
      isSettled,
    );
    const iteration: Iteration = {
      run,
      attempt,
      index,
      relaxation,
      isSound: true,
      brokenNets: [],
      isLast: false,
      hasFailed: false,
    };
    for (const pass of passes) if (!iteration.hasFailed) pass(iteration);
    if (iteration.isLast || iteration.hasFailed) return;
  }
}
