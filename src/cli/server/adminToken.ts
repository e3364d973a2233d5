import { Command } from 'commander';
import { tokenAnswer, tokenDaysOption } from '../remote/account.js';
import { answering, note } from '../support/output.js';
import { dataDirOption } from './serve.js';
import { withDatabase } from './withDatabase.js';

export function adminTokenCommand(): Command {
  const command = new Command('admin-token')
    .description("make a new token on the server's machine, for an owner who is locked out")
    .argument('[LOGIN]', 'its user (default: the senior admin of the oldest team)')
    .addOption(dataDirOption())
    .addOption(tokenDaysOption());
  return answering(command, async (login: string | undefined, { dataDir, days }: { dataDir: string; days: number }) => {
    const { recoverAccess } = await import('../../service/accounts/recoverAccess.js');
    const { token, secret, ...user } = await withDatabase(dataDir, true, (url) => recoverAccess(url, login, days));
    note(`This token signs ${user.login} in.`);
    return tokenAnswer({ id: token.id, expiresAt: token.expiresAt!.toISOString() }, secret);
  });
}
