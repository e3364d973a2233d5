import { EARLY } from '../../../design/minMax.js';
import { HoldGuard } from '../../holdGuard.js';
import type { Workspace } from '../../workspace.js';
import type { Recipe } from '../closeTiming.js';
import { Goal } from '../goal.js';
import { MINIMAL } from '../tuning.js';
import { Judge } from './judge.js';
import { Needs } from './needs.js';
import { protectInterfaces } from './protectInterfaces.js';
import { prune } from './prune.js';
import { Search } from './search.js';

/** Makes the fewest changes that it can find to close timing, each judged by the real timer. */
export function closeMinimally(work: Workspace, { moves, cost, permissions, slackMargin }: Recipe): void {
  const { timer, rules } = work;
  protectInterfaces(work);
  for (const net of work.original.netlist.netNames.keys())
    if (rules.reasonToSkip(net) === 'extracted') rules.setReasonToSkip(net, null);
  timer.refreshCrpr();
  const goal = new Goal(work, cost, slackMargin);
  const needs = new Needs(work, goal, slackMargin !== null);
  const judge = new Judge(work, goal, needs, new HoldGuard(work, timer.worstSlack(EARLY)));
  const context = { work, moves: moves.map((make) => make(work)), permissions, needs, judge };
  const start = needs.shortfall().total;
  const report = (): void => work.report('fixing', 0.9 * (1 - (needs.shortfall().total / start || 0)));
  new Search(context, MINIMAL.temperature).run(report);
  prune(context);
}
