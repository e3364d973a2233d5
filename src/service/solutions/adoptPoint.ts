import type { Warning } from '../../design/diagnostics.js';
import { summarizeChanges } from '../../evaluation/changeSummary.js';
import { evaluate } from '../../evaluation/evaluate.js';
import { meetsTiming } from '../../evaluation/failedChecks.js';
import { knownOrMeasured } from '../../evaluation/measure.js';
import type { Report } from '../../optimizers/optimize.js';
import { RunControl } from '../../optimizers/runControl.js';
import { editsOfPoint, type TradeOffCurve } from '../../optimizers/tradeOffCurve.js';
import { listUnfixed } from '../../optimizers/unfixed/listUnfixed.js';
import { Workspace } from '../../optimizers/workspace.js';
import { recordActivity } from '../../store/activity.js';
import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import type { Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import { loadPacked } from '../../store/packing/loadPacked.js';
import { prepareSolution } from '../../store/solutions/saveSolution.js';
import { wholeMetrics } from '../storedMetrics.js';
import { loadDesign } from '../designs/loadDesign.js';
import { createOnce, type CircuitActor } from '../transactions.js';

/** Makes a solution of one point of another's trade-off curve, judged by the evaluator, and returns its id. */
export async function adoptPoint(
  database: Database,
  { actor, solutionId, index, claim }: { actor: CircuitActor; solutionId: string; index: number; claim: Claim | null },
): Promise<string> {
  const source = await database.prisma.solution.findUniqueOrThrow({
    where: { id: solutionId },
    include: { revision: true },
  });
  const { algorithm, circuitId, revisionId } = source;
  const curve = await loadPacked<TradeOffCurve | null>(database, 'Solution', 'packedCurve', solutionId);
  if (!curve?.points[index]) {
    const cause = `The solution's curve has ${curve?.points.length ?? 0} points, counted from 0`;
    throw new FieldError('NOT_FOUND', cause, ['index']);
  }
  const design = await loadDesign(database, revisionId);
  const edits = editsOfPoint(design, curve, index);
  const warnings: Warning[] = [];
  const evaluation = evaluate(design, edits, (warning) => warnings.push(warning));
  const { metrics: after, buffers } = evaluation;
  const stopReason = meetsTiming(after) ? 'timingMet' : 'finished';
  const work = new Workspace(design, fromJson(source.parameters), new RunControl(), () => {});
  const report: Report = {
    algorithm,
    seconds: 0,
    stopReason,
    before: knownOrMeasured(design, await wholeMetrics(database, source.revision)),
    after,
    buffers,
    changes: summarizeChanges(design, evaluation.design),
    unfixed: listUnfixed(work, evaluation, stopReason),
    warnings,
  };
  const [id, parameters] = [newId('solution'), fromJson<object>(source.parameters)];
  const save = prepareSolution(
    { id, circuitId, revisionId, authorId: actor.authorId, adoptedFromId: solutionId, parameters },
    design,
    {
      report,
      edits,
      evaluation,
      reusedNets: 0,
      reuse: null,
      curve: { ...curve, chosen: index },
      details: [],
      plan: null,
    },
  );
  return createOnce(database, claim, id, async (transaction) => {
    await save(transaction);
    await recordActivity(transaction, actor, 'SOLUTION', id, `adopted a point of a ${algorithm} curve`);
  });
}
