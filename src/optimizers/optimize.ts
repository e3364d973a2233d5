import type { Design } from '../design/design.js';
import type { Warning } from '../design/diagnostics.js';
import type { Edits } from '../design/edits.js';
import type { Plan } from '../design/plan.js';
import { summarizeChanges, type ChangeSummary } from '../evaluation/changeSummary.js';
import type { AddedBuffer, Evaluation } from '../evaluation/evaluate.js';
import { meetsTiming } from '../evaluation/failedChecks.js';
import { knownOrMeasured } from '../evaluation/measure.js';
import type { AllMetrics, Metrics } from '../evaluation/metrics.js';
import type { Unfixed } from '../evaluation/unfixed.js';
import { carryOver, type EarlierSolution } from './carryOver/carryOver.js';
import type { Reuse } from './carryOver/reuse.js';
import { startFrom } from './carryOver/startFrom.js';
import type { CommonValues } from './commonParameters.js';
import { guardedResult } from './guard/guardedResult.js';
import { worstScene } from './guard/regressions.js';
import { narrowToGoal } from './narrowToGoal.js';
import type { Detail, Outcome, StopReason } from './optimizer.js';
import { resolveParameters } from './parameters.js';
import { findOptimizer } from './registry.js';
import { OutOfTime, RunControl, type RunHooks } from './runControl.js';
import type { TradeOffCurve } from './tradeOffCurve.js';
import { listUnfixed } from './unfixed/listUnfixed.js';
import { warnOfSetup } from './warnOfSetup.js';
import { Workspace } from './workspace.js';

export interface OptimizeRequest {
  algorithm: string;
  /** Typed values, or text as on the command line. */
  parameters?: Record<string, unknown>;
  /** Starts from this solution's changes, as far as they still fit. */
  from?: EarlierSolution;
  /** The design's own metrics, where they are known already. */
  before?: Metrics;
}

export interface Report {
  algorithm: string;
  /** Of optimizing alone. */
  seconds: number;
  stopReason: StopReason;
  before: AllMetrics;
  after: AllMetrics;
  buffers: AddedBuffer[];
  changes: ChangeSummary;
  /** By check, and then worst first. */
  unfixed: Unfixed[];
  warnings: Warning[];
}

export interface OptimizeResult {
  report: Report;
  edits: Edits;
  evaluation: Evaluation;
  /** Nets that keep the buffering of the earlier solution. */
  reusedNets: number;
  /** Null for a run that had no earlier solution. */
  reuse: Reuse | null;
  curve: TradeOffCurve | null;
  details: Detail[];
  plan: Plan | null;
}

/** Runs an optimizer on a copy of the design, and has the evaluator judge what it proposes. */
export function optimize(design: Design, request: OptimizeRequest, hooks: RunHooks = {}): OptimizeResult {
  if (!request.from) return optimizeOnce(design, request, hooks, 0);
  return startFrom(design, request.from, hooks, (from, ...rest) => optimizeOnce(design, { ...request, from }, ...rest));
}

function optimizeOnce(design: Design, request: OptimizeRequest, hooks: RunHooks, spentSeconds: number): OptimizeResult {
  const optimizer = findOptimizer(request.algorithm);
  const values = resolveParameters(optimizer.parameters, request.parameters ?? {});
  const common = values as CommonValues;
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const before = knownOrMeasured(design, request.before);

  const control = new RunControl(common.timeLimit, hooks, spentSeconds);

  const { worstSlack, totalNegativeSlack } = before;
  control.announce({ phase: 'starting', fraction: 0, worstSlack, totalNegativeSlack, bufferCount: 0 });
  const work = new Workspace(design, common, control, warn, before.scenes[worstScene(before.scenes)].name);
  warnOfSetup(work, common.nets, optimizer.name);
  let outcome: Outcome = {};
  let stopReason: StopReason | null = null;
  let countReused: ReturnType<typeof carryOver> | undefined;
  try {
    if (narrowToGoal(work, before, values)) {
      if (request.from) countReused = carryOver(work, request.from);
      outcome = optimizer.run(work, values);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    stopReason = 'timeLimit';
  }
  const proposal = work.edits();
  const { seconds } = control;

  work.report('evaluating', 1);
  const { edits, evaluation, isWhole } = guardedResult(work, proposal, before);
  const { metrics: after, buffers } = evaluation;
  stopReason ??= meetsTiming(after) ? 'timingMet' : (work.budget.reached ?? 'finished');
  const changes = summarizeChanges(design, evaluation.design);
  const unfixed = listUnfixed(work, evaluation, stopReason);
  const reuse = countReused?.(evaluation.design.netlist) ?? null;
  return {
    report: { algorithm: optimizer.name, seconds, stopReason, before, after, buffers, changes, unfixed, warnings },
    edits,
    evaluation,
    reusedNets: reuse?.keptNets ?? 0,
    reuse,
    curve: outcome.curve ? { ...outcome.curve, chosen: isWhole ? outcome.curve.chosen : null } : null,
    details: outcome.details ?? [],
    plan: outcome.plan ?? null,
  };
}
