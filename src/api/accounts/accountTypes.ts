import { GraphQLDateTimeISO } from 'graphql-scalars';
import { Float, ID } from 'type-graphql';
import { PASSWORD_LENGTH } from '../../service/accounts/passwords.js';
import { field, inputType, objectType, optional } from '../core/decorators.js';
import { connectionType } from '../core/paging.js';

@objectType('User', 'A person or a robot.', true)
export class UserType {
  @field(() => String, 'The name to sign in with.') login!: string;
}

@objectType('Viewer', 'Whoever sent the request.')
export class ViewerType {}

@objectType('Token', 'An API token. Only its hash is stored.', true)
export class TokenType {
  @field(() => String, 'What it is for.') name!: string;
  @optional(() => GraphQLDateTimeISO, "When it stops working; null for the first admin's token.")
  expiresAt!: Date | null;
}
export const TokenConnection = connectionType('Token', TokenType);

@inputType('SessionCreateInput', 'A login and password, or an API token.')
export class SessionCreateInput {
  @optional(() => String, "The user's login.") login?: string | null;
  @optional(() => String, "The user's password.") password?: string | null;
  @optional(() => String, 'A token, in place of both.') token?: string | null;
}

@inputType('PasswordSetInput', "The viewer's new password.")
export class PasswordSetInput {
  @field(() => String, `At least ${PASSWORD_LENGTH.min} characters.`) password!: string;
  @optional(() => String, 'Needed if there is one.') currentPassword?: string | null;
}

@inputType('TokenCreateInput', 'A new token. Its name is unique, so a retry cannot make a second one.')
export class TokenCreateInput {
  @field(() => String, 'What it is for.') name!: string;
  @field(() => Float, 'Days until it expires, up to 3650.', 90) days!: number;
}

@inputType('TokenRevokeInput', 'A token to revoke.')
export class TokenRevokeInput {
  @field(() => ID, "One of the viewer's tokens.") tokenId!: string;
}
