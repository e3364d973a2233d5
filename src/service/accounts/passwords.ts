import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';

const COST = { N: 2 ** 15, r: 8, p: 3, maxmem: 2 ** 26 };
export const PASSWORD_LENGTH = { min: 10, max: 1000 } as const;

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize(), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key))),
  );
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < PASSWORD_LENGTH.min || password.length > PASSWORD_LENGTH.max) {
    throw new FieldError('BAD_VALUE', `A password has ${PASSWORD_LENGTH.min} to ${PASSWORD_LENGTH.max} characters`, [
      'password',
    ]);
  }
  const salt = randomBytes(16).toString('hex');
  return `scrypt1:${salt}:${(await derive(password, salt)).toString('hex')}`;
}

/** It takes as long without a stored hash, so that its time does not tell which logins exist. */
export async function matchesPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  const [, salt = '', key] = stored?.split(':') ?? [];
  const derived = await derive(password, salt);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}

/** It ends the user's sessions, but for the one whose token has the hash `keptHash`. */
export async function setPassword({ prisma }: Database, id: string, password: string, keptHash: string): Promise<void> {
  await prisma.$transaction([
    prisma.user.update({ where: { id }, data: { passwordHash: await hashPassword(password) } }),
    prisma.token.deleteMany({ where: { userId: id, isSession: true, hash: { not: keptHash } } }),
  ]);
}
