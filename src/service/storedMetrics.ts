import { METRIC_NAMES, metricsOf, type Metrics } from '../evaluation/metrics.js';
import type { Connection } from '../store/database.js';
import type { Prisma } from '../store/generated/client.js';
import { fromJson } from '../store/jsonColumn.js';
import type { RevisionRow } from '../store/rows.js';

export function metricsOfRow(row: Pick<RevisionRow, 'metrics'> | Metrics): Metrics {
  return metricsOf('metrics' in row ? fromJson<Partial<Metrics>>(row.metrics) : row);
}

/** Null where an earlier release stored them, which knew fewer. */
export function wholeMetrics(column: Prisma.JsonValue): Metrics | null {
  const metrics = fromJson<Metrics>(column);
  return METRIC_NAMES.every((name) => name in metrics) ? metrics : null;
}

/** The revisions and solutions that lack a metric, newest first. A solution's `before` tells what its release knew. */
export async function idsLackingMetrics({ sql }: Connection): Promise<string[]> {
  const { rows } = await sql.query<{ id: string }>(
    `SELECT id, "createdAt" FROM "Revision" WHERE NOT metrics ?& $1
     UNION ALL SELECT id, "createdAt" FROM "Solution" WHERE NOT before ?& $1
     ORDER BY "createdAt" DESC`,
    [METRIC_NAMES],
  );
  return rows.map(({ id }) => id);
}
