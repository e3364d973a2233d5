import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { createTeam } from '../../service/accounts/members.js';
import type {
  ActivityRow,
  CircuitRow,
  InvitationRow,
  LibraryRow,
  MembershipRow,
  RoleName,
  TeamRow,
} from '../../store/rows.js';
import { ActivityConnection } from '../activity/activityType.js';
import { CircuitConnection, CircuitType } from '../circuits/circuitTypes.js';
import { claimFor, type Context } from '../core/context.js';
import { argument, optional, optionalArgument, query, resolved } from '../core/decorators.js';
import { checkText, mutation } from '../core/mutation.js';
import { BY_AGE, BY_NAME, containing, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { LibraryConnection } from '../libraries/libraryTypes.js';
import { InvitationConnection, MemberConnection, RoleEnum, TeamCreateInput, TeamType } from './teamTypes.js';

@Resolver(() => TeamType)
export class TeamResolver {
  @query(() => TeamType, "One of the viewer's teams, by id or name; with neither, the viewer's only team.", true)
  async team(
    @optionalArgument('id', () => ID, 'Its id.') id: string | null,
    @optionalArgument('name', () => String, 'Its name.') name: string | null,
    @Ctx() { access, prisma }: Context,
  ): Promise<TeamRow | null> {
    if (name != null) return access.find('team', (await prisma.team.findUnique({ where: { name } }))?.id ?? '');
    return id == null ? access.team(null, 'VIEWER') : access.find('team', id);
  }

  @resolved(() => RoleEnum, "The viewer's role; null in the payload that makes the viewer a member.", true)
  viewerRole(@Root() { id }: TeamRow, @Ctx() { access }: Context): RoleName | null {
    return access.account && access.roleIn(id);
  }

  @paged(MemberConnection, 'Its members.')
  members({ id }: TeamRow, page: PageArgs, { prisma }: Context): Promise<Page<MembershipRow>> {
    return pageOfRows(page, prisma.membership, { teamId: id }, { userId: 'text' });
  }

  @paged(InvitationConnection, 'Its open invitations, newest first. Only an admin may ask.')
  async invitations({ id }: TeamRow, page: PageArgs, { prisma, access }: Context): Promise<Page<InvitationRow>> {
    await access.team(id, 'ADMIN');
    return pageOfRows(page, prisma.invitation, { teamId: id, expiresAt: { gt: new Date() } }, BY_AGE, 'desc');
  }

  @paged(CircuitConnection, 'Its circuits, by name.')
  circuits(
    { id }: TeamRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('nameContains', () => String, 'Part of the name.') part: string | null,
    @argument('archived', () => Boolean, 'Lists the archived ones instead.', false) archived: boolean,
  ): Promise<Page<CircuitRow>> {
    const where = { teamId: id, name: containing(part), archivedAt: archived ? { not: null } : null };
    return pageOfRows(page, prisma.circuit, where, BY_NAME);
  }

  @resolved(() => CircuitType, 'One of its circuits, archived or not.', true)
  circuit(
    @Root() { id }: TeamRow,
    @argument('name', () => String, 'Its name.') name: string,
    @Ctx() { prisma }: Context,
  ): Promise<CircuitRow | null> {
    return prisma.circuit.findFirst({ where: { teamId: id, name } });
  }

  @paged(LibraryConnection, 'Every version of its libraries, newest first.')
  libraries(
    { id }: TeamRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('name', () => String, 'Only the versions of this one.') name: string | null,
  ): Promise<Page<LibraryRow>> {
    return pageOfRows(page, prisma.bufferLibrary, { teamId: id, name: name ?? undefined }, BY_AGE, 'desc');
  }

  @paged(ActivityConnection, 'What its members did, newest first.')
  activity(
    { id }: TeamRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('circuitId', () => ID, 'Only on this circuit.') circuitId: string | null,
  ): Promise<Page<ActivityRow>> {
    const where = { teamId: id, circuitId: circuitId ?? undefined };
    return pageOfRows(page, prisma.activity, where, { sequence: 'integer' }, 'desc');
  }

  @mutation('Makes a team, with the viewer as its admin.', TeamCreateInput, {
    team: optional(() => TeamType, 'The team.'),
  })
  async teamCreate(request: TeamCreateInput, context: Context): Promise<object> {
    const name = checkText(request.name, 'name');
    const id = await createTeam(context.database, context.access.viewer.id, name, claimFor(context, 'team', request));
    return { team: await context.loaders.row('team', id) };
  }
}
