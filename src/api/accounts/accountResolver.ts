import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { InputError } from '../../design/diagnostics.js';
import { matchesPassword, setPassword } from '../../service/accounts/passwords.js';
import { FieldError } from '../../store/fieldError.js';
import { sha256 } from '../../store/hashes.js';
import { kindOfId } from '../../store/ids.js';
import type { TeamRow, TokenRow, UserRow } from '../../store/rows.js';
import { createToken, type Account } from '../../store/tokens.js';
import { contextFor, type Context } from '../core/context.js';
import { argument, optional, query, resolved } from '../core/decorators.js';
import { checkRange, checkText, mutation } from '../core/mutation.js';
import { NodeType } from '../core/nodeType.js';
import { BY_NAME, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { TeamConnection } from '../teams/teamTypes.js';
import {
  PasswordSetInput,
  SessionCreateInput,
  TokenConnection,
  TokenCreateInput,
  TokenRevokeInput,
  TokenType,
  UserType,
  ViewerType,
} from './accountTypes.js';

export const SESSION_DAYS = 30;

export async function startSession({ database, caller }: Context, userId: string): Promise<void> {
  caller.setSession?.((await createToken(database, userId, null, SESSION_DAYS)).secret);
}

@Resolver(() => ViewerType)
export class AccountResolver {
  @query(() => ViewerType, 'Whoever sent the request.')
  viewer(@Ctx() { access }: Context): Account {
    return access.viewer;
  }

  @query(() => NodeType, 'Anything by its id; null if it does not exist or belongs to another team.', true)
  async node(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<object | null> {
    return access.find(kindOfId(id) ?? 'user', id);
  }

  @resolved(() => UserType, "The viewer's account.")
  user(@Root() viewer: Account): UserRow {
    return viewer;
  }

  @resolved(() => Boolean, 'Whether the viewer can sign in with a password.')
  hasPassword(@Root() viewer: Account): boolean {
    return viewer.passwordHash !== null;
  }

  @paged(TeamConnection, "The viewer's teams, by name.")
  teams({ id }: Account, page: PageArgs, { prisma }: Context): Promise<Page<TeamRow>> {
    return pageOfRows(page, prisma.team, { memberships: { some: { userId: id } } }, BY_NAME);
  }

  @paged(TokenConnection, "The viewer's API tokens, by name.")
  tokens({ id }: Account, page: PageArgs, { prisma }: Context): Promise<Page<TokenRow>> {
    return pageOfRows(page, prisma.token, { userId: id, isSession: false }, BY_NAME);
  }

  @mutation('Signs a browser in with a cookie. It needs no token.', SessionCreateInput, {
    user: optional(() => UserType, 'Who is signed in.'),
  })
  async sessionCreate({ login, password, token }: SessionCreateInput, context: Context): Promise<object> {
    const { prisma, signInLimits, caller } = context;
    const user = await signInLimits.attempt(token ?? login ?? '', caller.address, async () => {
      if (token != null) {
        // The cookie holds the token itself, so that it ends when the token does.
        const { account } = (await contextFor(context, { ...caller, tokenHash: sha256(token) })).access;
        if (!account) throw new FieldError('SIGN_IN_FAILED', 'The token is wrong, revoked or expired', ['token']);
        caller.setSession?.(token);
        return account;
      }
      const found = await prisma.user.findUnique({ where: { login: login ?? '' } });
      if (!(await matchesPassword(password ?? '', found?.passwordHash)))
        throw new InputError('SIGN_IN_FAILED', 'The login or the password is wrong');
      await startSession(context, found!.id);
      return found;
    });
    return { user };
  }

  @mutation('Signs the browser out.', null)
  async sessionDelete({ prisma, caller, access }: Context): Promise<object> {
    await prisma.token.deleteMany({ where: { userId: access.viewer.id, hash: caller.tokenHash!, isSession: true } });
    caller.setSession?.(null);
    return {};
  }

  @mutation("Sets the viewer's password, and signs other browsers out.", PasswordSetInput)
  async passwordSet(
    { password, currentPassword }: PasswordSetInput,
    { database, access, caller, signInLimits }: Context,
  ): Promise<object> {
    const { id, login, passwordHash } = access.viewer;
    await signInLimits.attempt(login, caller.address, async () => {
      if (passwordHash === null || (await matchesPassword(currentPassword ?? '', passwordHash))) return;
      throw new FieldError('SIGN_IN_FAILED', 'The current password is wrong', ['currentPassword']);
    });
    await setPassword(database, id, password, caller.tokenHash!);
    return {};
  }

  @mutation('Makes an API token for the viewer.', TokenCreateInput, {
    token: optional(() => TokenType, 'The token.'),
    secret: optional(() => String, 'What to send as the bearer token. It is shown only here.'),
  })
  async tokenCreate({ name, days }: TokenCreateInput, { database, access }: Context): Promise<object> {
    return createToken(database, access.viewer.id, checkText(name, 'name'), checkRange(days, 'days', 0, 3650));
  }

  @mutation('Revokes a token, and ends its subscriptions.', TokenRevokeInput, {
    revokedId: optional(() => ID, "The token's id."),
  })
  async tokenRevoke({ tokenId }: TokenRevokeInput, { prisma, access }: Context): Promise<object> {
    await prisma.token.deleteMany({ where: { id: (await access.need('token', tokenId, 'VIEWER')).id } });
    return { revokedId: tokenId };
  }
}
