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

/** Not the parts of power: the `power` that was stored without them is of another model, and they would not add up to it. */
const MEASURED_LATER = METRIC_NAMES.filter((name) => name !== 'dynamicPower' && name !== 'leakagePower');

/** Whether its power is that of release 0.1.0, which took one activity for all nets. */
export function hasUniformActivity({ power, dynamicPower }: Metrics): boolean {
  return power !== null && dynamicPower === null;
}

/** Those that a column lacks, because an earlier release stored it, and that a worker is to add. */
export function missingMetrics(column: Prisma.JsonValue): MetricName[] {
  return MEASURED_LATER.filter((name) => !(name in fromJson<object>(column)));
}

/** A revision's, unless some are missing. */
export async function wholeMetrics(connection: Connection, revision: RevisionRow): Promise<AllMetrics | undefined> {
  const isWhole = METRIC_NAMES.every((name) => name in fromJson<object>(revision.metrics));
  return isWhole ? allMetricsOf(connection, revision) : undefined;
}

/** The revisions and solutions that lack a metric, newest first. A solution's `before` tells what its release knew. */
export async function idsLackingMetrics({ sql }: Connection): Promise<string[]> {
  const { rows } = await sql.query<{ id: string }>(
    `SELECT id, "createdAt" FROM "Revision" WHERE NOT metrics ?& $1
     UNION ALL SELECT id, "createdAt" FROM "Solution" WHERE NOT before ?& $1
     ORDER BY "createdAt" DESC`,
    [MEASURED_LATER],
  );
  return rows.map(({ id }) => id);
}
