import type { BySceneFragment, ExtentFragment, Verdict } from '../generated/graphql.js';
import { CHANGE_FIGURES, METRICS } from '../generated/metrics.js';
import { withUnit, words } from './format.js';

export type MetricKey = keyof typeof METRICS;
export type ChangeKey = keyof typeof CHANGE_FIGURES;

export const METRIC_KEYS = Object.keys(METRICS) as MetricKey[];
export const CHANGE_KEYS = Object.keys(CHANGE_FIGURES) as ChangeKey[];
export const MAIN_METRICS: MetricKey[] = ['worstSlack', 'totalNegativeSlack', 'bufferCount', 'logicArea', 'power'];

export function metricLabel(key: MetricKey): string {
  return withUnit(words(key), METRICS[key].unit);
}

export function changeLabel(key: ChangeKey): string {
  return withUnit(words(CHANGE_FIGURES[key].label), CHANGE_FIGURES[key].unit);
}

export function verdictOf(key: MetricKey, before: number, after: number): Verdict {
  if (Math.abs(after - before) <= 1e-9 * Math.max(1, Math.abs(before))) return 'SAME';
  return after > before === (METRICS[key].better === 'higher') ? 'BETTER' : 'WORSE';
}

export function sceneNames({ scenes }: BySceneFragment): string[] {
  return scenes.map(({ name }) => name);
}

export function changedCells({ added, removed, resized, moved }: ExtentFragment): number {
  return added + removed + resized + moved;
}
