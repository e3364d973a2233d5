import { METRIC_NAMES, METRICS } from '../../evaluation/metrics.js';
import { metricsOfRow } from '../../service/storedMetrics.js';
import { toCsv } from '../../util/toCsv.js';
import { settingsOfRow } from '../runs/runTypes.js';
import { isSolution, revisionIdOf, type Subject } from './subjects.js';

/** A revision leaves the columns empty that only a solution has. */
export function subjectsToCsv(subjects: Subject[]): string {
  const units = METRIC_NAMES.map((name) => (METRICS[name].unit ? `${name} (${METRICS[name].unit})` : name));
  const rows = subjects.map((subject) => {
    const solution = isSolution(subject) ? subject : null;
    const metrics = metricsOfRow(subject);
    return [
      solution && solution.id,
      revisionIdOf(subject),
      subject.createdAt.toISOString(),
      solution && solution.algorithm,
      solution &&
        settingsOfRow(solution)
          .filter(({ isDefault }) => !isDefault)
          .map(({ name, value }) => `${name}=${value}`)
          .join(' '),
      solution && solution.labels.join('; '),
      solution && (solution.approvedAt ? 'yes' : 'no'),
      solution && solution.seconds,
      ...METRIC_NAMES.map((name) => metrics[name]),
    ];
  });
  return toCsv([
    ['solution', 'revision', 'createdAt', 'algorithm', 'parameters', 'labels', 'approved', 'seconds', ...units],
    ...rows,
  ]);
}
