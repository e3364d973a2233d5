import type { MessagePort } from 'node:worker_threads';
import { InputError } from '../../design/diagnostics.js';
import { optimize, type OptimizeResult } from '../../optimizers/optimize.js';
import type { Progress } from '../../optimizers/runControl.js';
import { recordActivity } from '../../store/activity.js';
import { Database } from '../../store/database.js';
import { newId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import { loadEdits, loadEndpoints } from '../../store/packing/loadPacked.js';
import { appendEvent, failRun, successEvent } from '../../store/runEvents.js';
import { prepareSolution } from '../../store/solutions/saveSolution.js';
import { wholeMetrics } from '../storedMetrics.js';
import { loadDesign } from '../designs/loadDesign.js';
import { briefTransaction } from '../transactions.js';
import { requestHashOf } from './requestHash.js';

export interface RunAttempt {
  id: string;
  attempt: number;
  /** Takes each `Progress`. */
  port: MessagePort;
}

/** Thrown to roll a stale attempt's solution back. */
class Fenced extends Error {}

/** Optimizes, and stores the solution or the failure. An error that escapes is the database's, and worth another try. */
export async function executeRun(database: Database, { id, attempt, port }: RunAttempt): Promise<void> {
  const run = await database.prisma.run.findUnique({
    where: { id },
    include: { circuit: true, revision: true, fromSolution: true },
  });
  if (!run) return;
  const { circuitId, revisionId, authorId, algorithm, fromSolution } = run;
  const design = await loadDesign(database, revisionId);
  const from = fromSolution && {
    design: fromSolution.revisionId === revisionId ? design : await loadDesign(database, fromSolution.revisionId),
    edits: await loadEdits(database, fromSolution.id),
    endpoints: await loadEndpoints(database, fromSolution.id),
  };

  let peakMemoryBytes = 0;
  const onProgress = (progress: Progress): void => {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    peakMemoryBytes = Math.max(peakMemoryBytes, heapUsed + arrayBuffers);
    port.postMessage(progress);
  };
  const parameters = fromJson<Record<string, unknown>>(run.parameters);
  const before = await wholeMetrics(database, run.revision);
  let result: OptimizeResult;
  try {
    result = optimize(design, { algorithm, parameters, from: from ?? undefined, before }, { onProgress });
  } catch (error) {
    const [code, message] =
      error instanceof InputError
        ? [error.code, error.message]
        : ['OPTIMIZER_FAILED', `${algorithm} failed: ${(error as Error).message}`];
    await briefTransaction(database, (transaction) => failRun(transaction, id, attempt, code, message));
    return;
  }

  const solutionId = newId('solution');
  const save = prepareSolution(
    { id: solutionId, circuitId, revisionId, authorId, adoptedFromId: null, parameters },
    design,
    result,
  );
  await briefTransaction(database, async (transaction) => {
    await save(transaction);
    if (!(await appendEvent(transaction, id, attempt, successEvent(result.report.after)))) throw new Fenced();
    // The process that queued the run may have had another engine than this one.
    const requestHash = requestHashOf(run.revision, run);
    await transaction.prisma.run.update({ where: { id }, data: { solutionId, peakMemoryBytes, requestHash } });
    const actor = { teamId: run.circuit.teamId, circuitId, authorId };
    await recordActivity(transaction, actor, 'SOLUTION', solutionId, `got a solution from ${algorithm}`);
  }).catch((error: unknown) => {
    if (!(error instanceof Fenced)) throw error;
  });
}
