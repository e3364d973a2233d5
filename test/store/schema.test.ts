import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { METRIC_NAMES, METRICS } from '../../src/evaluation/metrics.js';
import { deleteCircuit } from '../../src/service/circuits.js';
import { restoreBackup } from '../../src/store/backup/restoreBackup.js';
import { writeBackup } from '../../src/store/backup/writeBackup.js';
import { connectTo, migrate } from '../../src/store/migrate.js';
import { freshDatabase, useFolder } from '../support/server.js';
import { useStore } from '../support/store.js';

const store = useStore((url) => restoreBackup(url, 'test/released/0.1.0/database.backup'));
const folder = useFolder();

async function rowsOf(text: string, url = store.database().url) {
  const client = await connectTo(url);
  const results = await client.query(text).finally(() => client.end());
  return [results].flat().at(-1)!.rows;
}

describe("0.1.0's data, migrated", () => {
  it.each([
    [`UPDATE "Revision" SET "appliedSolutionId" = 'gone' WHERE origin = 'SOLUTION'`, 'Revision_appliedSolutionId_fkey'],
    [
      `DELETE FROM "Solution" WHERE id IN (SELECT "appliedSolutionId" FROM "Revision")`,
      'Revision_appliedSolutionId_fkey',
    ],
    [`UPDATE "Solution" SET "adoptedFromId" = 'gone'`, 'Solution_adoptedFromId_fkey'],
    [`UPDATE "Revision" SET origin = 'SOLUTION'`, 'Revision_origin_check'],
    [`UPDATE "Revision" SET number = -number`, 'Revision_number_check'],
    [`UPDATE "Revision" SET "netCount" = -1`, 'Revision_counts_check'],
    [`UPDATE "Revision" SET "parentId" = id`, 'Revision_parent_check'],
    [`UPDATE "Run" SET "finishedAt" = NULL`, 'Run_finished_check'],
    [`UPDATE "Run" SET "errorCode" = 'X'`, 'Run_error_check'],
    [`UPDATE "Run" SET status = 'FAILED' WHERE "solutionId" IS NOT NULL`, 'Run_solution_check'],
    [`UPDATE "Run" SET attempt = -1`, 'Run_counts_check'],
    [`UPDATE "Solution" SET "approvedAt" = now(), "approverId" = NULL`, 'Solution_approval_check'],
    [`UPDATE "Solution" SET "slewViolations" = -1`, 'Solution_counts_check'],
    [`UPDATE "File" SET sha256 = 'x' || sha256`, 'File_sha256_check'],
    [`UPDATE "File" SET size = -1`, 'File_size_check'],
    [`UPDATE "BufferLibrary" SET version = -version`, 'BufferLibrary_version_check'],
    [`UPDATE "RunEvent" SET sequence = -sequence`, 'RunEvent_sequence_check'],
    [`UPDATE "Activity" SET sequence = -sequence`, 'Activity_sequence_check'],
  ])('refuses %s', (statement, constraint) => expect(rowsOf(statement)).rejects.toMatchObject({ constraint }));

  it('has a foreign key on every column that names a row', async () => {
    const loose = await rowsOf(`
      SELECT relname || '.' || attname AS name FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
      WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND attname LIKE '%Id'
        AND NOT EXISTS (SELECT FROM pg_constraint WHERE contype = 'f' AND conrelid = c.oid AND attnum = ANY(conkey))
      ORDER BY 1`);
    // These name a row of any table, and outlive it.
    expect(loose.map(({ name }) => name)).toEqual(['Activity.subjectId', 'IdempotencyKey.resultId']);
  });

  it.each(METRIC_NAMES)('gives the leaderboard by %s from an index', async (metric) => {
    const order = METRICS[metric].better === 'higher' ? 'DESC' : 'ASC';
    const plan = await rowsOf(`SET enable_sort = off; SET enable_incremental_sort = off;
      EXPLAIN SELECT id FROM "Solution" WHERE "circuitId" = 'any' ORDER BY "${metric}" ${order} NULLS LAST, id ${order} LIMIT 5`);
    expect(JSON.stringify(plan)).toContain(`Solution_circuitId_${metric}_id_idx`);
    expect(JSON.stringify(plan)).not.toContain('Sort');
  });

  it('can be backed up, restored and deleted, although revisions and solutions refer to each other', async () => {
    const [url, file] = [await freshDatabase(), join(folder, 'backup')];
    await writeBackup(store.database().url, file);
    await restoreBackup(url, file);
    const applied = `SELECT r.id, s.* FROM "Revision" r JOIN "Solution" s ON s.id = r."appliedSolutionId" ORDER BY 1`;
    expect(await rowsOf(applied)).not.toEqual([]);
    expect(await rowsOf(applied, url)).toEqual(await rowsOf(applied));

    const { prisma } = store.database();
    const { id: userId } = await prisma.user.findFirstOrThrow();
    for (const circuit of await prisma.circuit.findMany()) await deleteCircuit(store.database(), circuit, userId);
    expect([await prisma.revision.count(), await prisma.solution.count()]).toEqual([0, 0]);
  });
});

it('a database is refused if one of its migrations is not ours', async () => {
  const url = await freshDatabase();
  await migrate(url);
  await migrate(url);
  await rowsOf(`UPDATE _prisma_migrations SET checksum = 'other' WHERE migration_name LIKE '%_initial'`, url);
  await expect(migrate(url)).rejects.toMatchObject({
    code: 'MIGRATION_CHANGED',
    message: expect.stringContaining('_initial'),
  });
});
