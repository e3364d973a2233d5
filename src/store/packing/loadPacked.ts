import { InputError } from '../../design/diagnostics.js';
import type { Edits } from '../../design/edits.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';
import type { Unfixed } from '../../evaluation/unfixed.js';
import type { Connection } from '../database.js';
import { kindOfId } from '../ids.js';
import { unpackValue } from './packedValue.js';

/** One packed column of one row; null where the column is. */
export async function loadPacked<T>(
  { sql }: Connection,
  table: 'BufferLibrary' | 'Revision' | 'Solution',
  column: 'packed' | 'endpoints' | 'edits' | 'unfixed' | 'packedCurve' | 'packedPlan',
  id: string,
): Promise<T> {
  const { rows } = await sql.query<{ packed: Buffer | null }>(
    `SELECT "${column}" AS packed FROM "${table}" WHERE id = $1`,
    [id],
  );
  if (rows.length === 0) throw new InputError('NOT_FOUND', `${id} was deleted`);
  return rows[0].packed === null ? (null as T) : unpackValue<T>(rows[0].packed);
}

export function loadEdits(connection: Connection, solutionId: string): Promise<Edits> {
  return loadPacked(connection, 'Solution', 'edits', solutionId);
}

/** Null for a solution of 0.1.0. */
export function loadUnfixed(connection: Connection, solutionId: string): Promise<Unfixed[] | null> {
  return loadPacked(connection, 'Solution', 'unfixed', solutionId);
}

/** Of a revision or a solution, worst first. */
export function loadEndpoints(connection: Connection, id: string): Promise<EndpointSlack[]> {
  return loadPacked(connection, kindOfId(id) === 'solution' ? 'Solution' : 'Revision', 'endpoints', id);
}
