import { Resolver } from 'type-graphql';
import { DEFAULT_BRANCH } from '../../service/circuits.js';
import type { BranchWrite, WriteResult } from '../../service/revisions/writeToBranch.js';
import { FieldError } from '../../store/fieldError.js';
import { claimFor, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkRange, checkText, mutation, withoutNulls } from '../core/mutation.js';
import { uploadedFiles } from '../files/fileTypes.js';
import { readOptionsOf } from '../files/readOptionsInput.js';
import { RevisionCreateInput, RevisionEditInput, SolutionApplyInput, WriteInput } from './revisionInputs.js';
import { ConflictType, RevisionType } from './revisionTypes.js';

const MOST_CONFLICTS = 1000;

const writePayload = {
  revision: optional(() => RevisionType, 'The new revision.'),
  merged: optional(() => Boolean, 'Whether the expected head was stale, and later changes were merged in.'),
  conflicts: optional(
    () => [ConflictType],
    `With the error \`CONFLICT\`: up to ${MOST_CONFLICTS} of them. Nothing was stored.`,
  ),
};

@Resolver()
export class RevisionMutations {
  @mutation('Reads uploaded files into a new revision.', RevisionCreateInput, writePayload)
  async revisionCreate(request: RevisionCreateInput, context: Context): Promise<object> {
    const { id: teamId } = await context.access.team(request.teamId, 'EDITOR');
    const { libraryId = null, expectedHeadId = null } = request;
    if (libraryId !== null) await checkLibrary(context, libraryId, teamId, 'libraryId');
    const circuit = { teamId, name: checkText(request.circuitName, 'circuitName') };
    const options = readOptionsOf(request.options);
    const isOnlyScenes = options.scenes !== undefined && request.files.length === 0;
    const push = {
      ...writeOf(context, 'revisionCreate', request, circuit, { id: expectedHeadId, branch: DEFAULT_BRANCH }),
      files: isOnlyScenes ? [] : await uploadedFiles(context, teamId, request.files),
      libraryId,
      resetOptions: request.resetOptions ?? false,
      overrideEdits: request.overrideEdits ?? false,
      options,
    };
    return payloadOf(context, await context.writers.run('importRevision', push));
  }

  @mutation('Changes a revision into a new one.', RevisionEditInput, writePayload)
  async revisionEdit(request: RevisionEditInput, context: Context): Promise<object> {
    const expected = await context.access.need('revision', request.expectedHeadId, 'EDITOR', 'expectedHeadId');
    const write = writeOf(context, 'revisionEdit', request, await context.access.circuitOf(expected), expected);
    checkRange(request.changes.length, 'changes', 1, 100_000);
    for (const { useLibrary } of request.changes)
      if (useLibrary != null) await checkLibrary(context, useLibrary, write.teamId, 'changes');
    const changes = withoutNulls(request.changes);
    return payloadOf(context, await context.writers.run('editRevision', { ...write, changes }));
  }

  @mutation("Makes a solution's edits part of the design, as a new revision.", SolutionApplyInput, {
    ...writePayload,
    unchanged: optional(() => Boolean, 'Whether the branch had the edits already. `revision` is then its head.'),
  })
  async solutionApply(request: SolutionApplyInput, context: Context): Promise<object> {
    const { id: solutionId, revisionId } = await context.access.need('solution', request.solutionId, 'EDITOR');
    const expected = await context.access.need('revision', revisionId, 'EDITOR');
    const write = writeOf(context, 'solutionApply', request, await context.access.circuitOf(expected), expected);
    const application = { ...write, solutionId, asSites: request.asSites, merge: request.merge ?? true };
    return payloadOf(context, await context.writers.run('applySolution', application));
  }
}

function writeOf(
  context: Context,
  mutationName: string,
  request: WriteInput,
  circuit: { teamId: string; name: string },
  expected: { id: string | null; branch: string },
): BranchWrite {
  return {
    teamId: circuit.teamId,
    circuitName: circuit.name,
    expectedHeadId: expected.id,
    branch: checkText(request.branch ?? expected.branch, 'branch'),
    message: request.message ? checkText(request.message, 'message', 10_000) : null,
    authorId: context.access.viewer.id,
    claim: claimFor(context, mutationName, request),
  };
}

async function checkLibrary({ access }: Context, id: string, teamId: string, field: string): Promise<void> {
  if ((await access.need('library', id, 'VIEWER', field)).teamId !== teamId)
    throw new FieldError('BAD_VALUE', `${id} belongs to another team`, [field]);
}

async function payloadOf({ loaders }: Context, result: WriteResult): Promise<object> {
  if ('revisionId' in result) return { ...result, revision: await loaders.row('revision', result.revisionId) };
  return {
    conflicts: result.conflicts.slice(0, MOST_CONFLICTS),
    userErrors: [{ code: 'CONFLICT', message: result.message, field: null }],
  };
}
