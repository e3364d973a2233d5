// A job in graphile-worker's queue stands for any one run. Which run it takes is decided when a worker is
// free, so that teams share the workers fairly.

import { Database, type Connection, type Transaction } from '../../store/database.js';
import type { RunRow } from '../../store/rows.js';
import { appendEvent, failRun } from '../../store/runEvents.js';
import { briefTransaction } from '../transactions.js';

export const RUN_TASK = 'run';

/** A running attempt is alive while its worker writes a heartbeat this often, and lost after this much silence. */
export const HEARTBEAT = { everyMs: 2000, lostAfterSeconds: 8 } as const;
export const MOST_LOST_ATTEMPTS = 3;

const CLAIM_LOCK = 0x51ac1a1;

export async function addJobs({ sql }: Connection, count: number): Promise<void> {
  await sql.query('SELECT graphile_worker.add_job($1) FROM generate_series(1, $2::int)', [RUN_TASK, count]);
}

/** First the team with the fewest runs going, then the one served longest ago; within it, single runs before sweeps. */
export function claimRun(database: Database): Promise<{ id: string; attempt: number } | null> {
  return briefTransaction(database, async (transaction) => {
    await transaction.sql.query('SELECT pg_advisory_xact_lock($1)', [CLAIM_LOCK]);
    const { rows } = await transaction.sql.query<{ id: string; attempt: number }>(`
      WITH recent AS (
        SELECT c."teamId", count(*) FILTER (WHERE status = 'RUNNING') AS running, max("startedAt") AS served
        FROM "Run" r JOIN "Circuit" c ON c.id = r."circuitId"
        WHERE status = 'RUNNING' OR "startedAt" > now() - interval '10 minutes' GROUP BY 1)
      UPDATE "Run" SET attempt = attempt + 1, "startedAt" = clock_timestamp() WHERE id = (
        SELECT r.id FROM "Run" r JOIN "Circuit" c ON c.id = r."circuitId" LEFT JOIN recent USING ("teamId")
        WHERE status = 'QUEUED'
        ORDER BY coalesce(running, 0), served NULLS FIRST, "sweepId" IS NOT NULL, r."createdAt", r.id
        LIMIT 1 FOR NO KEY UPDATE OF r SKIP LOCKED)
      RETURNING id, attempt`);
    if (rows.length > 0) await appendEvent(transaction, rows[0].id, null, { status: 'RUNNING', phase: 'loading' });
    return rows.at(0) ?? null;
  });
}

/** False once the run is cancelled, deleted or given to another worker. */
export async function beat({ sql }: Connection, runId: string, attempt: number): Promise<boolean> {
  const { rowCount } = await sql.query(
    `UPDATE "Run" SET "heartbeatAt" = clock_timestamp() WHERE id = $1 AND attempt = $2 AND status = 'RUNNING'`,
    [runId, attempt],
  );
  return rowCount === 1;
}

export async function requeue(transaction: Transaction, runId: string, attempt: number, phase: string): Promise<void> {
  if (await appendEvent(transaction, runId, attempt, { status: 'QUEUED', phase })) await addJobs(transaction, 1);
}

/** Queues the runs of silent workers again, and replaces jobs that died with a worker. Returns the runs. */
export function recoverRuns(database: Database): Promise<string[]> {
  return briefTransaction(database, async (transaction) => {
    // No worker could write while Postgres was down, so silence counts from its start.
    const { rows } = await transaction.sql.query<RunRow>(
      `UPDATE "Run" SET "lostAttempts" = "lostAttempts" + 1 WHERE id IN (
         SELECT id FROM "Run" WHERE status = 'RUNNING' AND greatest("heartbeatAt", pg_postmaster_start_time()) < now() - make_interval(secs => $1)
         LIMIT 20 FOR NO KEY UPDATE SKIP LOCKED)
       RETURNING id, attempt, "lostAttempts"`,
      [HEARTBEAT.lostAfterSeconds],
    );
    for (const { id, attempt, lostAttempts } of rows) {
      const cause = `Its worker died or froze ${lostAttempts} times; the run may need more memory than the machine has`;
      if (lostAttempts < MOST_LOST_ATTEMPTS) await requeue(transaction, id, attempt, 'its worker was lost');
      else await failRun(transaction, id, attempt, 'WORKER_LOST', cause);
    }
    const { rows: shortfall } = await transaction.sql.query<{ missing: number }>(
      `SELECT ((SELECT count(*) FROM "Run" WHERE status = 'QUEUED') - (SELECT count(*) FROM graphile_worker.jobs WHERE locked_at IS NULL AND run_at <= now()))::int AS missing`,
    );
    const [{ missing }] = shortfall;
    if (missing > 0) await addJobs(transaction, missing);
    return rows.map(({ id }) => id);
  });
}
