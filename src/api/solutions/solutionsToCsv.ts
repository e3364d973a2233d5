import { METRIC_NAMES, METRICS } from '../../evaluation/metrics.js';
import type { SolutionRow } from '../../store/rows.js';
import { toCsv } from '../../util/toCsv.js';
import { settingsOfRow } from '../runs/runTypes.js';

export function solutionsToCsv(solutions: Omit<SolutionRow, 'warnings' | 'curve'>[]): string {
  const units = METRIC_NAMES.map((name) => (METRICS[name].unit ? `${name} (${METRICS[name].unit})` : name));
  const rows = solutions.map((solution) => [
    solution.id,
    solution.revisionId,
    solution.createdAt.toISOString(),
    solution.algorithm,
    settingsOfRow(solution)
      .filter(({ isDefault }) => !isDefault)
      .map(({ name, value }) => `${name}=${value}`)
      .join(' '),
    solution.labels.join('; '),
    solution.approvedAt ? 'yes' : 'no',
    solution.seconds,
    ...METRIC_NAMES.map((name) => solution[name]),
  ]);
  return toCsv([
    ['solution', 'revision', 'createdAt', 'algorithm', 'parameters', 'labels', 'approved', 'seconds', ...units],
    ...rows,
  ]);
}
