import { FieldError } from '../../store/fieldError.js';
import type { RevisionRow, SolutionRow } from '../../store/rows.js';
import type { Context } from '../core/context.js';

export function baselineOf({ loaders, prisma }: Context, circuitId: string): Promise<SolutionRow | null> {
  return loaders.batch('baseline', circuitId, async (ids) => {
    const baselines = await prisma.baseline.findMany({
      where: { circuitId: { in: ids } },
      include: { solution: true },
    });
    return new Map(baselines.map(({ circuitId, solution }) => [circuitId, solution]));
  });
}

export function checkSameCircuit(solution: SolutionRow, circuitId: string, field: string): void {
  if (solution.circuitId !== circuitId)
    throw new FieldError('BAD_VALUE', `${solution.id} belongs to another circuit`, [field]);
}

/** The revision that a branch or tag names. */
export function revisionOfRef({ loaders, prisma }: Context, id: string, name: string): Promise<RevisionRow | null> {
  return loaders.batch('head', JSON.stringify({ circuitId: id, name }), async (keys) => {
    const refs = await prisma.ref.findMany({
      where: { OR: keys.map((key) => JSON.parse(key) as object) },
      include: { revision: true },
    });
    return new Map(refs.map(({ circuitId, name, revision }) => [JSON.stringify({ circuitId, name }), revision]));
  });
}
