import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, inject } from 'vitest';
import { ADMIN_TOKEN, newDatabase, runCli, scratchFolder, Service } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { diskFile } from '../../src/formats/input/diskFile.js';

export const freshDatabase = () => newDatabase(inject('postgres' as never));
export const example = (name: string) =>
  diskFile(fileURLToPath(new URL(`../../examples/${name}.json`, import.meta.url)), `${name}.json`);

/** A server process on a database of its own, for the tests of one file. */
export function useServer(args: string[] = [], env = {}) {
  const server = {
    url: '',
    databaseUrl: '',
    teamId: '',
    service: null as unknown as Service,
    admin: null as unknown as ApiClient,
    /** The raw answer, errors and all. */
    async post(query: string, variables = {}, token: string | null = ADMIN_TOKEN, headers = {}) {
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
      runCli(args, { SLACKLINE_URL: server.url, SLACKLINE_TOKEN: ADMIN_TOKEN, ...env }, stdin),
    json: (...args: string[]) => cliJson(args, { SLACKLINE_URL: server.url, SLACKLINE_TOKEN: ADMIN_TOKEN }),
  };
  beforeAll(async () => {
    server.databaseUrl = await freshDatabase();
    server.service = await Service.start(['serve', ...args], { DATABASE_URL: server.databaseUrl, ...env });
    server.url = server.service.url;
    server.admin = new ApiClient(server.url, ADMIN_TOKEN);
    server.teamId = (await server.admin.query('{ team { id } }')).team.id;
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
