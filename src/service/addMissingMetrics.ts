import { replay } from '../evaluation/evaluate.js';
import { measure } from '../evaluation/measure.js';
import type { AllMetrics, MetricName, Metrics } from '../evaluation/metrics.js';
import { Database } from '../store/database.js';
import type { Prisma } from '../store/generated/client.js';
import { kindOfId } from '../store/ids.js';
import { fromJson } from '../store/jsonColumn.js';
import { loadEdits } from '../store/packing/loadPacked.js';
import { loadDesign } from './designs/loadDesign.js';
import { allMetricsOf, missingMetrics } from './storedMetrics.js';

/** Measures the metrics that came after the release that stored a revision or a solution. Its other figures stay. */
export async function addMissingMetrics(database: Database, { id }: { id: string }): Promise<void> {
  await (kindOfId(id) === 'revision' ? completeRevision : completeSolution)(database, id);
}

/** Gives all its metrics. */
async function completeRevision(database: Database, id: string): Promise<AllMetrics> {
  const revision = await database.prisma.revision.findUniqueOrThrow({ where: { id }, include: { scenes: true } });
  const missing = missingMetrics(revision.metrics);
  if (missing.length === 0) return allMetricsOf(database, revision);
  const { metrics } = measure(await loadDesign(database, id));
  const scenes = revision.scenes.map(({ position, ...scene }) => ({
    where: { position },
    data: { metrics: completed(scene.metrics, missing, metrics.scenes[position]) },
  }));
  const data = { metrics: completed(revision.metrics, missing, metrics), scenes: { updateMany: scenes } };
  return allMetricsOf(database, await database.prisma.revision.update({ where: { id }, data }));
}

async function completeSolution(database: Database, id: string): Promise<void> {
  const solution = await database.prisma.solution.findUniqueOrThrow({ where: { id }, include: { scenes: true } });
  const missing = missingMetrics(solution.before);
  if (missing.length === 0) return;
  const before = await completeRevision(database, solution.revisionId);
  const { metrics } = replay(await loadDesign(database, solution.revisionId), await loadEdits(database, id));
  const scenes = solution.scenes.map(({ position, ...scene }) => ({
    where: { position },
    data: {
      before: completed(scene.before, missing, before.scenes[position]),
      metrics: completed(scene.metrics, missing, metrics.scenes[position]),
    },
  }));
  const columns = completed({}, missing, metrics);
  const data = { ...columns, before: completed(solution.before, missing, before), scenes: { updateMany: scenes } };
  await database.prisma.solution.update({ where: { id }, data });
}

function completed(column: Prisma.JsonValue, missing: MetricName[], measured: Metrics): Partial<Metrics> {
  return {
    ...fromJson<Partial<Metrics>>(column),
    ...Object.fromEntries(missing.map((name) => [name, measured[name]])),
  };
}
