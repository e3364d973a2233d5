// A transaction only writes. Whatever parses, times or optimizes is done before it opens.

import { recordActivity, type Actor } from '../store/activity.js';
import { Database, type Transaction } from '../store/database.js';
import { stakeClaim, type Claim } from '../store/idempotency.js';
import type { ActivityRow } from '../store/rows.js';

export type CircuitActor = Required<Actor>;

/** Creates the thing `id`, and returns that id; or the id of what the same request has created before. */
export function createOnce(
  database: Database,
  claim: Claim | null,
  id: string,
  create: (transaction: Transaction, id: string) => Promise<unknown>,
): Promise<string> {
  return database.transaction(
    async (transaction) => (await stakeClaim(transaction, claim, id)) ?? create(transaction, id).then(() => id),
  );
}

/** Makes a change, and tells the team of it in the same transaction. */
export function announce<T>(
  database: Database,
  actor: Actor,
  kind: ActivityRow['kind'],
  subjectId: string,
  summary: string,
  change: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return database.transaction(async (transaction) => {
    const result = await change(transaction);
    await recordActivity(transaction, actor, kind, subjectId, summary);
    return result;
  });
}

/** A frozen process must not hold a run's row for ever, so Postgres ends such a transaction when it falls silent. */
export function briefTransaction<T>(database: Database, work: (transaction: Transaction) => Promise<T>): Promise<T> {
  return database.transaction(async (transaction) => {
    await transaction.sql.query("SET LOCAL idle_in_transaction_session_timeout = '8s'");
    return work(transaction);
  });
}
