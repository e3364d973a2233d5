import { ThreadPool } from '../../service/threads/threadPool.js';
import { recordActivity, type ActivityDraft } from '../../store/activity.js';
import { Database, type Transaction } from '../../store/database.js';
import { claimOf, stakeClaim, type Claim } from '../../store/idempotency.js';
import { newId, type EntityKind } from '../../store/ids.js';
import type { CircuitRow } from '../../store/rows.js';
import { accountsOfTokens } from '../../store/tokens.js';
import { Wakeups } from '../../store/wakeups.js';
import { SignInLimits } from '../accounts/signInLimits.js';
import { Access } from './access.js';
import { Loaders, type Rows } from './loaders.js';
import { checkText, CreatingInput } from './mutation.js';

/** What lasts as long as the server. */
export interface Services {
  database: Database;
  loaders: Loaders;
  wakeups: Wakeups;
  /** For imports, edits and exports. */
  writers: ThreadPool;
  /** One thread, so that what it keeps of a design serves the next question too. */
  inspector: ThreadPool;
  signInLimits: SignInLimits;
}

export interface Caller {
  address: string;
  /** Of the token or cookie that came with the request. */
  tokenHash: string | null;
  /** Null clears the cookie. Absent on a WebSocket. */
  setSession?(secret: string | null): void;
}

export interface Context extends Services {
  prisma: Database['prisma'];
  caller: Caller;
  access: Access;
}

export async function contextFor(services: Services, caller: Caller): Promise<Context> {
  const { database, loaders } = services;
  const account =
    caller.tokenHash === null
      ? null
      : await loaders.batch('account', caller.tokenHash, (hashes) => accountsOfTokens(database, hashes));
  return { ...services, prisma: database.prisma, caller, access: new Access(loaders, account) };
}

/** `mutation` names what the key is for. */
export function claimFor({ access }: Context, mutation: string, request: CreatingInput): Claim | null {
  return claimOf(
    access.viewer.id,
    request.idempotencyKey == null ? null : checkText(request.idempotencyKey, 'idempotencyKey'),
    [mutation, request],
  );
}

/** Creates something in one transaction, once for each idempotency key, and returns its row. */
export async function createOnce<Kind extends EntityKind>(
  context: Context,
  kind: Kind,
  request: CreatingInput,
  create: (transaction: Transaction, id: string) => Promise<unknown>,
): Promise<Rows[Kind] | null> {
  const id = newId(kind);
  const made = await context.database.transaction(
    async (transaction) =>
      (await stakeClaim(transaction, claimFor(context, kind, request), id)) ?? create(transaction, id).then(() => id),
  );
  return context.loaders.row(kind, made);
}

/** Makes a change to a circuit, and tells the team of it. */
export function changeCircuit<T>(
  context: Context,
  circuit: CircuitRow,
  activity: Pick<ActivityDraft, 'kind' | 'subjectId' | 'summary'>,
  change: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  return context.database.transaction(async (transaction) => {
    const result = await change(transaction);
    await recordActivity(transaction, {
      ...activity,
      teamId: circuit.teamId,
      circuitId: circuit.id,
      authorId: context.access.viewer.id,
    });
    return result;
  });
}
