import { Argument, Command } from 'commander';
import { fromEnum, toEnum } from '../../api/core/names.js';
import { ApiClient } from '../client/apiClient.js';
import { commandGroup, done, found, listing, PAGE_FIELDS, remote, teamIdOf } from '../client/remote.js';
import { numberIn } from '../support/options.js';

const ROLES = ['viewer', 'editor', 'admin'];

function members(api: ApiClient, id: string): Promise<{ role: string; user: { id: string; login: string } }[]> {
  return api.all(
    `query ($id: ID, $after: String) { team(id: $id) { members(after: $after) { nodes { role user { id login } } ${PAGE_FIELDS} } } }`,
    { id },
  );
}

async function memberInput(api: ApiClient, login: string): Promise<object> {
  const teamId = await teamIdOf(api);
  const member = (await members(api, teamId)).find(({ user }) => user.login === login);
  return { teamId, userId: found(member, `member ${login}`).user.id };
}

export function teamCommand(): Command {
  const role = (): Argument => new Argument('<ROLE>', 'what the member may do').choices(ROLES);
  return commandGroup('team', 'manage teams and their members', [
    remote(new Command('list').description('list your teams'), async (api) => {
      const teams = await api.all<{ name: string; viewerRole: string }>(
        `query ($after: String) { viewer { teams(after: $after) { nodes { id name viewerRole } ${PAGE_FIELDS} } } }`,
        {},
      );
      return listing(teams, ['team', 'your role'], ({ name, viewerRole }) => [name, fromEnum(viewerRole)]);
    }),
    remote(
      new Command('create').description('make a team, with you as its admin').argument('<NAME>', 'its name'),
      async (api, name: string) => {
        const { team } = await api.mutate<{ team: { id: string } }>('teamCreate', { name }, 'team { id }');
        return done(`Made ${name}. Set SLACKLINE_TEAM to choose between your teams.`, { team: team.id });
      },
    ),
    remote(new Command('members').description("list the team's members"), async (api) => {
      const list = await members(api, await teamIdOf(api));
      return listing(list, ['login', 'role'], ({ user, role }) => [user.login, fromEnum(role)]);
    }),
    remote(
      new Command('invite')
        .description('make a link for one person, to open in a browser or give to "account join"')
        .addArgument(role())
        .option('--days <N>', 'until it expires', numberIn(0, 90, false), 7),
      async (api, role: string, { days }: { days: number }) => {
        const { path, invitation } = await api.mutate<{ path: string; invitation: { id: string } }>(
          'invitationCreate',
          { teamId: await teamIdOf(api), role: toEnum(role), days },
          'path invitation { id }',
        );
        return done(`${api.url}${path}`, { invitation: invitation.id, link: api.url + path });
      },
    ),
    remote(
      new Command('uninvite').description('revoke an invitation').argument('<INVITATION>', 'its id'),
      (api, invitationId: string) => api.mutate('invitationRevoke', { invitationId }).then(() => done('It is revoked')),
    ),
    remote(
      new Command('role').description("change a member's role").argument('<LOGIN>', 'the member').addArgument(role()),
      async (api, login: string, role: string) =>
        api
          .mutate('memberUpdate', { ...(await memberInput(api, login)), role: toEnum(role) })
          .then(() => done(`${login} has the role ${role}`)),
    ),
    remote(
      new Command('remove').description('remove a member').argument('<LOGIN>', 'the member'),
      async (api, login: string) =>
        api.mutate('memberRemove', await memberInput(api, login)).then(() => done(`${login} is removed`)),
    ),
  ]);
}
