import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ADMIN_TOKEN, runCli, Service, sqlOn } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { setUpAccounts } from '../../src/service/accounts/setUpAccounts.js';
import { restoreBackup } from '../../src/store/backup/restoreBackup.js';
import { Database } from '../../src/store/database.js';
import { migrate } from '../../src/store/migrate.js';
import { cliJson, freshDatabase, useFolder } from '../support/server.js';

const folder = useFolder();

/** Null where the token is refused. */
const loginOf = (url: string, token: string) =>
  new ApiClient(url, token).query('{ viewer { user { login } } }').then(
    ({ viewer }) => viewer.user.login,
    (error) => (expect(error.code).toBe('UNAUTHENTICATED'), null),
  );

describe.each([
  ['embedded', 'with'],
  ['embedded', 'without'],
  ['external', 'with'],
  ['external', 'without'],
])('on an %s Postgres, %s SLACKLINE_ADMIN_TOKEN', (postgres, preset) => {
  it('the first token stays with its user and stays revoked, and admin-token lets the owner in', async () => {
    const where = ['--data-dir', join(folder, preset)];
    const env = {
      DATABASE_URL: postgres === 'external' ? await freshDatabase() : '',
      SLACKLINE_ADMIN_TOKEN: preset === 'with' ? ADMIN_TOKEN : '',
    };
    const start = () => Service.start(['serve', '--workers', '0', ...where], env);
    let service = await start();
    onTestFinished(() => service.stop().then(() => {}));
    const restart = async () => void (service = await service.stop().then(start));
    const first = env.SLACKLINE_ADMIN_TOKEN || /SLACKLINE_TOKEN=(\S+)/.exec(service.output)![1];
    const as = (token: string) => new ApiClient(service.url, token);

    const { viewer, team } = await as(first).query('{ viewer { user { id } tokens { nodes { id } } } team { id } }');
    const firstMember = { teamId: team.id, userId: viewer.user.id };
    const { path } = await as(first).mutate('invitationCreate', { role: 'ADMIN' }, 'path');
    const browser = as('');
    await browser.mutate('invitationAccept', { secret: path.split('#')[1], login: 'ada', password: 'a long password' });
    const { secret: second } = await browser.mutate('tokenCreate', { name: 'own' }, 'secret');

    await as(second).mutate('memberUpdate', { ...firstMember, role: 'VIEWER' });
    await restart();
    expect(await loginOf(service.url, first)).toBe('admin');
    await expect(as(first).mutate('invitationCreate', { role: 'ADMIN' })).rejects.toMatchObject({ code: 'FORBIDDEN' });

    await as(first).mutate('teamCreate', { name: 'elsewhere' });
    await as(second).mutate('memberRemove', firstMember);
    await as(first).mutate('tokenRevoke', { tokenId: viewer.tokens.nodes[0].id });
    await restart();
    expect(await loginOf(service.url, first)).toBeNull();
    expect(service.output).toContain('slackline admin-token');
    expect(service.output).not.toContain('slk_');

    const { secret } = await cliJson(['admin-token', ...where], env);
    expect(await loginOf(service.url, secret)).toBe('ada');
  });
});

describe('a secret that a server starts with', () => {
  async function opened(url: string) {
    const database = new Database(url);
    onTestFinished(() => database.close());
    const works = async (secret: string) =>
      (await setUpAccounts(database, { name: 'preset', secret })).workingSecret === secret;
    return { database, works };
  }

  it('is revoked for good by the next one, also after the admins have changed', async () => {
    const url = await freshDatabase();
    await migrate(url);
    const { database, works } = await opened(url);
    expect(await works('old')).toBe(true);
    const { teamId } = await database.prisma.membership.findFirstOrThrow();
    await database.prisma.membership.updateMany({ data: { role: 'EDITOR' } });
    await database.prisma.user.create({
      data: { id: 'usr_ada', login: 'ada', memberships: { create: { teamId, role: 'ADMIN' } } },
    });
    expect([await works('old'), await works('new'), await works('old')]).toEqual([true, true, false]);
    expect(await database.prisma.token.findMany()).toMatchObject([{ userId: 'usr_ada' }]);
  });

  it('stays revoked through the upgrade from 0.1.0, which kept no record of it', async () => {
    const url = await freshDatabase();
    await restoreBackup(url, 'test/released/0.1.0/database.backup');
    const { works } = await opened(url);
    expect(await works('rotated')).toBe(true);
    // What the migration makes of a database without its setup token.
    await sqlOn(url, 'TRUNCATE "Token", "SetupSecret"');
    expect([await works(ADMIN_TOKEN), await works(ADMIN_TOKEN), await works('new')]).toEqual([false, false, true]);
  });
});

it('admin-token takes a login while no server runs, and says what is missing', async () => {
  const env = { DATABASE_URL: await freshDatabase() };
  const failure = (code: string) => ({ code: 1, stdout: '', stderr: expect.stringContaining(code) });
  expect(await runCli(['admin-token'], env)).toEqual(failure('NO_DATABASE'));
  await restoreBackup(env.DATABASE_URL, 'test/released/0.1.0/database.backup');
  expect(await runCli(['admin-token', 'nobody'], env)).toEqual(failure('no user "nobody"'));
  const { token, expiresAt } = await cliJson(['admin-token', 'admin', '--days', '1'], env);
  expect((Date.parse(expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(1, 1);
  expect(await sqlOn(env.DATABASE_URL, 'SELECT FROM "Token" WHERE id = $1', [token])).toHaveLength(1);
});
