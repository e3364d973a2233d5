import type { Warning } from '../../design/diagnostics.js';
import { evaluate } from '../../evaluation/evaluate.js';
import { meetsTiming } from '../../evaluation/failedChecks.js';
import type { Report } from '../../optimizers/optimize.js';
import { editsOfPoint, type TradeOffCurve } from '../../optimizers/tradeOffCurve.js';
import { recordActivity } from '../../store/activity.js';
import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { stakeClaim, type Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import { loadPacked } from '../../store/packing/loadPacked.js';
import { prepareSolution } from '../../store/solutions/saveSolution.js';
import { loadDesign } from '../designs/loadDesign.js';

export interface AdoptRequest {
  solutionId: string;
  index: number;
  teamId: string;
  authorId: string;
  claim: Claim | null;
}

/** Makes a solution of one point of another's trade-off curve, judged by the evaluator, and returns its id. */
export async function adoptPoint(
  database: Database,
  { solutionId, index, teamId, authorId, claim }: AdoptRequest,
): Promise<string> {
  const source = await database.prisma.solution.findUniqueOrThrow({ where: { id: solutionId } });
  const curve = await loadPacked<TradeOffCurve | null>(database, 'Solution', 'packedCurve', solutionId);
  if (!curve?.points[index])
    throw new FieldError('NOT_FOUND', `The solution's curve has ${curve?.points.length ?? 0} points, counted from 0`, [
      'index',
    ]);
  const design = await loadDesign(database, source.revisionId);
  const edits = editsOfPoint(design, curve, index);
  const warnings: Warning[] = [];
  const evaluation = evaluate(design, edits, (warning) => warnings.push(warning));
  const { metrics: after, buffers } = evaluation;
  const stopReason = meetsTiming(after) ? 'timingMet' : 'finished';
  const report: Report = {
    algorithm: source.algorithm,
    seconds: 0,
    stopReason,
    before: fromJson(source.before),
    after,
    buffers,
    warnings,
  };
  const { circuitId, revisionId } = source;
  const origin = {
    id: newId('solution'),
    circuitId,
    revisionId,
    authorId,
    adoptedFromId: solutionId,
    parameters: fromJson<object>(source.parameters),
  };
  const save = prepareSolution(origin, design, {
    report,
    edits,
    evaluation,
    reusedNets: 0,
    curve: { ...curve, chosen: index },
    details: [],
    plan: null,
  });
  return database.transaction(async (transaction) => {
    const earlier = await stakeClaim(transaction, claim, origin.id);
    if (earlier) return earlier;
    await save(transaction);
    await recordActivity(transaction, {
      teamId,
      authorId,
      circuitId,
      kind: 'SOLUTION',
      subjectId: origin.id,
      summary: `adopted a point of a ${source.algorithm} curve`,
    });
    return origin.id;
  });
}
