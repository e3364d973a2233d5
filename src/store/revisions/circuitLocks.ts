import type { Database, Transaction } from '../database.js';
import { newId } from '../ids.js';
import { connectTo } from '../migrate.js';
import type { CircuitRow } from '../rows.js';

interface NamedCircuit {
  teamId: string;
  circuitName: string;
}

const TURN = 'hashtextextended($1 || $2, 0)';

/** It creates a circuit that is missing. Runs on the circuit do not wait, because this lock lets foreign keys be checked. */
export async function lockCircuit({ sql }: Transaction, { teamId, circuitName }: NamedCircuit): Promise<CircuitRow> {
  const { rows } = await sql.query<CircuitRow>(
    `INSERT INTO "Circuit" (id, "teamId", name) VALUES ($1, $2, $3)
     ON CONFLICT ("teamId", name) DO UPDATE SET "archivedAt" = "Circuit"."archivedAt" RETURNING *`,
    [newId('circuit'), teamId, circuitName],
  );
  return rows[0];
}

/** Holds other writers of revisions off, and nobody else. It takes no transaction, and ends with its connection. */
export async function inTurn<T>({ url }: Database, circuit: NamedCircuit, work: () => Promise<T>): Promise<T> {
  const client = (await connectTo(url)).on('error', () => {});
  try {
    await client.query(`SELECT pg_advisory_lock(${TURN})`, [circuit.teamId, circuit.circuitName]);
    return await work();
  } finally {
    await client.end();
  }
}

/** Whether some writer is `inTurn`, or waits for it. */
export async function isTurnTaken({ sql }: Transaction, { teamId, circuitName }: NamedCircuit): Promise<boolean> {
  const text = `SELECT WHERE pg_try_advisory_xact_lock_shared(${TURN})`;
  return (await sql.query(text, [teamId, circuitName])).rowCount === 0;
}
