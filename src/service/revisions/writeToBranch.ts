import type { Design } from '../../design/design.js';
import { InputError, type Warning } from '../../design/diagnostics.js';
import { measure } from '../../evaluation/measure.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { recordActivity } from '../../store/activity.js';
import { Database, type Transaction } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { redirectClaim, stakeClaim, type Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import { findOrSaveLibrary } from '../../store/libraries/findOrSaveLibrary.js';
import { moveBranch, saveRevision } from '../../store/revisions/saveRevision.js';
import type { Step } from '../../store/revisions/steps.js';
import type { CircuitRow, RevisionRow } from '../../store/rows.js';
import { packDesign } from '../designs/packDesign.js';
import { Conflicted, type Conflict } from '../history/conflicts.js';
import type { Input } from '../history/nextInput.js';
import { inheritedDoubts } from './inheritedDoubts.js';
import { storedInputOf } from './source.js';

export const DEFAULT_BRANCH = 'main';

export interface BranchWrite {
  teamId: string;
  circuitName: string;
  branch: string;
  /** The head that the writer saw; null builds on whatever is there. */
  expectedHeadId: string | null;
  authorId: string;
  message: string | null;
  claim: Claim | null;
}

/** `base` is the head that the writer saw, and `head` the one that is there. Both are null in a new circuit. */
export type Heads = Record<'base' | 'head', RevisionRow | null>;

/** The next state of a branch. Without input of its own, it keeps that of the head. */
export interface NewState {
  design: Design;
  origin: RevisionRow['origin'];
  input?: Input;
  /** With input, all that follow it; without, those that follow the head's. */
  steps: Step[];
  warnings: Warning[];
  /** What there is to say once it is timed. */
  remarkOn?: (metrics: Metrics) => Warning;
  appliedSolutionId?: string;
  libraryId?: string | null;
}

export type WriteResult =
  { revisionId: string; merged: boolean; unchanged: boolean } | { conflicts: Conflict[]; message: string };

/**
 * Adds the revision that `build` makes, unless it returns null. Writers to one circuit take turns. It creates a circuit
 * that is missing; after a conflict or an error, nothing is stored.
 */
export async function writeToBranch(
  database: Database,
  write: BranchWrite,
  build: (transaction: Transaction, heads: Heads, id: string) => Promise<NewState | null>,
): Promise<WriteResult> {
  const id = newId('revision');
  try {
    return await database.transaction(async (transaction) => {
      const earlier = await stakeClaim(transaction, write.claim, id);
      if (earlier) return { revisionId: earlier, merged: false, unchanged: false };
      const circuitId = await lockCircuit(transaction, write);
      const { head, base } = await findHeads(transaction, circuitId, write);
      const state = await build(transaction, { head, base }, id);
      if (state) {
        await saveState(transaction, write, { id, circuitId, head }, state);
        return { revisionId: id, merged: head?.id !== base?.id, unchanged: false };
      }
      await moveBranch(transaction, circuitId, write.branch, head!.id);
      await redirectClaim(transaction, write.claim, head!.id);
      return { revisionId: head!.id, merged: false, unchanged: true };
    });
  } catch (error) {
    if (error instanceof Conflicted) return { conflicts: error.conflicts, message: error.message };
    throw error;
  }
}

async function saveState(
  transaction: Transaction,
  { teamId, authorId, circuitName, branch, message }: BranchWrite,
  { id, circuitId, head }: { id: string; circuitId: string; head: RevisionRow | null },
  { design, origin, steps, ...state }: NewState,
): Promise<void> {
  const inherited = state.input ? [] : inheritedDoubts(fromJson<Warning[]>(head!.warnings), design);
  const warnings = [...inherited, ...state.warnings];
  const { metrics, endpoints } = measure(design, (warning) => warnings.push(warning));
  if (state.remarkOn) warnings.unshift(state.remarkOn(metrics));
  const { files, options } = state.input ?? (await storedInputOf(transaction, head!.id));
  const libraryDraft = {
    teamId,
    authorId,
    name: circuitName,
    library: design.netlist.library,
    files: files.filter(({ name }) => /\.(lib|liberty|t?lef)(\.gz)?$/i.test(name)),
    options,
    warnings: [],
  };
  const library = await findOrSaveLibrary(transaction, libraryDraft, state.libraryId ?? head?.libraryId ?? null);
  const lineage = { id, circuitId, parentId: head?.id ?? null, branch, authorId, message, origin };
  const number = await saveRevision(transaction, {
    ...lineage,
    appliedSolutionId: state.appliedSolutionId ?? null,
    files,
    options,
    steps,
    design,
    packed: packDesign(design),
    library,
    metrics,
    endpoints,
    warnings,
  });
  const summary = `added revision ${number} to ${branch}`;
  await recordActivity(transaction, { teamId, authorId, circuitId, kind: 'REVISION', subjectId: id, summary });
}

/** Runs on the circuit do not wait, because this lock lets foreign keys be checked. */
async function lockCircuit({ prisma, sql }: Transaction, { teamId, circuitName: name }: BranchWrite): Promise<string> {
  await prisma.circuit.createMany({ data: [{ id: newId('circuit'), teamId, name }], skipDuplicates: true });
  const { rows } = await sql.query<CircuitRow>(
    'SELECT * FROM "Circuit" WHERE "teamId" = $1 AND name = $2 FOR NO KEY UPDATE',
    [teamId, name],
  );
  refuseIfArchived(rows[0]);
  return rows[0].id;
}

export function refuseIfArchived({ name, archivedAt }: CircuitRow): void {
  if (archivedAt) throw new InputError('CIRCUIT_ARCHIVED', `The circuit ${name} is archived; restore it first`);
}

/** A new branch starts from the expected head, or else from the default branch. */
async function findHeads(
  { prisma }: Transaction,
  circuitId: string,
  { branch, expectedHeadId }: BranchWrite,
): Promise<Heads> {
  const refs = await prisma.ref.findMany({
    where: { circuitId, name: { in: [branch, DEFAULT_BRANCH] } },
    include: { revision: true },
  });
  const own = refs.find(({ name }) => name === branch);
  if (own?.kind === 'TAG') throw new FieldError('NOT_A_BRANCH', `${branch} is a tag, which never moves`, ['branch']);
  const expected =
    expectedHeadId === null ? null : await prisma.revision.findFirst({ where: { id: expectedHeadId, circuitId } });
  if (expectedHeadId !== null && !expected)
    throw new FieldError('NOT_FOUND', `The circuit has no revision ${expectedHeadId}`, ['expectedHeadId']);
  const head = own?.revision ?? expected ?? refs.at(0)?.revision ?? null;
  return { head, base: expected ?? head };
}
