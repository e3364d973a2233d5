import { replay } from '../evaluation/evaluate.js';
import { measure } from '../evaluation/measure.js';
import { METRIC_NAMES, type Metrics } from '../evaluation/metrics.js';
import { Database } from '../store/database.js';
import { kindOfId } from '../store/ids.js';
import { fromJson } from '../store/jsonColumn.js';
import { loadEdits } from '../store/packing/loadPacked.js';
import { wholeMetrics } from './storedMetrics.js';
import { loadDesign } from './designs/loadDesign.js';

/** Measures the metrics that came after the release that stored a revision or a solution. Its other figures stay. */
export async function addMissingMetrics(database: Database, { id }: { id: string }): Promise<void> {
  await (kindOfId(id) === 'revision' ? completeRevision : completeSolution)(database, id);
}

/** Gives all its metrics. */
async function completeRevision(database: Database, id: string): Promise<Metrics> {
  const stored = (await database.prisma.revision.findUniqueOrThrow({ where: { id } })).metrics;
  const whole = wholeMetrics(stored);
  if (whole) return whole;
  const metrics = { ...measure(await loadDesign(database, id)).metrics, ...fromJson<Partial<Metrics>>(stored) };
  await database.prisma.revision.update({ where: { id }, data: { metrics } });
  return metrics;
}

async function completeSolution(database: Database, id: string): Promise<void> {
  const solution = await database.prisma.solution.findUniqueOrThrow({ where: { id } });
  if (wholeMetrics(solution.before)) return;
  const known = fromJson<Partial<Metrics>>(solution.before);
  const before = { ...(await completeRevision(database, solution.revisionId)), ...known };
  const { metrics } = replay(await loadDesign(database, solution.revisionId), await loadEdits(database, id));
  const missing = METRIC_NAMES.filter((name) => !(name in known)).map((name) => [name, metrics[name]]);
  await database.prisma.solution.update({ where: { id }, data: { before, ...Object.fromEntries(missing) } });
}
