import { randomBytes } from 'node:crypto';
import { recordActivity, type Actor } from '../../store/activity.js';
import { Database, type Connection } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { sha256 } from '../../store/hashes.js';
import type { Claim } from '../../store/idempotency.js';
import { newId } from '../../store/ids.js';
import type { InvitationRow, MembershipRow, RoleName } from '../../store/rows.js';
import { createOnce } from '../transactions.js';

/** The server's owner, as far as the data can tell: of the oldest team's admins, the one with the oldest account. */
export function seniorAdmin({ prisma }: Connection): Promise<MembershipRow | null> {
  return prisma.membership.findFirst({
    where: { role: 'ADMIN' },
    orderBy: [{ team: { createdAt: 'asc' } }, { user: { createdAt: 'asc' } }],
  });
}

/** Its maker is its admin. */
export function createTeam(database: Database, userId: string, name: string, claim: Claim | null): Promise<string> {
  return createOnce(database, claim, newId('team'), async ({ prisma }, id) => {
    if ((await prisma.team.createMany({ data: { id, name }, skipDuplicates: true })).count === 0)
      throw new FieldError('NAME_TAKEN', `There is a team ${name} already`, ['name']);
    await prisma.membership.create({ data: { teamId: id, userId, role: 'ADMIN' } });
  });
}

/** Changes a member's role; null removes the member. A team keeps at least one admin. */
export function setRole(database: Database, actor: Actor, userId: string, role: RoleName | null): Promise<void> {
  return database.transaction(async (transaction) => {
    const [{ prisma, sql }, { teamId }] = [transaction, actor];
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
    await recordActivity(transaction, actor, 'MEMBER', userId, summary);
  });
}

/** Only the first answer has the secret, since it is stored nowhere. */
export async function invite(
  database: Database,
  invitation: Pick<InvitationRow, 'teamId' | 'role' | 'expiresAt'>,
  claim: Claim | null,
): Promise<{ id: string; secret: string | null }> {
  const secret = randomBytes(24).toString('base64url');
  const data = { ...invitation, id: newId('invitation'), hash: sha256(secret) };
  const id = await createOnce(database, claim, data.id, ({ prisma }) => prisma.invitation.create({ data }));
  return { id, secret: id === data.id ? secret : null };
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
    if ('login' in who) {
      const { count } = await prisma.user.createMany({ data: { id: userId, ...who }, skipDuplicates: true });
      const cause = `The login ${who.login} is taken; if it is yours, sign in and open the link again`;
      if (count === 0) throw new FieldError('NAME_TAKEN', cause, ['login']);
    }
    const [membership] = await prisma.membership.createManyAndReturn({
      data: { teamId, userId, role },
      skipDuplicates: true,
    });
    if (!membership) throw new FieldError('ALREADY_MEMBER', 'You are in this team already', ['secret']);
    await recordActivity(
      transaction,
      { teamId, authorId: userId },
      'MEMBER',
      userId,
      `joined as ${role.toLowerCase()}`,
    );
    return membership;
  });
}
