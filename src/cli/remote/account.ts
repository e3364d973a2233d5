import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { Command, Option } from 'commander';
import { ApiClient } from '../client/apiClient.js';
import { commandGroup, done, listing, PAGE_FIELDS, remote, shortTime } from '../client/remote.js';
import { numberIn } from '../support/options.js';
import { note, type Answer } from '../support/output.js';

/** A line of standard input for each question. A terminal does not show what is typed. */
async function askSecrets(...questions: string[]): Promise<string[]> {
  const reader = createInterface({
    input: process.stdin,
    output: new Writable({ write: (_chunk, _encoding, next) => next() }),
    terminal: process.stdin.isTTY,
  });
  const lines = reader.on('SIGINT', () => process.exit(130))[Symbol.asyncIterator]();
  const answers: string[] = [];
  for (const question of questions) {
    if (process.stdin.isTTY) note(`${question}:`);
    answers.push(((await lines.next()).value as string | undefined) ?? '');
  }
  reader.close();
  return answers;
}

async function newToken(api: ApiClient, name: string, days?: number): Promise<Answer> {
  const { token, secret } = await api.mutate<{ token: { id: string; expiresAt: string }; secret: string }>(
    'tokenCreate',
    { name, days },
    'secret token { id expiresAt }',
  );
  return tokenAnswer(token, secret);
}

export function tokenAnswer(token: { id: string; expiresAt: string }, secret: string): Answer {
  note(`Set SLACKLINE_TOKEN to this. It is shown only once, and expires on ${token.expiresAt.slice(0, 10)}.`);
  return done(secret, { token: token.id, secret, expiresAt: token.expiresAt });
}

export const tokenDaysOption = (): Option =>
  new Option('--days <N>', 'until it expires').argParser(numberIn(0, 3650, false)).default(90);

const tokenName = (): string => `command line ${new Date().toISOString()}`;

export function accountCommand(): Command {
  return commandGroup('account', 'sign in, and manage your password and API tokens', [
    remote(
      new Command('join')
        .description('accept an invitation')
        .argument('<LINK>', 'the link')
        .option('--login <LOGIN>', 'make a new user, whose password is asked for, and print a token'),
      async (api, link: string, { login }: { login?: string }) => {
        const [password] = login === undefined ? [] : await askSecrets('New password');
        await api.mutate('invitationAccept', { secret: link.split('#').at(-1), login, password });
        return login === undefined ? done('You have joined') : newToken(api, tokenName());
      },
    ),
    remote(
      new Command('login')
        .description('sign in with a password, and print a new token')
        .argument('<LOGIN>', 'your login'),
      async (api, login: string) => {
        await api.mutate('sessionCreate', { login, password: (await askSecrets('Password'))[0] });
        return newToken(api, tokenName());
      },
    ),
    remote(
      new Command('password').description('set your password: it asks for the new one, and then for the current one'),
      async (api) => {
        const [password, currentPassword] = await askSecrets('New password', 'Current password, if any');
        return api.mutate('passwordSet', { password, currentPassword }).then(() => done('The password is set'));
      },
    ),
    remote(new Command('tokens').description('list your API tokens'), async (api) => {
      const tokens = await api.all<{ id: string; name: string; expiresAt: string | null }>(
        `query ($after: String) { viewer { tokens(after: $after) { nodes { id name expiresAt } ${PAGE_FIELDS} } } }`,
        {},
      );
      return listing(tokens, ['token', 'name', 'expires (UTC)'], ({ id, name, expiresAt }) => [
        id,
        name,
        expiresAt && shortTime(expiresAt),
      ]);
    }),
    remote(
      new Command('create-token')
        .description('make an API token')
        .argument('<NAME>', 'what it is for')
        .addOption(tokenDaysOption()),
      (api, name: string, { days }: { days: number }) => newToken(api, name, days),
    ),
    remote(
      new Command('revoke-token').description('revoke an API token').argument('<TOKEN>', 'its id'),
      (api, tokenId: string) => api.mutate('tokenRevoke', { tokenId }).then(() => done('It is revoked')),
    ),
  ]);
}
