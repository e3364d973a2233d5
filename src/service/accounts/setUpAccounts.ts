import type { Connection, Database } from '../../store/database.js';
import { sha256 } from '../../store/hashes.js';
import { newId } from '../../store/ids.js';
import type { MembershipRow } from '../../store/rows.js';
import { accountsOfTokens, newTokenSecret } from '../../store/tokens.js';
import { seniorAdmin } from './members.js';

/** A secret that a server starts with, and the name of the token that it becomes. */
export interface SetupToken {
  name: string;
  secret: string;
}

export interface AccountSetup {
  admin: MembershipRow;
  /** The given secret, or the one made for a new database, as long as it signs a team's member in. */
  workingSecret: string | null;
}

const SETUP_LOCK = 0x51ac5e7;

/** Creates the user `admin` and the team `default` in an empty database, and makes a secret that is new a token. */
export function setUpAccounts(database: Database, given: SetupToken | null): Promise<AccountSetup> {
  return database.transaction(async (transaction) => {
    const { prisma, sql } = transaction;
    await sql.query('SELECT pg_advisory_xact_lock($1)', [SETUP_LOCK]);
    const existing = await seniorAdmin(transaction);
    const admin = existing ?? (await createFirstAdmin(transaction));
    const token = given ?? (existing ? null : { name: 'first', secret: newTokenSecret() });
    if (!token) return { admin, workingSecret: null };

    const hash = sha256(token.secret);
    const earlier = (await prisma.setupSecret.findMany()).map((secret) => secret.hash);
    // Version 0.1.0 kept no record. Where it left no setup token, the one that it was started with has been revoked.
    const isSpent = earlier.includes(hash) || (existing !== null && earlier.length === 0);
    await prisma.setupSecret.createMany({ data: { hash }, skipDuplicates: true });
    if (!isSpent && (await prisma.token.count({ where: { hash } })) === 0) {
      const [{ userId }, { name }] = [admin, token];
      await prisma.token.deleteMany({ where: { name, OR: [{ userId }, { hash: { in: earlier } }] } });
      await prisma.token.create({ data: { id: newId('token'), userId, name, hash } });
    }
    const holder = (await accountsOfTokens(transaction, [hash])).get(hash);
    return { admin, workingSecret: holder?.memberships.length ? token.secret : null };
  });
}

function createFirstAdmin({ prisma }: Connection): Promise<MembershipRow> {
  return prisma.membership.create({
    data: {
      role: 'ADMIN',
      user: { create: { id: newId('user'), login: 'admin' } },
      team: { create: { id: newId('team'), name: 'default' } },
    },
  });
}
