import { setTimeout as sleep } from 'node:timers/promises';
import type { DesignChange } from '../../design/changes.js';
import { DEMO_DESIGN, generateDesign } from '../../generator/generateDesign.js';
import { tradePlaces } from '../../generator/tradePlaces.js';
import { DEFAULT_BRANCH } from '../../service/circuits.js';
import { loadDesign } from '../../service/designs/loadDesign.js';
import type { Service } from '../../service/openService.js';
import type { BranchWrite, WriteResult } from '../../service/revisions/writeToBranch.js';
import { startRun, startSweep, type StartRequest } from '../../service/runs/startRuns.js';
import { Database } from '../../store/database.js';
import type { NamedFile } from '../../store/files/storedFile.js';
import { storeFile } from '../../store/files/storeFile.js';
import { log } from '../../store/log.js';
import type { MembershipRow, RevisionRow } from '../../store/rows.js';
import { leastBy } from '../../util/leastBy.js';

export interface Demo {
  circuitId: string;
  stop(): Promise<void>;
}

const CIRCUIT = 'demo';
const POLL_MS = 200;

/** Loads the demo circuit unless it is there, and then computes a history for it while the server runs. */
export async function seedDemo(services: Service, { teamId, userId: authorId }: MembershipRow): Promise<Demo> {
  const { database, writers } = services;
  const existing = await database.prisma.circuit.findFirst({ where: { teamId, name: CIRCUIT } });
  if (existing) return { circuitId: existing.id, stop: () => Promise.resolve() };
  const files: NamedFile[] = [];
  for (const file of generateDesign(DEMO_DESIGN))
    files.push({ name: file.name, fileId: (await storeFile(database, teamId, file.text())).id });
  const write = {
    teamId,
    authorId,
    circuitName: CIRCUIT,
    branch: DEFAULT_BRANCH,
    expectedHeadId: null,
    claim: null,
    message: 'The first placement',
  };
  const first = await revisionOf(
    database,
    await writers.run('importRevision', { ...write, files, options: {}, libraryId: null }),
  );
  const stopping = new AbortController();
  const history = growHistory(services, write, first, stopping.signal).catch((fault: unknown) => {
    if (!stopping.signal.aborted) log.warn({ fault }, "The demo's history is incomplete");
  });
  return { circuitId: first.circuitId, stop: () => (stopping.abort(), history) };
}

function revisionOf({ prisma }: Database, result: WriteResult): Promise<RevisionRow> {
  if ('conflicts' in result) throw new Error('Someone else changed the demo circuit');
  return prisma.revision.findUniqueOrThrow({ where: { id: result.revisionId } });
}

async function growHistory(
  { database, writers }: Service,
  write: BranchWrite,
  first: RevisionRow,
  signal: AbortSignal,
): Promise<void> {
  const { prisma } = database;
  const circuit = await prisma.circuit.findUniqueOrThrow({ where: { id: first.circuitId } });
  const on = (revision: RevisionRow, fromSolutionId: string | null = null): StartRequest => ({
    circuit,
    revision,
    fromSolutionId,
    authorId: write.authorId,
    force: false,
    claim: null,
  });
  const solve = async (request: StartRequest, algorithm: string, parameters = {}): Promise<string> => {
    const id = await startRun(database, request, { algorithm, parameters });
    for (;;) {
      await sleep(POLL_MS, null, { signal });
      const { solutionId, finishedAt } = await prisma.run.findUniqueOrThrow({ where: { id } });
      if (solutionId) return solutionId;
      if (finishedAt) throw new Error(`The run of ${algorithm} ended without a solution`);
    }
  };
  const edit = async (parent: RevisionRow, message: string, changes: DesignChange[]): Promise<RevisionRow> =>
    revisionOf(database, await writers.run('editRevision', { ...write, expectedHeadId: parent.id, message, changes }));

  const baseline = await solve(on(first), 'auto');
  await prisma.baseline.createMany({ data: { circuitId: circuit.id, solutionId: baseline }, skipDuplicates: true });
  const design = await loadDesign(database, first.id);
  const second = await edit(first, 'Twenty cells trade places', tradePlaces(design, 10));
  const carried = await solve(on(second, baseline), 'auto');
  const third = await edit(second, 'A faster clock', [
    { setConstraints: 'create_clock -name clk -period 540 [get_ports clk]\nset_clock_transition 20 [get_clocks clk]' },
  ]);
  const closed = await solve(on(third), 'auto');
  for (const algorithm of ['max-slack', 'global-route']) await solve(on(first), algorithm);
  const { netlist } = design;
  const nets = leastBy(netlist.netNames, (name) =>
    name === 'clk' ? 0 : -netlist.pinsOf(netlist.findNet(name)).length,
  );
  await solve(on(first), 'min-cost', { nets });
  await startSweep(
    database,
    on(third),
    [100, 200, 400, 800].map((areaBudget) => ({ algorithm: 'auto', parameters: { areaBudget, sizing: false } })),
  );
  await prisma.solution.update({ where: { id: carried }, data: { labels: ['incremental'] } });
  await writers.run('applySolution', {
    ...write,
    branch: 'buffered',
    expectedHeadId: third.id,
    message: 'With its repeaters',
    solutionId: closed,
    asSites: false,
  });
}
