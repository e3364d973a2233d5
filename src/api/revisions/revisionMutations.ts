import { Ctx, Resolver } from 'type-graphql';
import type { DesignChange } from '../../design/changes.js';
import { DEFAULT_BRANCH, type BranchWrite, type WriteResult } from '../../service/revisions/writeToBranch.js';
import { FieldError } from '../../store/fieldError.js';
import type { RevisionRow } from '../../store/rows.js';
import { claimFor, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkRange, checkText, input, mutation } from '../core/mutation.js';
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
  @mutation('Reads uploaded files into a new revision.', writePayload)
  async revisionCreate(
    @input(() => RevisionCreateInput) request: RevisionCreateInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const { id: teamId } = await context.access.team(request.teamId, 'EDITOR');
    const { libraryId = null, expectedHeadId = null } = request;
    if (libraryId !== null) await checkLibrary(context, libraryId, teamId, 'libraryId');
    const write = {
      ...writeOf(context, 'revisionCreate', request, DEFAULT_BRANCH),
      teamId,
      circuitName: checkText(request.circuitName, 'circuitName'),
      expectedHeadId,
    };
    const files = await uploadedFiles(context, teamId, request.files);
    return payloadOf(
      context,
      await context.writers.run('importRevision', {
        ...write,
        files,
        libraryId,
        resetOptions: request.resetOptions ?? false,
        overrideEdits: request.overrideEdits ?? false,
        options: readOptionsOf(request.options),
      }),
    );
  }

  @mutation('Changes a revision into a new one.', writePayload)
  async revisionEdit(
    @input(() => RevisionEditInput) request: RevisionEditInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const write = await writeOnto(
      context,
      'revisionEdit',
      request,
      await context.access.need('revision', request.expectedHeadId, 'EDITOR', 'expectedHeadId'),
    );
    checkRange(request.changes.length, 'changes', 1, 100_000);
    for (const { useLibrary } of request.changes)
      if (useLibrary != null) await checkLibrary(context, useLibrary, write.teamId, 'changes');
    const changes = JSON.parse(
      JSON.stringify(request.changes, (_, value: unknown) => value ?? undefined),
    ) as DesignChange[];
    return payloadOf(context, await context.writers.run('editRevision', { ...write, changes }));
  }

  @mutation("Makes a solution's edits part of the design, as a new revision.", {
    ...writePayload,
    unchanged: optional(() => Boolean, 'Whether the branch had the edits already. `revision` is then its head.'),
  })
  async solutionApply(
    @input(() => SolutionApplyInput) request: SolutionApplyInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const { id: solutionId, revisionId } = await context.access.need('solution', request.solutionId, 'EDITOR');
    const write = await writeOnto(
      context,
      'solutionApply',
      request,
      await context.access.need('revision', revisionId, 'EDITOR'),
    );
    return payloadOf(
      context,
      await context.writers.run('applySolution', {
        ...write,
        solutionId,
        asSites: request.asSites,
        merge: request.merge ?? true,
      }),
    );
  }
}

function writeOf(
  context: Context,
  name: string,
  request: WriteInput,
  usualBranch: string,
): Pick<BranchWrite, 'branch' | 'message' | 'authorId' | 'claim'> {
  return {
    branch: checkText(request.branch ?? usualBranch, 'branch'),
    message: request.message ? checkText(request.message, 'message', 10_000) : null,
    authorId: context.access.viewer.id,
    claim: claimFor(context, name, request),
  };
}

async function writeOnto(
  context: Context,
  name: string,
  request: WriteInput,
  expected: RevisionRow,
): Promise<BranchWrite> {
  const circuit = await context.access.circuitOf(expected);
  return {
    ...writeOf(context, name, request, expected.branch),
    teamId: circuit.teamId,
    circuitName: circuit.name,
    expectedHeadId: expected.id,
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
