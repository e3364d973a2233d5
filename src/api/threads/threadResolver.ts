import { Args, Ctx, Resolver, Root } from 'type-graphql';
import { recordActivity } from '../../store/activity.js';
import { FieldError } from '../../store/fieldError.js';
import { kindOfId, newId } from '../../store/ids.js';
import { countNets } from '../../store/nets/listNets.js';
import type { CommentRow, ThreadRow } from '../../store/rows.js';
import { excerpt } from '../../util/excerpt.js';
import { changeCircuit, createOnce, type Context } from '../core/context.js';
import { optional, resolved } from '../core/decorators.js';
import { checkText, input, mutation } from '../core/mutation.js';
import { BY_AGE, PageArgs, pageOfRows, type Page } from '../core/paging.js';
import { CommentConnection, CommentCreateInput, CommentType, ThreadResolveInput, ThreadType } from './threadTypes.js';

/** The thread that a comment joins, which has no id yet if it is new. */
async function threadFor(
  { access, database }: Context,
  { subjectId, net = null }: CommentCreateInput,
): Promise<Pick<ThreadRow, 'circuitId' | 'revisionId' | 'solutionId' | 'net'> & { id?: string }> {
  const kind = kindOfId(subjectId);
  if (kind === 'thread') return access.need('thread', subjectId, 'VIEWER', 'subjectId');
  const solution = kind === 'solution' ? await access.need('solution', subjectId, 'VIEWER', 'subjectId') : null;
  const { id: revisionId, circuitId } = await access.need(
    'revision',
    solution?.revisionId ?? subjectId,
    'VIEWER',
    'subjectId',
  );
  if (net !== null && (await countNets(database, revisionId, { name: net })) === 0)
    throw new FieldError('NOT_FOUND', `The revision has no net ${excerpt(net)}`, ['net']);
  return { circuitId, revisionId, solutionId: solution?.id ?? null, net };
}

@Resolver(() => ThreadType)
export class ThreadResolver {
  @resolved(() => CommentConnection, 'Its comments, oldest first.')
  comments(
    @Root() { id }: ThreadRow,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Page<CommentRow>> {
    return pageOfRows(page, prisma.comment, { threadId: id }, BY_AGE, 'asc');
  }

  @mutation('Starts a thread, or replies to one. Any member may.', {
    comment: optional(() => CommentType, 'The comment.'),
  })
  async commentCreate(
    @input(() => CommentCreateInput) request: CommentCreateInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const thread = await threadFor(context, request);
    const { teamId, id: circuitId } = await context.access.circuitOf(thread);
    const [authorId, body] = [context.access.viewer.id, checkText(request.body, 'body', 10_000)];
    const comment = await createOnce(context, 'comment', request, async (transaction, id) => {
      const threadId =
        thread.id ?? (await transaction.prisma.thread.create({ data: { ...thread, id: newId('thread') } })).id;
      await transaction.prisma.comment.create({ data: { id, threadId, authorId, body } });
      await recordActivity(transaction, {
        teamId,
        circuitId,
        authorId,
        kind: 'COMMENT',
        subjectId: thread.solutionId ?? thread.revisionId,
        summary: `commented ${excerpt(body)}`,
      });
    });
    return { comment };
  }

  @mutation('Resolves a thread, or opens it again.', { thread: optional(() => ThreadType, 'The thread.') })
  async threadResolve(
    @input(() => ThreadResolveInput) { threadId: id, resolved }: ThreadResolveInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const thread = await context.access.need('thread', id, 'EDITOR');
    const activity = {
      kind: 'COMMENT',
      subjectId: thread.solutionId ?? thread.revisionId,
      summary: resolved ? 'resolved a thread' : 'reopened a thread',
    } as const;
    const data = { resolvedAt: resolved ? new Date() : null };
    return {
      thread: await changeCircuit(context, await context.access.circuitOf(thread), activity, ({ prisma }) =>
        prisma.thread.update({ where: { id }, data }),
      ),
    };
  }
}
