import { recordActivity } from '../../store/activity.js';
import { Database, type Connection } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { sha256 } from '../../store/hashes.js';
import { newId } from '../../store/ids.js';
import type { InvitationRow, MembershipRow, RoleName } from '../../store/rows.js';

/** The server's owner, as far as the data can tell: of the oldest team's admins, the one with the oldest account. */
export function seniorAdmin({ prisma }: Connection): Promise<MembershipRow | null> {
  return prisma.membership.findFirst({
    where: { role: 'ADMIN' },
    orderBy: [{ team: { createdAt: 'asc' } }, { user: { createdAt: 'asc' } }],
  });
}

/** Changes a member's role; null removes the member. A team keeps at least one admin. */
export function setRole(
  database: Database,
  authorId: string,
  teamId: string,
  userId: string,
  role: RoleName | null,
): Promise<void> {
  return database.transaction(async (transaction) => {
    const { prisma, sql } = transaction;
    await sql.query('SELECT FROM "Team" WHERE id = $1 FOR NO KEY UPDATE', [teamId]);
    const where = { teamId, userId };
    const member = await prisma.membership.findFirst({ where, include: { user: true } });
    if (!member) throw new FieldError('NOT_FOUND', 'The team has no such member', ['userId']);
    await (role ? prisma.membership.updateMany({ where, data: { role } }) : prisma.membership.deleteMany({ where }));
    if ((await prisma.membership.count({ where: { teamId, role: 'ADMIN' } })) === 0) {
      throw new FieldError('LAST_ADMIN', 'A team needs an admin: make another member one first', ['userId']);
    }
    const summary = role
      ? `made ${member.user.login} ${role === 'VIEWER' ? 'a' : 'an'} ${role.toLowerCase()}`
      : `removed ${member.user.login}`;
    await recordActivity(transaction, { teamId, authorId, kind: 'MEMBER', subjectId: userId, summary });
  });
}

/** Uses an invitation up, for an existing user or a new one. */
export function acceptInvitation(
  database: Database,
  secret: string,
  who: { id: string } | { login: string; passwordHash: string },
): Promise<MembershipRow> {
  return database.transaction(async (transaction) => {
    const { prisma, sql } = transaction;
    const { rows } = await sql.query<InvitationRow>(
      'DELETE FROM "Invitation" WHERE hash = $1 AND "expiresAt" > now() RETURNING *',
      [sha256(secret)],
    );
    if (rows.length === 0)
      throw new FieldError('INVITATION_INVALID', 'This invitation was used, was revoked or has expired', ['secret']);
    const [{ teamId, role }] = rows;
    const userId = 'id' in who ? who.id : newId('user');
    if (
      'login' in who &&
      (await prisma.user.createMany({ data: { id: userId, ...who }, skipDuplicates: true })).count === 0
    ) {
      throw new FieldError(
        'NAME_TAKEN',
        `The login ${who.login} is taken; if it is yours, sign in and open the link again`,
        ['login'],
      );
    }
    const [membership] = await prisma.membership.createManyAndReturn({
      data: { teamId, userId, role },
      skipDuplicates: true,
    });
    if (!membership) throw new FieldError('ALREADY_MEMBER', 'You are in this team already', ['secret']);
    await recordActivity(transaction, {
      teamId,
      authorId: userId,
      kind: 'MEMBER',
      subjectId: userId,
      summary: `joined as ${role.toLowerCase()}`,
    });
    return membership;
  });
}
