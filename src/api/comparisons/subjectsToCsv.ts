import { METRIC_NAMES, METRICS, type MetricName } from '../../evaluation/metrics.js';
import { METRICS_OF_SCENES, sceneNamesOf } from '../../service/comparison/judgeMetrics.js';
import { toCsv } from '../../util/toCsv.js';
import type { Context } from '../core/context.js';
import { allMetricsOfRows } from '../designs/shownMetrics.js';
import { settingsOfRow } from '../runs/runTypes.js';
import { isSolution, revisionIdOf, type Subject } from './subjects.js';

/** A revision leaves the columns empty that only a solution has. Where there are several scenes, theirs come last. */
export async function subjectsToCsv(context: Context, subjects: Subject[]): Promise<string> {
  const all = await allMetricsOfRows(context, subjects);
  const scenes = sceneNamesOf(all);
  const ofScenes = (scenes.length > 1 ? scenes : []).flatMap((scene) =>
    METRICS_OF_SCENES.map((name) => ({ scene, name })),
  );
  const heading = (name: MetricName): string => (METRICS[name].unit ? `${name} (${METRICS[name].unit})` : name);
  const units = [...METRIC_NAMES.map(heading), ...ofScenes.map(({ scene, name }) => `${heading(name)} in ${scene}`)];
  const rows = subjects.map((subject, at) => {
    const solution = isSolution(subject) ? subject : null;
    const metrics = all[at];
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
      ...ofScenes.map(({ scene, name }) => metrics.scenes.find((each) => each.name === scene)?.[name] ?? null),
    ];
  });
  return toCsv([
    ['solution', 'revision', 'createdAt', 'algorithm', 'parameters', 'labels', 'approved', 'seconds', ...units],
    ...rows,
  ]);
}
