import { InputError } from '../../design/diagnostics.js';
import { Database } from '../../store/database.js';
import { connectTo } from '../../store/migrate.js';
import type { TokenRow } from '../../store/rows.js';
import { createToken } from '../../store/tokens.js';
import { excerpt } from '../../util/excerpt.js';
import { seniorAdmin } from './members.js';

/** A new token for a user, by default the senior admin. It asks for no proof: whoever reaches the database owns it. */
export async function recoverAccess(
  url: string,
  login: string | undefined,
  days: number,
): Promise<{ login: string; token: TokenRow; secret: string }> {
  const database = new Database(url, 1);
  try {
    const admin = (await hasAccounts(url)) && (await seniorAdmin(database));
    if (!admin) throw new InputError('NO_DATABASE', 'This database has no accounts; "slackline serve" makes the first');
    const user = await database.prisma.user.findUnique({
      where: login === undefined ? { id: admin.userId } : { login },
    });
    if (!user) throw new InputError('NOT_FOUND', `There is no user ${excerpt(login!)}`);
    const name = `admin-token ${new Date().toISOString()}`;
    return { login: user.login, ...(await createToken(database, user.id, name, days)) };
  } finally {
    await database.close();
  }
}

/** It does not migrate, because an older server may be running on the database. */
async function hasAccounts(url: string): Promise<boolean> {
  const client = await connectTo(url);
  const { rowCount } = await client
    .query(`SELECT WHERE to_regclass('"Token"') IS NOT NULL`)
    .finally(() => client.end());
  return rowCount === 1;
}
