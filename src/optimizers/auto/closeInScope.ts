import { hasPropagatedClock } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import { OutOfTime } from '../runControl.js';
import type { Workspace } from '../workspace.js';
import { closeTiming, type Recipe } from './closeTiming.js';
import { closeMinimally } from './minimal/closeMinimally.js';

export const SCOPES = ['minimal', 'full'] as const;

type Scope = (typeof SCOPES)[number];

/** Late in a flow every change costs a reroute. */
function defaultScope({ parasitics, verbatim, constraints }: Design): Scope {
  return parasitics.size > 0 || verbatim.wiring.size > 0 || hasPropagatedClock(constraints) ? 'minimal' : 'full';
}

/** Runs the search of a scope. Where `full` cannot be had, it says so and runs `minimal`. */
export function closeInScope(work: Workspace, scope: Scope | null, recipe: Recipe): void {
  if ((scope ?? defaultScope(work.original)) === 'full') {
    const hindrance = tryFull(work, recipe);
    if (hindrance === null) return;
    work.warn({ code: 'SCOPE_NARROWED', message: `scope=full ${hindrance}, so this run has scope=minimal` });
  }
  closeMinimally(work, recipe);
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
