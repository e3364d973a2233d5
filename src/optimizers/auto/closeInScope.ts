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
 * Runs the search of a scope on the binding scenes, and again if one of the others turns out to bind. Where `full`
 * cannot be had, it says so and runs `minimal`.
 */
export function closeInScope(work: Workspace, scope: Scope | null, recipe: Recipe): void {
  let isFull = (scope ?? defaultScope(work.original)) === 'full';
  work.scenes.refreshCrpr();
  do {
    const hindrance = isFull ? tryFull(work, recipe) : null;
    if (hindrance !== null) {
      isFull = false;
      work.warn({ code: 'SCOPE_NARROWED', message: `scope=full ${hindrance}, so this run has scope=minimal` });
    }
    if (!isFull) closeMinimally(work, recipe);
  } while (work.scenes.takeInViolated());
}

/** Null if it has run; else why it cannot. */
function tryFull(work: Workspace, recipe: Recipe): string | null {
  const { rules, budget, editor, ledger, obliged } = work;
  if (work.netlist.netNames.some((_, net) => rules.reasonToSkip(net) === 'extracted')) return 'needs a placement';
  const { changes } = budget.limits;
  if (changes === Infinity) {
    closeTiming(work, recipe);
    return null;
  }
  // Its relaxation cannot count changes, so it runs freely, and its result stands only if that is small enough.
  let timeUp = null as OutOfTime | null;
  budget.limits.changes = Infinity;
  const fits = editor.trial(() => {
    try {
      closeTiming(work, recipe);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      timeUp = error;
    }
    return ledger.cells.size <= changes;
  });
  budget.limits.changes = changes;
  if (!fits) work.obliged = obliged;
  if (timeUp) throw timeUp;
  return fits ? null : `would change more than ${changes} cells`;
}
