import { InputError } from '../../design/diagnostics.js';
import { resolveParameters } from '../../optimizers/parameters.js';
import { findOptimizer } from '../../optimizers/registry.js';
import { recordActivity, type Actor } from '../../store/activity.js';
import { Database, type Transaction } from '../../store/database.js';
import type { Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { PACKAGE_VERSION } from '../../store/packageRoot.js';
import type { CircuitRow, RevisionRow } from '../../store/rows.js';
import { ACTIVE, appendEvent, successEvent } from '../../store/runEvents.js';
import { refuseIfArchived } from '../circuits.js';
import { allMetricsOf } from '../storedMetrics.js';
import { createOnce } from '../transactions.js';
import { addJobs } from './queue.js';
import { requestHashOf } from './requestHash.js';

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
  return createOnce(database, request.claim, newId('run'), async (transaction, id) => {
    const actor = await admit(transaction, request, 1);
    await addRun(transaction, request, setting, id, null);
    await recordActivity(transaction, actor, 'RUN', id, `started a run of ${setting.algorithm}`);
  });
}

/** Returns the sweep's id. */
export function startSweep(database: Database, request: StartRequest, settings: RunSetting[]): Promise<string> {
  const { circuit, revision, authorId, claim } = request;
  return createOnce(database, claim, newId('sweep'), async (transaction, id) => {
    const actor = await admit(transaction, request, settings.length);
    await transaction.prisma.sweep.create({ data: { id, circuitId: circuit.id, revisionId: revision.id, authorId } });
    for (const setting of settings) await addRun(transaction, request, setting, newId('run'), id);
    await recordActivity(transaction, actor, 'RUN', id, `started a sweep of ${settings.length} runs`);
  });
}

/** Refuses runs that the team's queue has no room for. */
async function admit({ prisma, sql }: Transaction, { circuit, authorId }: StartRequest, count: number): Promise<Actor> {
  const [{ teamId }, most] = [refuseIfArchived(circuit), RUN_LIMITS.queuedPerTeam];
  await sql.query('SELECT pg_advisory_xact_lock(hashtext($1))', [teamId]);
  if (count + (await prisma.run.count({ where: { status: 'QUEUED', circuit: { teamId } } })) > most)
    throw new InputError('QUEUE_FULL', `A team may have ${most} runs waiting; wait for some, or cancel them`);
  return { teamId, authorId, circuitId: circuit.id };
}

async function addRun(
  transaction: Transaction,
  { revision, authorId, fromSolutionId, force }: StartRequest,
  { algorithm, parameters: given }: RunSetting,
  id: string,
  sweepId: string | null,
): Promise<void> {
  const { circuitId, id: revisionId } = revision;
  const parameters = resolveParameters(findOptimizer(algorithm).parameters, given);
  const run = { id, circuitId, revisionId, authorId, algorithm, parameters, fromSolutionId, sweepId };
  const requestHash = requestHashOf(revision, run);
  // What a time limit cut short is no answer to reuse.
  const where = { revisionId, stopReason: { not: 'timeLimit' }, runs: { some: { requestHash } } };
  const twin = force ? null : await transaction.prisma.solution.findFirst({ where });
  const reuse = twin && { isReused: true, solutionId: twin.id, startedAt: new Date() };
  await transaction.prisma.run.create({ data: { ...run, requestHash, engineVersion: PACKAGE_VERSION, ...reuse } });
  const success = twin && successEvent(await allMetricsOf(transaction, twin), 'reused');
  await appendEvent(transaction, id, null, success ?? { status: 'QUEUED', phase: 'queued' });
  if (!twin) await addJobs(transaction, 1);
}

/** It takes effect at once; the worker stops when it hears of it. False if the run had ended. */
export function cancelRun(database: Database, runId: string): Promise<boolean> {
  return appendEvent(database, runId, null, { status: 'CANCELLED', phase: 'cancelled' });
}

/** The waiting runs first, so that none starts in the place of one that was stopped. */
export async function cancelSweep(database: Database, sweepId: string): Promise<void> {
  const where = { sweepId, status: { in: ACTIVE } };
  for (const { id } of await database.prisma.run.findMany({ where, orderBy: { status: 'asc' } }))
    await cancelRun(database, id);
}
