import type { Service } from '../../service/openService.js';
import { Database } from '../../store/database.js';
import { sha256 } from '../../store/hashes.js';
import type { Claim } from '../../store/idempotency.js';
import { accountsOfTokens } from '../../store/tokens.js';
import { SignInLimits } from '../accounts/signInLimits.js';
import { Access } from './access.js';
import { Loaders } from './loaders.js';
import { checkText, CreatingInput } from './mutation.js';

/** What lasts as long as the server. */
export interface Services extends Service {
  loaders: Loaders;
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
  if (request.idempotencyKey == null) return null;
  const key = checkText(request.idempotencyKey, 'idempotencyKey');
  return { userId: access.viewer.id, key, requestHash: sha256(JSON.stringify([mutation, request])) };
}
