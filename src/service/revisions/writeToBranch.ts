import type { Design } from '../../design/design.js';
import type { Warning } from '../../design/diagnostics.js';
import { measure } from '../../evaluation/measure.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { recordActivity } from '../../store/activity.js';
import { Database, type Connection } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { earlierResult, type Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import { inTurn, isTurnTaken, lockCircuit } from '../../store/revisions/circuitLocks.js';
import { moveBranch, saveRevision, type RevisionDraft } from '../../store/revisions/saveRevision.js';
import type { Step } from '../../store/revisions/steps.js';
import type { CircuitRow, RevisionRow } from '../../store/rows.js';
import { DEFAULT_BRANCH, refuseIfArchived } from '../circuits.js';
import { packDesign } from '../designs/packDesign.js';
import { Conflicted, type Conflict } from '../history/conflicts.js';
import type { Input } from '../history/nextInput.js';
import { createOnce } from '../transactions.js';
import { inheritedDoubts } from './inheritedDoubts.js';
import { librariesOfScenes } from './librariesOfScenes.js';
import { storedInputOf } from './source.js';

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
  appliedSolutionId?: string | null;
  /** The team's libraries that the writer named. */
  libraryIds?: string[];
}

export type WriteResult =
  { revisionId: string; merged: boolean; unchanged: boolean } | { conflicts: Conflict[]; message: string };

type Build = (heads: Heads, id: string) => Promise<NewState | null>;

/** Another writer came first, so what was computed is out of date. */
class Overtaken extends Error {}

/**
 * Adds the revision that `build` makes, unless it returns null. It creates a circuit that is missing; after a conflict
 * or an error, nothing is stored.
 *
 * It builds and times without a lock, and commits only if the head is still the same. A writer that is overtaken builds
 * again in a turn of its own, so that a stream of quick edits cannot starve a slow push.
 */
export async function writeToBranch(database: Database, write: BranchWrite, build: Build): Promise<WriteResult> {
  const attempt = (hasTurn: boolean): Promise<WriteResult> =>
    tryToWrite(database, write, build, hasTurn).catch((error: unknown) => {
      if (error instanceof Conflicted) return { conflicts: error.conflicts, message: error.message };
      if (!(error instanceof Overtaken)) throw error;
      return hasTurn ? attempt(true) : inTurn(database, write, () => attempt(true));
    });
  return attempt(false);
}

async function tryToWrite(
  database: Database,
  write: BranchWrite,
  build: Build,
  hasTurn: boolean,
): Promise<WriteResult> {
  const { teamId, authorId, branch, claim } = write;
  const { circuit, head, base } = await findHeads(database, write);
  const earlier = await earlierResult(database, claim);
  if (earlier) return { revisionId: earlier, merged: false, unchanged: false };
  if (circuit) refuseIfArchived(circuit);
  const checkHead = async (connection: Connection): Promise<void> => {
    if ((await findHeads(connection, write)).head?.id !== head?.id) throw new Overtaken();
  };

  const id = newId('revision');
  const draft = await build({ head, base }, id)
    .then((state) => state && draftOf(database, write, head, state))
    // A refusal, or a row that is gone, may be due to a head that is no longer there.
    .catch((error: unknown) => checkHead(database).then(() => Promise.reject(error)));

  let outcome = { merged: false, unchanged: false };
  const revisionId = await createOnce(database, claim, draft ? id : head!.id, async (transaction) => {
    if (!hasTurn && (await isTurnTaken(transaction, write))) throw new Overtaken();
    const circuitId = refuseIfArchived(await lockCircuit(transaction, write)).id;
    await checkHead(transaction);
    outcome = { merged: draft !== null && head?.id !== base?.id, unchanged: !draft };
    if (!draft) return moveBranch(transaction, circuitId, branch, head!.id);
    const number = await saveRevision(transaction, id, circuitId, draft);
    const summary = `added revision ${number} to ${branch}`;
    await recordActivity(transaction, { teamId, authorId, circuitId }, 'REVISION', id, summary);
  });
  return { revisionId, ...outcome };
}

/** Times and packs the new state. */
async function draftOf(
  database: Database,
  { teamId, authorId, circuitName: name, branch, message }: BranchWrite,
  head: RevisionRow | null,
  { design, origin, steps, appliedSolutionId = null, ...state }: NewState,
): Promise<RevisionDraft> {
  const inherited = state.input ? [] : inheritedDoubts(fromJson<Warning[]>(head!.warnings), design);
  const warnings = [...inherited, ...state.warnings];
  const { metrics, endpoints } = measure(design, (warning) => warnings.push(warning));
  if (state.remarkOn) warnings.unshift(state.remarkOn(metrics));
  const { files, options } = state.input ?? (await storedInputOf(database, head!.id));
  const scenes = head ? await database.prisma.scene.findMany({ where: { revisionId: head.id } }) : [];
  return {
    row: { parentId: head?.id ?? null, branch, authorId, message, origin, appliedSolutionId, options },
    libraries: librariesOfScenes(design, { files, options }, { teamId, authorId, name }),
    preferredLibraryIds: [...(state.libraryIds ?? []), ...scenes.map(({ libraryId }) => libraryId)],
    design,
    packed: packDesign(design),
    files,
    steps,
    metrics,
    endpoints,
    warnings,
  };
}

/** A new branch starts from the expected head, or else from the default branch. */
async function findHeads(
  { prisma }: Connection,
  { teamId, circuitName, branch, expectedHeadId }: BranchWrite,
): Promise<Heads & { circuit: CircuitRow | null }> {
  const where = { teamId, name: circuitName };
  const circuit = await prisma.circuit.findFirst({
    where,
    include: { refs: { where: { name: { in: [branch, DEFAULT_BRANCH] } }, include: { revision: true } } },
  });
  const own = circuit?.refs.find(({ name }) => name === branch);
  if (own?.kind === 'TAG') throw new FieldError('NOT_A_BRANCH', `${branch} is a tag, which never moves`, ['branch']);
  const expected =
    expectedHeadId === null ? null : await prisma.revision.findFirst({ where: { id: expectedHeadId, circuit: where } });
  if (expectedHeadId !== null && !expected)
    throw new FieldError('NOT_FOUND', `The circuit has no revision ${expectedHeadId}`, ['expectedHeadId']);
  const head = own?.revision ?? expected ?? circuit?.refs.at(0)?.revision ?? null;
  return { circuit, head, base: expected ?? head };
}
