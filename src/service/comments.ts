import { recordActivity } from '../store/activity.js';
import { Database } from '../store/database.js';
import type { Claim } from '../store/idempotency.js';
import { newId } from '../store/ids.js';
import type { ThreadRow } from '../store/rows.js';
import { excerpt } from '../util/excerpt.js';
import { announce, createOnce, type CircuitActor } from './transactions.js';

/** A thread, which has no id yet if it is new. */
export type ThreadDraft = Pick<ThreadRow, 'circuitId' | 'revisionId' | 'solutionId' | 'net'> & { id?: string };

export function addComment(
  database: Database,
  actor: CircuitActor,
  thread: ThreadDraft,
  body: string,
  claim: Claim | null,
): Promise<string> {
  return createOnce(database, claim, newId('comment'), async (transaction, id) => {
    const { prisma } = transaction;
    const threadId = thread.id ?? (await prisma.thread.create({ data: { ...thread, id: newId('thread') } })).id;
    await prisma.comment.create({ data: { id, threadId, authorId: actor.authorId, body } });
    await recordActivity(transaction, actor, 'COMMENT', subjectOf(thread), `commented ${excerpt(body)}`);
  });
}

export function resolveThread(
  database: Database,
  actor: CircuitActor,
  thread: ThreadRow,
  isResolved: boolean,
): Promise<ThreadRow> {
  const summary = isResolved ? 'resolved a thread' : 'reopened a thread';
  return announce(database, actor, 'COMMENT', subjectOf(thread), summary, ({ prisma }) =>
    prisma.thread.update({ where: { id: thread.id }, data: { resolvedAt: isResolved ? new Date() : null } }),
  );
}

const subjectOf = ({ solutionId, revisionId }: ThreadDraft): string => solutionId ?? revisionId;
