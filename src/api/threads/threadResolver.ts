import { Resolver } from 'type-graphql';
import { addComment, resolveThread, type ThreadDraft } from '../../service/comments.js';
import { FieldError } from '../../store/fieldError.js';
import { kindOfId } from '../../store/ids.js';
import { countNets } from '../../store/nets/listNets.js';
import type { CommentRow, ThreadRow } from '../../store/rows.js';
import { excerpt } from '../../util/excerpt.js';
import { claimFor, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkText, mutation } from '../core/mutation.js';
import { BY_AGE, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { CommentConnection, CommentCreateInput, CommentType, ThreadResolveInput, ThreadType } from './threadTypes.js';

/** The thread that a comment joins. */
async function threadFor(
  { access, database }: Context,
  { subjectId, net = null }: CommentCreateInput,
): Promise<ThreadDraft> {
  const kind = kindOfId(subjectId);
  if (kind === 'thread') return access.need('thread', subjectId, 'VIEWER', 'subjectId');
  const solution = kind === 'solution' ? await access.need('solution', subjectId, 'VIEWER', 'subjectId') : null;
  const revisionId = solution?.revisionId ?? subjectId;
  const { circuitId } = await access.need('revision', revisionId, 'VIEWER', 'subjectId');
  if (net !== null && (await countNets(database, revisionId, { name: net })) === 0)
    throw new FieldError('NOT_FOUND', `The revision has no net ${excerpt(net)}`, ['net']);
  return { circuitId, revisionId, solutionId: solution?.id ?? null, net };
}

@Resolver(() => ThreadType)
export class ThreadResolver {
  @paged(CommentConnection, 'Its comments, oldest first.')
  comments({ id }: ThreadRow, page: PageArgs, { prisma }: Context): Promise<Page<CommentRow>> {
    return pageOfRows(page, prisma.comment, { threadId: id }, BY_AGE);
  }

  @mutation('Starts a thread, or replies to one. Any member may.', CommentCreateInput, {
    comment: optional(() => CommentType, 'The comment.'),
  })
  async commentCreate(request: CommentCreateInput, context: Context): Promise<object> {
    const thread = await threadFor(context, request);
    const actor = await context.access.actorOn('circuit', thread.circuitId, 'VIEWER');
    const body = checkText(request.body, 'body', 10_000);
    const id = await addComment(context.database, actor, thread, body, claimFor(context, 'comment', request));
    return { comment: await context.loaders.row('comment', id) };
  }

  @mutation('Resolves a thread, or opens it again.', ThreadResolveInput, {
    thread: optional(() => ThreadType, 'The thread.'),
  })
  async threadResolve({ threadId, resolved }: ThreadResolveInput, { access, database }: Context): Promise<object> {
    const thread = await access.need('thread', threadId, 'EDITOR');
    const actor = await access.actorOn('circuit', thread.circuitId, 'EDITOR');
    return { thread: await resolveThread(database, actor, thread, resolved) };
  }
}
