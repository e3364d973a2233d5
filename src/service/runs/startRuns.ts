import { InputError } from '../../design/diagnostics.js';
import { resolveParameters } from '../../optimizers/parameters.js';
import { findOptimizer } from '../../optimizers/registry.js';
import { recordActivity } from '../../store/activity.js';
import { Database, type Transaction } from '../../store/database.js';
import { sha256 } from '../../store/hashes.js';
import { stakeClaim, type Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { PACKAGE_VERSION } from '../../store/packageRoot.js';
import type { CircuitRow, RevisionRow } from '../../store/rows.js';
import { appendEvent, successEvent } from '../../store/runEvents.js';
import { refuseIfArchived } from '../revisions/writeToBranch.js';
import { addTickets } from './queue.js';

export const RUN_LIMITS = { queuedPerTeam: 2000, perSweep: 500 } as const;

export interface RunSetting {
  algorithm: string;
  parameters: Record<string, unknown>;
}

export interface StartRequest {
  circuit: CircuitRow;
  revision: RevisionRow;
  authorId: string;
  fromSolutionId: string | null;
  /** Computes even where an identical request has a stored solution. */
  force: boolean;
  claim: Claim | null;
}

/** Returns the run's id. */
export function startRun(database: Database, request: StartRequest, setting: RunSetting): Promise<string> {
  const id = newId('run');
  return start(database, request, { id, count: 1, summary: `started a run of ${setting.algorithm}` }, (transaction) =>
    addRun(transaction, request, setting, id, null),
  );
}

/** Returns the sweep's id. */
export function startSweep(database: Database, request: StartRequest, settings: RunSetting[]): Promise<string> {
  const id = newId('sweep');
  return start(
    database,
    request,
    { id, count: settings.length, summary: `started a sweep of ${settings.length} runs` },
    async (transaction) => {
      await transaction.prisma.sweep.create({
        data: { id, circuitId: request.circuit.id, revisionId: request.revision.id, authorId: request.authorId },
      });
      for (const setting of settings) await addRun(transaction, request, setting, newId('run'), id);
    },
  );
}

function start(
  database: Database,
  { circuit, authorId, claim }: StartRequest,
  { id, count, summary }: { id: string; count: number; summary: string },
  add: (transaction: Transaction) => Promise<void>,
): Promise<string> {
  const { teamId } = circuit;
  return database.transaction(async (transaction) => {
    const earlier = await stakeClaim(transaction, claim, id);
    if (earlier) return earlier;
    refuseIfArchived(circuit);
    await transaction.sql.query('SELECT pg_advisory_xact_lock(hashtext($1))', [teamId]);
    if (
      count + (await transaction.prisma.run.count({ where: { status: 'QUEUED', circuit: { teamId } } })) >
      RUN_LIMITS.queuedPerTeam
    ) {
      throw new InputError(
        'QUEUE_FULL',
        `A team may have ${RUN_LIMITS.queuedPerTeam} runs waiting; wait for some, or cancel them`,
      );
    }
    await add(transaction);
    await recordActivity(transaction, { teamId, circuitId: circuit.id, authorId, kind: 'RUN', subjectId: id, summary });
    return id;
  });
}

async function addRun(
  transaction: Transaction,
  request: StartRequest,
  setting: RunSetting,
  id: string,
  sweepId: string | null,
): Promise<void> {
  const { revision, authorId, fromSolutionId } = request;
  const { algorithm } = setting;
  const parameters = resolveParameters(findOptimizer(algorithm).parameters, setting.parameters);
  const requestHash = sha256(
    JSON.stringify([revision.hash, algorithm, { ...parameters, threads: null }, fromSolutionId, PACKAGE_VERSION]),
  );
  const revisionId = revision.id;
  // What a time limit cut short is no answer to reuse.
  const twin = request.force
    ? null
    : await transaction.prisma.solution.findFirst({
        where: { revisionId, stopReason: { not: 'timeLimit' }, runs: { some: { requestHash } } },
      });
  const reuse = twin ? { isReused: true, solutionId: twin.id, startedAt: new Date() } : {};
  await transaction.prisma.run.create({
    data: {
      id,
      circuitId: revision.circuitId,
      revisionId,
      authorId,
      algorithm,
      parameters,
      fromSolutionId,
      sweepId,
      requestHash,
      engineVersion: PACKAGE_VERSION,
      ...reuse,
    },
  });
  await appendEvent(transaction, id, null, twin ? successEvent(twin, 'reused') : { status: 'QUEUED', phase: 'queued' });
  if (!twin) await addTickets(transaction, 1);
}

/** It takes effect at once; the worker stops when it hears of it. False if the run had ended. */
export function cancelRun(database: Database, runId: string): Promise<boolean> {
  return appendEvent(database, runId, null, { status: 'CANCELLED', phase: 'cancelled' });
}
