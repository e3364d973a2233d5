import type { Warning } from '../../design/diagnostics.js';
import { noEdits, type Edits } from '../../design/edits.js';
import { namedForModules } from '../../design/hierarchyHomes.js';
import { evaluate, type Evaluation } from '../../evaluation/evaluate.js';
import type { AllMetrics } from '../../evaluation/metrics.js';
import type { Workspace } from '../workspace.js';
import { keepHarmless } from './keepHarmless.js';
import { describeRegressions, fromTo, isTrade, regressions, type FiguresByScene } from './regressions.js';

export interface GuardedResult {
  edits: Edits;
  evaluation: Evaluation;
  /** False if some of the method's changes were withdrawn. */
  isWhole: boolean;
}

/**
 * Has the evaluator judge a workspace's edits, and holds every optimizer to one rule: no worse total slack and no more
 * violations of any kind than the input has in any scene, unless that buys a better worst slack, which a warning then says.
 */
export function guardedResult(work: Workspace, edits: Edits, given: AllMetrics): GuardedResult {
  const before = given.scenes;
  const { input, obliged, warn } = work;
  const judge = (flat: Edits): { edits: Edits; evaluation: Evaluation; warnings: Warning[] } => {
    const warnings: Warning[] = [];
    const chosen = namedForModules(input, flat);
    return { edits: chosen, evaluation: evaluate(input, chosen, (warning) => warnings.push(warning)), warnings };
  };
  let result = judge(edits);
  const proposed = result.evaluation.metrics.scenes;
  const isRefused = (figures: FiguresByScene): boolean =>
    regressions(before, figures).length > 0 && !isTrade(before, figures);
  const harmless = isRefused(proposed) ? keepHarmless(work, before, proposed) : null;
  if (harmless) {
    result = judge(harmless.edits);
    // The parts were chosen by an incremental timer, and the evaluator has the last word.
    const isStillRefused = !obliged && isRefused(result.evaluation.metrics.scenes);
    if (isStillRefused) result = judge(noEdits());
    const message =
      `The method's changes took ${describeRegressions(before, proposed)} for no better worst slack, so ` +
      `${isStillRefused ? 0 : harmless.kept} of ${harmless.proposed} are kept. Its own figures, curve and plan describe them all`;
    warn({ code: 'CHANGES_WITHDRAWN', message });
  }
  result.warnings.forEach(warn);

  const { scenes: after, worstSlack } = result.evaluation.metrics;
  const losses = describeRegressions(before, after);
  if (losses && isTrade(before, after)) {
    const message = `Raising the worst slack ${fromTo(given.worstSlack, worstSlack)} took ${losses}`;
    warn({ code: 'TRADED_FOR_WORST_SLACK', message });
  } else if (losses && obliged) {
    warn({ code: 'WORSE_THAN_INPUT', message: `The result takes ${losses}, because ${obliged.reason}` });
  }
  return { edits: result.edits, evaluation: result.evaluation, isWhole: !harmless };
}
