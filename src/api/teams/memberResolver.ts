import { randomBytes } from 'node:crypto';
import { Ctx, ID, Resolver } from 'type-graphql';
import { acceptInvitation, setRole } from '../../service/accounts/members.js';
import { hashPassword } from '../../service/accounts/passwords.js';
import { sha256 } from '../../store/hashes.js';
import { daysFromNow } from '../../store/tokens.js';
import { startSession } from '../accounts/accountResolver.js';
import { createOnce, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkRange, checkText, input, mutation } from '../core/mutation.js';
import {
  InvitationAcceptInput,
  InvitationCreateInput,
  InvitationRevokeInput,
  InvitationType,
  MemberRemoveInput,
  MemberType,
  MemberUpdateInput,
} from './teamTypes.js';

@Resolver(() => MemberType)
export class MemberResolver {
  @mutation("Changes a member's role.", { member: optional(() => MemberType, 'The member.') })
  async memberUpdate(
    @input(() => MemberUpdateInput) { teamId, userId, role }: MemberUpdateInput,
    @Ctx() { database, access }: Context,
  ): Promise<object> {
    await setRole(database, access.viewer.id, (await access.team(teamId, 'ADMIN')).id, userId, role);
    return { member: { userId, role } };
  }

  @mutation('Removes a member, whose subscriptions end. Any member may leave.', {
    removedId: optional(() => ID, "The user's id."),
  })
  async memberRemove(
    @input(() => MemberRemoveInput) { teamId, userId }: MemberRemoveInput,
    @Ctx() { database, access }: Context,
  ): Promise<object> {
    const team = await access.team(teamId, userId === access.viewer.id ? 'VIEWER' : 'ADMIN');
    await setRole(database, access.viewer.id, team.id, userId, null);
    return { removedId: userId };
  }

  @mutation('Makes a link that admits one person.', {
    invitation: optional(() => InvitationType, 'The invitation.'),
    path: optional(() => String, "The link, after the server's address. Only the first answer has it, and no retry."),
  })
  async invitationCreate(
    @input(() => InvitationCreateInput) request: InvitationCreateInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const { id: teamId } = await context.access.team(request.teamId, 'ADMIN');
    const secret = randomBytes(24).toString('base64url');
    const data = {
      teamId,
      role: request.role,
      hash: sha256(secret),
      expiresAt: daysFromNow(checkRange(request.days, 'days', 0, 90)),
    };
    const invitation = await createOnce(context, 'invitation', request, ({ prisma }, id) =>
      prisma.invitation.create({ data: { id, ...data } }),
    );
    return { invitation, path: invitation?.hash === data.hash ? `/join#${secret}` : null };
  }

  @mutation('Revokes an invitation.', { revokedId: optional(() => ID, "The invitation's id.") })
  async invitationRevoke(
    @input(() => InvitationRevokeInput) { invitationId }: InvitationRevokeInput,
    @Ctx() { prisma, access }: Context,
  ): Promise<object> {
    await prisma.invitation.deleteMany({ where: { id: (await access.need('invitation', invitationId, 'ADMIN')).id } });
    return { revokedId: invitationId };
  }

  @mutation('Joins a team. A new user needs no token, and is signed in.', {
    teamId: optional(() => ID, 'The team.'),
    member: optional(() => MemberType, 'The new member.'),
  })
  async invitationAccept(
    @input(() => InvitationAcceptInput) { secret, login, password }: InvitationAcceptInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const member = await context.signInLimits.attempt(secret, context.caller.address, async () => {
      const who =
        login == null
          ? { id: context.access.viewer.id }
          : { login: checkText(login, 'login', 64), passwordHash: await hashPassword(password ?? '') };
      return acceptInvitation(context.database, secret, who);
    });
    if (login != null) await startSession(context, member.userId);
    return { teamId: member.teamId, member };
  }
}
