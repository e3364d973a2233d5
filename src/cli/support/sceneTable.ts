import type { AllMetrics, MetricName } from '../../evaluation/metrics.js';
import { formatNumber, table, type TableCell } from './output.js';

const COLUMNS = {
  worstSlack: 'setup (ps)',
  totalNegativeSlack: 'total (ps)',
  worstHoldSlack: 'hold (ps)',
  totalNegativeHoldSlack: 'total (ps)',
  slewViolations: 'slew',
  capacitanceViolations: 'load',
  fanoutViolations: 'fanout',
} satisfies Partial<Record<MetricName, string>>;

/** Each scene's worst and total negative slacks and its pins over a limit; with `before`, how they have changed. */
export function sceneTable({ scenes }: AllMetrics, before?: AllMetrics): string {
  const rows = scenes.map((scene) => {
    const earlier = before?.scenes.find(({ name }) => name === scene.name);
    const figures = (Object.keys(COLUMNS) as MetricName[]).map((name): TableCell => {
      const [was, is] = [earlier?.[name] ?? null, scene[name]];
      return was === null || is === null ? is : `${formatNumber(was)} → ${formatNumber(is)}`;
    });
    return [scene.name, ...figures];
  });
  return table(['scene', ...Object.values(COLUMNS)], rows);
}
