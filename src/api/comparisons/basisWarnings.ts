import { isDeepStrictEqual } from 'node:util';
import type { Warning } from '../../design/diagnostics.js';
import type { Difference, ItemKind } from '../../service/history/differences.js';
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
    select: { id: true, number: true, manifest: true },
  });
  const [base, ...revisions] = revisionIds.flatMap((id) => rows.filter((row) => row.id === id));
  const chunksOf = ({ manifest }: typeof base, part: string): string[] => fromJson<Manifest>(manifest).parts[part];
  const warnings: Warning[] = [];
  for (const revision of revisions) {
    const namesThatDiffer = async (kind: ItemKind, parts: string[]): Promise<string[]> => {
      // Equal chunks spare loading both designs.
      if (parts.every((part) => isDeepStrictEqual(chunksOf(base, part), chunksOf(revision, part)))) return [];
      const ids = [base.id, revision.id];
      const whole = { offset: 0, limit: Infinity, reversed: false };
      const { items } = await context.inspector.run('sliceOfList', { list: 'differences', ids, kind, ...whole });
      return (items as Difference[]).map(({ name }) => name);
    };
    const pair = `Revisions ${base.number} and ${revision.number}`;
    const constraints = await namesThatDiffer('CONSTRAINT', ['constraints']);
    if (constraints.length > 0) {
      const message = `${pair} have different constraints, so their figures are not comparable: ${someNames(constraints)}`;
      warnings.push({ code: 'CONSTRAINTS_DIFFER', message });
    }
    const models = (await namesThatDiffer('TECHNOLOGY', Object.keys(MODELS))).flatMap((name) => MODELS[name] ?? []);
    if (models.length > 0) {
      const message = `${pair} have different ${models.join(' and ')}, so their figures are not comparable`;
      warnings.push({ code: 'TIMING_MODELS_DIFFER', message });
    }
  }
  return warnings;
}
