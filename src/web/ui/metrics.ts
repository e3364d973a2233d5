import type { FiguresFragment, Verdict } from '../generated/graphql.js';
import { withUnit, words } from './format.js';

export type MetricKey = Exclude<keyof FiguresFragment, 'timingMet' | 'failedChecks'>;

export const METRIC_UNITS: Record<MetricKey, string | null> = {
  worstSlack: 'ps',
  totalNegativeSlack: 'ps',
  worstHoldSlack: 'ps',
  bufferCount: null,
  bufferArea: 'µm²',
  cellArea: 'µm²',
  wireLength: 'µm',
  power: 'µW',
  slewViolations: null,
  capacitanceViolations: null,
  fanoutViolations: null,
  completionRate: null,
};

export const METRIC_KEYS = Object.keys(METRIC_UNITS) as MetricKey[];
export const MAIN_METRICS: MetricKey[] = ['worstSlack', 'totalNegativeSlack', 'bufferCount', 'cellArea', 'power'];

export function metricLabel(key: MetricKey): string {
  return withUnit(words(key), METRIC_UNITS[key]);
}

export function verdictOf(key: MetricKey, before: number, after: number): Verdict {
  if (Math.abs(after - before) <= 1e-9 * Math.max(1, Math.abs(before))) return 'SAME';
  return after > before === /Slack$|Rate$/.test(key) ? 'BETTER' : 'WORSE';
}
