import { randomBytes } from 'node:crypto';
import type { Connection } from './database.js';
import { FieldError } from './fieldError.js';
import { sha256 } from './hashes.js';
import { newId } from './ids.js';
import type { MembershipRow, TokenRow, UserRow } from './rows.js';

export type Account = UserRow & { memberships: MembershipRow[] };

export function newTokenSecret(): string {
  return `slk_${randomBytes(24).toString('base64url')}`;
}

/** Without a name it is a browser's session. The secret cannot be read again. */
export async function createToken(
  { prisma }: Connection,
  userId: string,
  name: string | null,
  days: number,
): Promise<{ token: TokenRow; secret: string }> {
  const [id, secret] = [newId('token'), newTokenSecret()];
  await prisma.token.deleteMany({ where: { userId, expiresAt: { lt: new Date() } } });
  const data = {
    id,
    userId,
    name: name ?? id,
    isSession: name === null,
    hash: sha256(secret),
    expiresAt: daysFromNow(days),
  };
  const [token] = await prisma.token.createManyAndReturn({ data, skipDuplicates: true });
  if (!token) throw new FieldError('NAME_TAKEN', `You have a token named ${name} already`, ['name']);
  return { token, secret };
}

export function daysFromNow(days: number): Date {
  return new Date(Date.now() + days * 86_400_000);
}

/** By hash, for the tokens that exist and have not expired. */
export async function accountsOfTokens({ sql }: Connection, hashes: readonly string[]): Promise<Map<string, Account>> {
  const { rows } = await sql.query<Account & { hash: string }>({
    // Every request asks this, so Postgres plans it once.
    name: 'accountsOfTokens',
    text: `SELECT t.hash, u.*, (SELECT coalesce(json_agg(m), '[]') FROM "Membership" m WHERE m."userId" = u.id) AS memberships
     FROM "Token" t JOIN "User" u ON u.id = t."userId"
     WHERE t.hash = ANY($1) AND (t."expiresAt" IS NULL OR t."expiresAt" > now())`,
    values: [[...new Set(hashes)]],
  });
  return new Map(rows.map((row) => [row.hash, row]));
}
