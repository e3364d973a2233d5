import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, inject } from 'vitest';
import { ADMIN_TOKEN, newDatabase, runCli, scratchFolder, Service } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { diskFile } from '../../src/formats/input/diskFile.js';

export const freshDatabase = () => newDatabase(inject('postgres' as never));
export const example = (name: string) =>
  diskFile(fileURLToPath(new URL(`../../examples/${name}.json`, import.meta.url)), `${name}.json`);

/** A server as a team's admin sees it. `useServer` and `useTeam` fill it in before the file's tests. */
function serverHandle() {
  const server = {
    url: '',
    databaseUrl: '',
    teamId: '',
    login: 'admin',
    token: ADMIN_TOKEN,
    service: null as unknown as Service,
    admin: null as unknown as ApiClient,
    /** The raw answer, errors and all. */
    async post(query: string, variables = {}, token: string | null = server.token, headers = {}) {
      const response = await fetch(`${server.url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }), ...headers },
        body: JSON.stringify({ query, variables }),
      });
      const body = await response.json();
      return { ...body, status: response.status, headers: response.headers, code: body.errors?.[0].extensions.code };
    },
    async addUser(login: string, role: string, inviter?: ApiClient, teamId?: string) {
      const { path } = await (inviter ?? server.admin).mutate(
        'invitationCreate',
        { role, teamId: teamId ?? server.teamId },
        'path',
      );
      const browser = new ApiClient(server.url, '');
      const { member } = await browser.mutate(
        'invitationAccept',
        { secret: path.split('#')[1], login, password: `${login}'s password` },
        'member { user { id } }',
      );
      const { secret, token } = await browser.mutate('tokenCreate', { name: 'test' }, 'secret token { id }');
      return { id: member.user.id, secret, tokenId: token.id, api: new ApiClient(server.url, secret) };
    },
    cli: (args: string[], env = {}, stdin = '') =>
      runCli(args, { SLACKLINE_URL: server.url, SLACKLINE_TOKEN: server.token, ...env }, stdin),
    json: (...args: string[]) => cliJson(args, { SLACKLINE_URL: server.url, SLACKLINE_TOKEN: server.token }),
  };
  return server;
}

type Server = ReturnType<typeof serverHandle>;

async function startOwn(server: Server, args: string[] = [], env = {}) {
  const databaseUrl = await freshDatabase();
  server.service = await Service.start(['serve', ...args], { DATABASE_URL: databaseUrl, ...env });
  return { url: server.service.url, databaseUrl };
}

async function signIn(server: Server, details: Partial<Server>) {
  Object.assign(server, details);
  server.admin = new ApiClient(server.url, server.token);
  server.teamId = (await server.admin.query('{ team { id } }')).team.id;
}

/** A server process on a database of its own, for a file that looks at the whole database or needs other flags. */
export function useServer(args: string[] = [], env = {}) {
  const server = serverHandle();
  beforeAll(async () => signIn(server, await startOwn(server, args, env)));
  afterAll(() => server.service?.stop());
  return server;
}

/** A new team with its admin, on the server that the files share. Without that, as under `npx vitest`, it starts one. */
export function useTeam() {
  const server = serverHandle();
  beforeAll(async () => {
    await signIn(server, inject('server' as never) ?? (await startOwn(server)));
    const login = randomUUID();
    const { id: userId, api, secret } = await server.addUser(login, 'VIEWER');
    await api.mutate('teamCreate', { name: login });
    await server.admin.mutate('memberRemove', { userId });
    await signIn(server, { login, token: secret });
  });
  afterAll(() => server.service?.stop());
  return server;
}

/** A folder that is gone after the file's tests. */
export function useFolder() {
  const folder = scratchFolder();
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** What a command that must succeed prints with `--json`. */
export async function cliJson(args: string[], env = {}) {
  const { code, stdout, stderr } = await runCli([...args, '--json'], env);
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
