import type { Verdict } from '../generated/graphql.js';
import { METRICS } from '../generated/metrics.js';
import { withUnit, words } from './format.js';

export type MetricKey = keyof typeof METRICS;

export const METRIC_KEYS = Object.keys(METRICS) as MetricKey[];
export const MAIN_METRICS: MetricKey[] = ['worstSlack', 'totalNegativeSlack', 'bufferCount', 'logicArea', 'power'];

export function metricLabel(key: MetricKey): string {
  return withUnit(words(key), METRICS[key].unit);
}

export function verdictOf(key: MetricKey, before: number, after: number): Verdict {
  if (Math.abs(after - before) <= 1e-9 * Math.max(1, Math.abs(before))) return 'SAME';
  return after > before === (METRICS[key].better === 'higher') ? 'BETTER' : 'WORSE';
}
