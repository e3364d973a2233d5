import { EARLY } from '../../../design/minMax.js';
import { sumOf } from '../../../util/totals.js';
import type { Workspace } from '../../workspace.js';
import { holdPolicyOf, type Recipe } from '../closeTiming.js';
import { Goal } from '../goal.js';
import { MINIMAL } from '../tuning.js';
import { Judge } from './judge.js';
import { Needs } from './needs.js';
import { protectInterfaces } from './protectInterfaces.js';
import { prune } from './prune.js';
import { Search } from './search.js';

/** The share of the progress bar for setup and limits. */
const SEARCH_SHARE = 0.7;

/**
 * Makes the fewest changes that it can find to close timing, each judged by the real timers of all binding scenes.
 * Hold comes last, since a faster path may fail it and its repair keeps setup.
 */
export function closeMinimally(work: Workspace, recipe: Recipe): void {
  const { moves, cost, permissions, slackMargin } = recipe;
  const { scenes, rules } = work;
  protectInterfaces(work);
  for (const net of work.original.netlist.netNames.keys())
    if (rules.reasonToSkip(net) === 'extracted') rules.setReasonToSkip(net, null);
  const hold = holdPolicyOf(work, recipe, scenes.worstSlack(EARLY));
  const goal = new Goal(work, cost, slackMargin, hold);
  const needs = scenes.setup.map((view) => new Needs(view, goal, slackMargin !== null));
  const shortfall = (): number => sumOf(needs, (each) => each.shortfall().total);
  const start = shortfall();
  const report = (): void => work.report('fixing', SEARCH_SHARE * (1 - (shortfall() / start || 0)));
  const fixAll = (keepsHold: boolean): void => {
    const judge = new Judge(work, goal, needs, keepsHold ? hold.guard : null);
    const context = { work, moves: moves.map((make) => make(work)), permissions, needs, judge };
    new Search(context, MINIMAL.temperature).run(report);
    prune(context);
    if (hold.goal) work.report('repairing hold', SEARCH_SHARE);
    hold.finish(goal.target);
  };
  fixAll(true);

  const before = goal.measure();
  const isLeft = before.tns < 0 || before.violations > 0;
  if (!hold.goal || !isLeft || ![...work.tried.refusals.values()].includes('holdConflict')) return;
  // A fix that hold has refused may still be worth the delay cells that it needs.
  const refusals = new Map(work.tried.refusals);
  const isKept = work.editor.trial(() => {
    fixAll(false);
    const after = goal.measure();
    const keepsHold = hold.guard.isKept() && after.hold.total <= before.hold.total;
    return keepsHold && goal.isNoWorse(after) && goal.score(after) < goal.score(before);
  });
  if (!isKept) work.tried.refusals = refusals;
}
