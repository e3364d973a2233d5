import { hasAnyRealWires, type Design } from '../../design/design.js';
import { propagatesClocks } from '../../design/scenes.js';
import { OutOfTime } from '../runControl.js';
import type { Workspace } from '../workspace.js';
import { closeTiming, type Recipe } from './closeTiming.js';
import { closeMinimally } from './minimal/closeMinimally.js';

export const SCOPES = ['minimal', 'full'] as const;

type Scope = (typeof SCOPES)[number];

/** Late in a flow every change costs a reroute. */
function defaultScope(design: Design): Scope {
  return hasAnyRealWires(design) || propagatesClocks(design) ? 'minimal' : 'full';
}

/**
 * Runs the search of a scope on the binding scenes. If one of the others then turns out to bind, it starts over with
 * that one too. Where `full` cannot be had, it says so and runs `minimal`.
 */
export function closeInScope(work: Workspace, scope: Scope | null, recipe: Recipe): void {
  const { scenes } = work;
  let isFull = (scope ?? defaultScope(work.original)) === 'full';
  const search = (): void => {
    const hindrance = isFull ? tryFull(work, recipe) : null;
    if (hindrance !== null) {
      isFull = false;
      work.warn({ code: 'SCOPE_NARROWED', message: `scope=full ${hindrance}, so this run has scope=minimal` });
    }
    if (!isFull) closeMinimally(work, recipe);
  };
  scenes.margins = { setup: recipe.slackMargin ?? 0, hold: recipe.holdMargin ?? 0 };
  scenes.refreshCrpr();
  while (!scenes.areAllBinding)
    if (keepIf(work, search, () => work.control.isTimeUp || !scenes.takeInViolated())) return;
  search();
}

/** Null if it has run; else why it cannot. */
function tryFull(work: Workspace, recipe: Recipe): string | null {
  const { rules, budget, ledger } = work;
  if (work.netlist.netNames.some((_, net) => rules.reasonToSkip(net) === 'extracted')) return 'needs a placement';
  const { changes } = budget.limits;
  if (changes === Infinity) {
    closeTiming(work, recipe);
    return null;
  }
  // Its relaxation cannot count changes, so it runs freely, and its result stands only if that is small enough.
  budget.limits.changes = Infinity;
  const fits = (): boolean => {
    budget.limits.changes = changes;
    return ledger.cells.size <= changes;
  };
  return keepIf(work, () => closeTiming(work, recipe), fits) ? null : `would change more than ${changes} cells`;
}

/** Takes a search's changes back unless they pass `isKept`, also where time runs out in it. */
function keepIf(work: Workspace, search: () => void, isKept: () => boolean): boolean {
  const { obliged } = work;
  let timeUp = null as OutOfTime | null;
  const stands = work.editor.trial(() => {
    try {
      search();
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      timeUp = error;
    }
    return isKept();
  });
  if (!stands) work.obliged = obliged;
  if (timeUp) throw timeUp;
  return stands;
}
