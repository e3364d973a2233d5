import { ID, Resolver } from 'type-graphql';
import { acceptInvitation, invite, setRole } from '../../service/accounts/members.js';
import { hashPassword } from '../../service/accounts/passwords.js';
import { daysFromNow } from '../../store/tokens.js';
import { startSession } from '../accounts/accountResolver.js';
import { claimFor, type Context } from '../core/context.js';
import { optional } from '../core/decorators.js';
import { checkRange, checkText, mutation } from '../core/mutation.js';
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
  @mutation("Changes a member's role.", MemberUpdateInput, { member: optional(() => MemberType, 'The member.') })
  async memberUpdate({ teamId, userId, role }: MemberUpdateInput, { database, access }: Context): Promise<object> {
    const team = await access.team(teamId, 'ADMIN');
    await setRole(database, { authorId: access.viewer.id, teamId: team.id }, userId, role);
    return { member: { userId, role } };
  }

  @mutation('Removes a member, whose subscriptions end. Any member may leave.', MemberRemoveInput, {
    removedId: optional(() => ID, "The user's id."),
  })
  async memberRemove({ teamId, userId }: MemberRemoveInput, { database, access }: Context): Promise<object> {
    const team = await access.team(teamId, userId === access.viewer.id ? 'VIEWER' : 'ADMIN');
    await setRole(database, { authorId: access.viewer.id, teamId: team.id }, userId, null);
    return { removedId: userId };
  }

  @mutation('Makes a link that admits one person.', InvitationCreateInput, {
    invitation: optional(() => InvitationType, 'The invitation.'),
    path: optional(() => String, "The link, after the server's address. Only the first answer has it, and no retry."),
  })
  async invitationCreate(request: InvitationCreateInput, context: Context): Promise<object> {
    const { id: teamId } = await context.access.team(request.teamId, 'ADMIN');
    const terms = { teamId, role: request.role, expiresAt: daysFromNow(checkRange(request.days, 'days', 0, 90)) };
    const { id, secret } = await invite(context.database, terms, claimFor(context, 'invitation', request));
    return { invitation: await context.loaders.row('invitation', id), path: secret && `/join#${secret}` };
  }

  @mutation('Revokes an invitation.', InvitationRevokeInput, { revokedId: optional(() => ID, "The invitation's id.") })
  async invitationRevoke({ invitationId }: InvitationRevokeInput, { prisma, access }: Context): Promise<object> {
    await prisma.invitation.deleteMany({ where: { id: (await access.need('invitation', invitationId, 'ADMIN')).id } });
    return { revokedId: invitationId };
  }

  @mutation('Joins a team. A new user needs no token, and is signed in.', InvitationAcceptInput, {
    teamId: optional(() => ID, 'The team.'),
    member: optional(() => MemberType, 'The new member.'),
  })
  async invitationAccept({ secret, login, password }: InvitationAcceptInput, context: Context): Promise<object> {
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
