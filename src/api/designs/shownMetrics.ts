import type { AllMetrics, Metrics, SceneMetrics } from '../../evaluation/metrics.js';
import { loadSceneMetrics, metricsOfRow, type MeasuredRow, type SceneFigures } from '../../service/storedMetrics.js';
import type { Context } from '../core/context.js';

/** The scenes are loaded only if the query asks for them. */
export type ShownMetrics = Metrics & { scenes: () => Promise<SceneMetrics[]> };

async function sceneFigures({ loaders, database }: Context, id: string): Promise<SceneFigures> {
  return (await loaders.batch('sceneMetrics', id, (ids) => loadSceneMetrics(database, ids)))!;
}

export function shownMetrics(context: Context, row: MeasuredRow, state: keyof SceneFigures = 'after'): ShownMetrics {
  return { ...metricsOfRow(row), scenes: async () => (await sceneFigures(context, row.id))[state] };
}

export function allMetricsOfRows(context: Context, rows: MeasuredRow[]): Promise<AllMetrics[]> {
  return Promise.all(
    rows.map(async (row) => ({ ...metricsOfRow(row), scenes: (await sceneFigures(context, row.id)).after })),
  );
}
