import { isDeepStrictEqual } from 'node:util';
import type { Warning } from '../../design/diagnostics.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { partName, scenesInWords, type Difference, type ItemKind } from '../../service/history/differences.js';
import { hasUniformActivity, metricsOfRow } from '../../service/storedMetrics.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { Manifest } from '../../store/revisions/designChunks.js';
import { someNames } from '../../util/someNames.js';
import type { Context } from '../core/context.js';
import { revisionIdOf, type Subject } from './subjects.js';

/** The parts of a design that say how it is timed, whatever its cells and their places, as a message names them. */
const MODELS: Record<string, string> = { wires: 'wire values', delayModel: 'delay models' };

/** Says where the others are not timed as the first is, so that a change is no gain or loss. */
export async function basisWarnings(context: Context, subjects: Subject[]): Promise<Warning[]> {
  const revisionIds = [...new Set(subjects.map(revisionIdOf))];
  const rows = await context.database.prisma.revision.findMany({
    where: { id: { in: revisionIds } },
    select: {
      id: true,
      number: true,
      manifest: true,
      library: { select: { hasPowerByState: true } },
      scenes: { orderBy: { name: 'asc' } },
    },
  });
  const [base, ...revisions] = revisionIds.flatMap((id) => rows.filter((row) => row.id === id));
  const chunksOf = ({ manifest }: typeof base, parts: RegExp): unknown =>
    Object.entries(fromJson<Manifest>(manifest).parts).filter(([part]) => part === 'scenes' || parts.test(part));
  const warnings: Warning[] = [];
  for (const revision of revisions) {
    const partsThatDiffer = async (kind: ItemKind, parts: RegExp): Promise<Difference[]> => {
      // Equal chunks spare loading both designs.
      if (isDeepStrictEqual(chunksOf(base, parts), chunksOf(revision, parts))) return [];
      const ids = [base.id, revision.id];
      const whole = { offset: 0, limit: Infinity, reversed: false };
      const { items } = await context.inspector.run('sliceOfList', { list: 'differences', ids, kind, ...whole });
      return items as Difference[];
    };
    const warn = (code: string, what: string, details?: string): void => {
      const message = `Revisions ${base.number} and ${revision.number} have different ${what}, so their figures are not comparable`;
      warnings.push({ code, message: details ? `${message}: ${details}` : message });
    };
    const scenes = [base, revision].map((each) => scenesInWords(each.scenes));
    if (scenes[0] !== scenes[1]) warn('SCENES_DIFFER', 'scenes', scenes.join(' against '));
    const constraints = await partsThatDiffer('CONSTRAINT', /^constraints/);
    if (constraints.length > 0) warn('CONSTRAINTS_DIFFER', 'constraints', someNames(constraints.map(partName)));
    const technology = await partsThatDiffer('TECHNOLOGY', /^(wires|wiring|delayModel)/);
    const models = new Set(technology.flatMap(({ name }) => MODELS[name] ?? []));
    if (models.size > 0) warn('TIMING_MODELS_DIFFER', [...models].join(' and '));
  }
  const powerModels = subjects.flatMap((subject) => {
    const metrics = metricsOfRow(subject);
    const { library } = rows.find(({ id }) => id === revisionIdOf(subject))!;
    return metrics.power === null ? [] : powerModelOf(metrics, library.hasPowerByState);
  });
  if (new Set(powerModels).size > 1) {
    const message = `Their power figures come from different models, and are not comparable: ${[...new Set(powerModels)].join(' against ')}`;
    warnings.push({ code: 'POWER_MODELS_DIFFER', message });
  }
  return warnings;
}

function powerModelOf(metrics: Metrics, hasPowerByState: boolean): string {
  if (hasUniformActivity(metrics)) return 'one activity for all nets (release 0.1.0)';
  return `propagated activity with ${hasPowerByState ? 'power by state' : "the library's mean figures"}`;
}
