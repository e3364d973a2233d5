import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { expect, it } from 'vitest';
import { noEdits } from '../../src/design/edits.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { executeRun } from '../../src/service/runs/executeRun.js';
import { claimRun } from '../../src/service/runs/queue.js';
import { hashEngine } from '../../src/service/runs/requestHash.js';
import { startRun } from '../../src/service/runs/startRuns.js';
import { exportSolution } from '../../src/service/solutions/exportSolution.js';
import { sliceOfList } from '../../src/service/views/computedLists.js';
import { findNetTree } from '../../src/service/views/findNetTree.js';
import { packLayout } from '../../src/service/views/packLayout.js';
import { findCriticalPaths } from '../../src/service/views/sceneViews.js';
import { streamFile } from '../../src/store/files/readStoredFile.js';
import { packValue } from '../../src/store/packing/packedValue.js';
import { useFolder } from '../support/server.js';
import { idOf, useStore } from '../support/store.js';
import { CHIP_TEXTS } from './smallChip.js';

const store = useStore();
const folder = useFolder();

async function pushed(name: string) {
  const revision = await store.revision(idOf(await store.push(name, CHIP_TEXTS)));
  const circuit = await store.database().prisma.circuit.findUniqueOrThrow({ where: { id: revision.circuitId } });
  return { revision, circuit };
}

it("a solution that today's rules refuse can be viewed and exported", async () => {
  const [database, { revision, circuit }] = [store.database(), await pushed('illegal')];
  const { id } = await store.solve(revision.id, { nets: 'nosuchnet' });
  const edits = { ...noEdits(), moved: [{ instance: 'u12', x: 0.123, y: 0.456, orientation: 'N' as const }] };
  const design = await store.design(revision.id);
  expect(() => evaluate(design, edits)).toThrow(expect.objectContaining({ code: 'ILLEGAL_EDIT' }));
  await database.prisma.solution.update({ where: { id }, data: { edits: packValue(edits) } });

  const page = { ids: [id], reversed: false, offset: 0, limit: 3 };
  for (const list of ['endpoints', 'holdEndpoints', 'netSlacks'] as const)
    expect((await sliceOfList(database, { list, ...page })).items).toHaveLength(3);
  expect(await findCriticalPaths(database, { id, count: 2, isHold: false })).toHaveLength(2);
  expect((await findNetTree(database, { id, name: 'ram1_q2' }))!.pins).toContainEqual(
    expect.objectContaining({ name: expect.stringMatching(/^u12\//) }),
  );
  expect((await packLayout(database, { id })).length).toBeGreaterThan(100);

  await exportSolution(database, { solutionId: id, teamId: circuit.teamId });
  const { fileId } = await database.prisma.solutionFile.findFirstOrThrow({
    where: { solutionId: id, name: 'design.def' },
  });
  let def = '';
  for await (const chunk of streamFile(database, fileId)) def += chunk;
  const units = design.floorplan.databaseUnits!;
  expect(def).toMatch(
    new RegExp(`- u12 \\w+ \\+ PLACED \\( ${Math.round(0.123 * units)} ${Math.round(0.456 * units)} \\)`),
  );
});

it("the engine's hash follows its code, and nothing else", () => {
  cpSync('src', folder, { recursive: true });
  const hashes = [hashEngine('src')];
  writeFileSync(join(folder, 'api', 'more.ts'), 'export {};');
  expect(hashEngine(folder)).toBe(hashes[0]);
  for (const file of [
    'optimizers/optimize.ts',
    'evaluation/evaluate.ts',
    'timing/criticalPaths.ts',
    'design/editor.ts',
  ]) {
    appendFileSync(join(folder, file), ';');
    hashes.push(hashEngine(folder));
  }
  expect(new Set(hashes).size).toBe(5);
});

it('a solution is reused only under the engine that computed it', async () => {
  const [database, { revision, circuit }] = [store.database(), await pushed('reuse')];
  const request = { circuit, revision, authorId: revision.authorId, fromSolutionId: null, force: false, claim: null };
  const start = async () => {
    const id = await startRun(database, request, { algorithm: 'max-slack', parameters: { nets: 'ram1_q2' } });
    return database.prisma.run.findUniqueOrThrow({ where: { id } });
  };
  const asOfAnotherEngine = () => database.prisma.run.updateMany({ data: { requestHash: 'another engine' } });

  await start();
  await asOfAnotherEngine();
  const { port1: port } = new MessageChannel();
  await executeRun(database, { ...(await claimRun(database))!, port });
  port.close();
  expect(await start()).toMatchObject({ isReused: true, status: 'SUCCEEDED' });

  await asOfAnotherEngine();
  expect(await start()).toMatchObject({ isReused: false, status: 'QUEUED' });
});
