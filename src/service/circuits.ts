import { recordActivity } from '../store/activity.js';
import { Database } from '../store/database.js';
import { UNUSED_FILE } from '../store/files/sweepFiles.js';
import type { CircuitRow } from '../store/rows.js';

/** Deletes a circuit's history, and the files that nothing else uses. Its libraries are the team's, and stay. */
export function deleteCircuit(database: Database, { id, teamId, name }: CircuitRow, authorId: string): Promise<void> {
  return database.transaction(async (transaction) => {
    const { prisma } = transaction;
    const used = {
      OR: [
        { revisions: { some: { revision: { circuitId: id } } } },
        { solutions: { some: { solution: { circuitId: id } } } },
      ],
    };
    const files = await prisma.file.findMany({ where: used, select: { id: true } });
    await prisma.circuit.deleteMany({ where: { id } });
    await prisma.file.deleteMany({ where: { id: { in: files.map((file) => file.id) }, ...UNUSED_FILE } });
    await recordActivity(transaction, {
      teamId,
      authorId,
      kind: 'CIRCUIT',
      subjectId: id,
      summary: `deleted the circuit ${name}`,
    });
  });
}
