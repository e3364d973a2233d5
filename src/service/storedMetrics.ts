import {
  METRIC_NAMES,
  metricsOf,
  type AllMetrics,
  type MetricName,
  type Metrics,
  type SceneMetrics,
} from '../evaluation/metrics.js';
import type { Connection } from '../store/database.js';
import type { Prisma } from '../store/generated/client.js';
import { fromJson } from '../store/jsonColumn.js';
import type { RevisionRow } from '../store/rows.js';
import { groupBy } from '../util/groupBy.js';

/** The row of a revision or a solution. */
export type MeasuredRow = { id: string } & (Pick<RevisionRow, 'metrics'> | Metrics);

export function metricsOfRow(row: MeasuredRow): Metrics {
  return metricsOf('metrics' in row ? fromJson<Partial<Metrics>>(row.metrics) : row);
}

/** Of a revision, both are its figures as it stands. */
export type SceneFigures = Record<'before' | 'after', SceneMetrics[]>;

/** By the id of a revision or a solution, with the scenes in their order. */
export async function loadSceneMetrics({ sql }: Connection, ids: string[]): Promise<Map<string, SceneFigures>> {
  const { rows } = await sql.query<{ id: string; name: string } & Record<keyof SceneFigures, Partial<Metrics>>>(
    `SELECT "revisionId" AS id, position, name, metrics AS before, metrics AS after FROM "Scene" WHERE "revisionId" = ANY($1)
     UNION ALL SELECT "solutionId", position, name, before, metrics FROM "SolutionScene" WHERE "solutionId" = ANY($1)
     ORDER BY position`,
    [ids],
  );
  const byId = groupBy(rows, ({ id }) => id);
  const figures = (id: string, state: keyof SceneFigures): SceneMetrics[] =>
    (byId.get(id) ?? []).map((row) => ({ name: row.name, ...metricsOf(row[state]) }));
  return new Map(ids.map((id) => [id, { before: figures(id, 'before'), after: figures(id, 'after') }]));
}

export async function allMetricsOf(connection: Connection, row: MeasuredRow): Promise<AllMetrics> {
  return { ...metricsOfRow(row), scenes: (await loadSceneMetrics(connection, [row.id])).get(row.id)!.after };
}

/** Those that a column lacks, because an earlier release stored it. */
export function missingMetrics(column: Prisma.JsonValue): MetricName[] {
  return METRIC_NAMES.filter((name) => !(name in fromJson<object>(column)));
}

/** A revision's, unless some are missing. */
export async function wholeMetrics(connection: Connection, revision: RevisionRow): Promise<AllMetrics | undefined> {
  return missingMetrics(revision.metrics).length === 0 ? allMetricsOf(connection, revision) : undefined;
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
