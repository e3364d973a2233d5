import { InputError } from '../design/diagnostics.js';
import { Database } from '../store/database.js';
import { FieldError } from '../store/fieldError.js';
import { UNUSED_FILE } from '../store/files/storedFile.js';
import type { CircuitRow, RefRow } from '../store/rows.js';
import { excerpt } from '../util/excerpt.js';
import { announce, type CircuitActor } from './transactions.js';

export const DEFAULT_BRANCH = 'main';

export function refuseIfArchived(circuit: CircuitRow): CircuitRow {
  if (!circuit.archivedAt) return circuit;
  throw new InputError('CIRCUIT_ARCHIVED', `The circuit ${circuit.name} is archived; restore it first`);
}

export function archiveCircuit(database: Database, actor: CircuitActor, isArchived: boolean): Promise<CircuitRow> {
  const id = actor.circuitId;
  return announce(database, actor, 'CIRCUIT', id, `${isArchived ? 'archived' : 'restored'} the circuit`, ({ prisma }) =>
    prisma.circuit.update({ where: { id }, data: { archivedAt: isArchived ? new Date() : null } }),
  );
}

/** Deletes a circuit's history, and the files that nothing else uses. Its libraries are the team's, and stay. */
export function deleteCircuit(database: Database, { id, teamId, name }: CircuitRow, authorId: string): Promise<void> {
  return announce(database, { teamId, authorId }, 'CIRCUIT', id, `deleted the circuit ${name}`, async ({ prisma }) => {
    const own = { circuitId: id };
    const used = { OR: [{ revisions: { some: { revision: own } } }, { solutions: { some: { solution: own } } }] };
    const files = await prisma.file.findMany({ where: used, select: { id: true } });
    await prisma.circuit.deleteMany({ where: { id } });
    await prisma.file.deleteMany({ where: { id: { in: files.map((file) => file.id) }, ...UNUSED_FILE } });
  });
}

/** Null unpins it. */
export function setBaseline(database: Database, actor: CircuitActor, solutionId: string | null): Promise<unknown> {
  const where = { circuitId: actor.circuitId };
  const summary = solutionId ? 'pinned a baseline' : 'unpinned the baseline';
  return announce<unknown>(database, actor, 'CIRCUIT', solutionId ?? actor.circuitId, summary, ({ prisma }) =>
    solutionId === null
      ? prisma.baseline.deleteMany({ where })
      : prisma.baseline.upsert({ where, create: { ...where, solutionId }, update: { solutionId } }),
  );
}

/** Naming the same revision again does nothing. */
export async function createRef(
  database: Database,
  actor: CircuitActor,
  ref: Pick<RefRow, 'name' | 'kind' | 'revisionId'>,
): Promise<void> {
  const data = { ...ref, circuitId: actor.circuitId };
  if (await database.prisma.ref.findFirst({ where: data })) return;
  const summary = `made the ${ref.kind.toLowerCase()} ${ref.name}`;
  await announce(database, actor, 'CIRCUIT', ref.revisionId, summary, async ({ prisma }) => {
    if ((await prisma.ref.createMany({ data, skipDuplicates: true })).count === 0)
      throw new FieldError('NAME_TAKEN', `There is a branch or tag ${ref.name} already`, ['name']);
  });
}

export async function deleteRef(database: Database, actor: CircuitActor, name: string): Promise<void> {
  const { circuitId } = actor;
  if (name === DEFAULT_BRANCH) throw new FieldError('BAD_VALUE', `The branch ${name} cannot be deleted`, ['name']);
  await announce(database, actor, 'CIRCUIT', circuitId, `deleted the branch or tag ${name}`, async ({ prisma }) => {
    if ((await prisma.ref.deleteMany({ where: { circuitId, name } })).count === 0)
      throw new FieldError('NOT_FOUND', `There is no branch or tag ${excerpt(name)}`, ['name']);
  });
}
