import type { AllMetrics } from '../evaluation/metrics.js';
import type { Progress } from '../optimizers/runControl.js';
import { recordActivity, WAKE_CHANNEL } from './activity.js';
import type { Connection, Transaction } from './database.js';
import type { RunEventRow, RunStatusName } from './rows.js';

export type EventDraft = Pick<RunEventRow, 'status' | 'phase'> &
  Partial<Pick<RunEventRow, 'fraction' | 'worstSlack' | 'totalNegativeSlack' | 'bufferCount'>> &
  Pick<Progress, 'scenes'>;

export const ACTIVE: RunStatusName[] = ['QUEUED', 'RUNNING'];

/**
 * Moves a run to the event's status, and stores and announces the event, in one statement. False if the run has
 * ended, or if `attempt` is given and is no longer the one that runs: this fences a stale worker.
 */
export async function appendEvent(
  { sql }: Connection,
  runId: string,
  attempt: number | null,
  event: EventDraft,
): Promise<boolean> {
  const { rowCount } = await sql.query(
    `WITH run AS (
       UPDATE "Run" SET "lastSequence" = "lastSequence" + 1, status = $3::"RunStatus", "heartbeatAt" = clock_timestamp(),
         "finishedAt" = CASE WHEN $3::"RunStatus" NOT IN ('QUEUED', 'RUNNING') THEN clock_timestamp() END
       WHERE id = $1 AND CASE WHEN $2::int IS NULL THEN status IN ('QUEUED', 'RUNNING') ELSE status = 'RUNNING' AND attempt = $2 END
       RETURNING id, "lastSequence", attempt)
     INSERT INTO "RunEvent" ("runId", sequence, status, attempt, phase, fraction, "worstSlack", "totalNegativeSlack", "bufferCount", scenes)
     SELECT id, "lastSequence", $3::"RunStatus", attempt, $4, $5, $6, $7, $8, $9 FROM run RETURNING pg_notify('${WAKE_CHANNEL}', "runId")`,
    [
      runId,
      attempt,
      event.status,
      event.phase,
      event.fraction ?? 0,
      event.worstSlack,
      event.totalNegativeSlack,
      event.bufferCount,
      JSON.stringify(event.scenes ?? []),
    ],
  );
  return rowCount === 1;
}

export function successEvent(metrics: AllMetrics, phase = 'done'): EventDraft {
  const { worstSlack, totalNegativeSlack, bufferCount } = metrics;
  const scenes = metrics.scenes.map((scene) => ({
    name: scene.name,
    worstSlack: scene.worstSlack,
    totalNegativeSlack: scene.totalNegativeSlack,
    worstHoldSlack: scene.worstHoldSlack,
  }));
  return { status: 'SUCCEEDED', phase, fraction: 1, worstSlack, totalNegativeSlack, bufferCount, scenes };
}

/** False if the attempt is stale. */
export async function failRun(
  transaction: Transaction,
  runId: string,
  attempt: number,
  errorCode: string,
  errorMessage: string,
): Promise<boolean> {
  if (!(await appendEvent(transaction, runId, attempt, { status: 'FAILED', phase: 'failed' }))) return false;
  const { circuit, authorId, algorithm } = await transaction.prisma.run.update({
    where: { id: runId },
    data: { errorCode, errorMessage },
    include: { circuit: true },
  });
  const actor = { authorId, teamId: circuit.teamId, circuitId: circuit.id };
  await recordActivity(transaction, actor, 'RUN', runId, `had a run of ${algorithm} fail`);
  return true;
}
