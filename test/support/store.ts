import { afterAll, beforeAll } from 'vitest';
import type { DesignChange } from '../../src/design/changes.js';
import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { setUpAccounts } from '../../src/service/accounts/setUpAccounts.js';
import { loadDesign } from '../../src/service/designs/loadDesign.js';
import { applySolution } from '../../src/service/revisions/applySolution.js';
import { editRevision } from '../../src/service/revisions/editRevision.js';
import { importRevision, type ImportRequest } from '../../src/service/revisions/importRevision.js';
import type { BranchWrite, WriteResult } from '../../src/service/revisions/writeToBranch.js';
import { Database } from '../../src/store/database.js';
import { storeFile } from '../../src/store/files/storeFile.js';
import { newId } from '../../src/store/ids.js';
import { migrate } from '../../src/store/migrate.js';
import { prepareSolution } from '../../src/store/solutions/saveSolution.js';
import { freshDatabase } from './server.js';

/** The store on a database of its own, without a server, for the tests of one file. */
export function useStore(prepare: (url: string) => Promise<void> = migrate) {
  let database: Database;
  let owner: { teamId: string; authorId: string };
  const fileIds = new Map<string, number>();
  beforeAll(async () => {
    const url = await freshDatabase();
    await prepare(url);
    database = new Database(url);
    const { admin } = await setUpAccounts(database, null);
    owner = { teamId: admin.teamId, authorId: admin.userId };
  });
  afterAll(() => database?.close());

  const write = (circuitName: string) => ({
    ...owner,
    circuitName,
    branch: 'main',
    expectedHeadId: null,
    message: null,
    claim: null,
  });
  const revision = (id: string) => database.prisma.revision.findUniqueOrThrow({ where: { id } });
  return {
    revision,
    database: () => database,
    design: (id: string) => loadDesign(database, id),
    async push(circuit: string, texts: Record<string, string>, more: Partial<ImportRequest> = {}) {
      for (const text of Object.values(texts))
        if (!fileIds.has(text)) fileIds.set(text, (await storeFile(database, owner.teamId, [text])).id);
      const files = Object.entries(texts).map(([name, text]) => ({ name, fileId: fileIds.get(text)! }));
      return importRevision(database, { ...write(circuit), files, options: {}, libraryId: null, ...more });
    },
    edit: (circuit: string, changes: DesignChange[], more: Partial<BranchWrite> = {}) =>
      editRevision(database, { ...write(circuit), changes, ...more }),
    async solve(revisionId: string, parameters: Record<string, unknown>, algorithm = 'max-slack') {
      const [id, design, { circuitId }] = [
        newId('solution'),
        await loadDesign(database, revisionId),
        await revision(revisionId),
      ];
      const result = optimize(design, { algorithm, parameters });
      const origin = { id, circuitId, revisionId, authorId: owner.authorId, adoptedFromId: null, parameters };
      await database.transaction(prepareSolution(origin, design, result));
      return { id, revisionId, ...result };
    },
    apply: (circuit: string, { id, revisionId }: { id: string; revisionId: string }, more: Partial<BranchWrite> = {}) =>
      applySolution(database, {
        ...write(circuit),
        solutionId: id,
        expectedHeadId: revisionId,
        asSites: false,
        ...more,
      }),
  };
}

/** The revision of a write that must succeed. */
export function idOf(result: WriteResult) {
  if ('conflicts' in result) throw new Error(result.message);
  return result.revisionId;
}

/** To a femtosecond, by endpoint. */
export const slacksOf = (endpoints: { name: string; slack: number }[]) =>
  Object.fromEntries(endpoints.map(({ name, slack }) => [name, slack.toFixed(3)]));

export const timingOf = (design: Design) => slacksOf(measure(design).endpoints);
