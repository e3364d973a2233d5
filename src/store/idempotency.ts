import type { Connection } from './database.js';
import { FieldError } from './fieldError.js';

/** A request to create something, which its author may send again without getting a second one. */
export interface Claim {
  userId: string;
  key: string;
  requestHash: string;
}

/** The id of what the same request made before, if it did. */
export async function earlierResult({ prisma }: Connection, claim: Claim | null): Promise<string | null> {
  if (!claim) return null;
  const earlier = await prisma.idempotencyKey.findFirst({ where: { userId: claim.userId, key: claim.key } });
  if (earlier && earlier.requestHash !== claim.requestHash) {
    throw new FieldError('IDEMPOTENCY_KEY_REUSED', 'This key was used for a different request', ['idempotencyKey']);
  }
  return earlier?.resultId ?? null;
}

/**
 * Call it first in the transaction that creates `resultId`, and create nothing if it returns an earlier result.
 * It waits for a twin that is still being stored.
 */
export async function stakeClaim(
  transaction: Connection,
  claim: Claim | null,
  resultId: string,
): Promise<string | null> {
  if (!claim) return null;
  const { count } = await transaction.prisma.idempotencyKey.createMany({
    data: [{ ...claim, resultId }],
    skipDuplicates: true,
  });
  return count === 1 ? null : earlierResult(transaction, claim);
}
