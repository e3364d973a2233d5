import { GraphQLError } from 'graphql';
import type { CircuitActor } from '../../service/transactions.js';
import { FieldError } from '../../store/fieldError.js';
import { kindOfId, type EntityKind } from '../../store/ids.js';
import type { CircuitRow, RoleName, TeamRow, TokenRow } from '../../store/rows.js';
import type { Account } from '../../store/tokens.js';
import { excerpt } from '../../util/excerpt.js';
import { apiError } from './limits.js';
import { Loaders, type Rows } from './loaders.js';

const RANKS: Record<RoleName, number> = { VIEWER: 1, EDITOR: 2, ADMIN: 3 };

export function unauthenticated(): GraphQLError {
  return apiError('UNAUTHENTICATED', 'Sign in, or send a valid token as "Authorization: Bearer TOKEN"', 401);
}

/** Who asks, and what they may do. Every query, mutation, subscription and file transfer is decided here. */
export class Access {
  constructor(
    private readonly loaders: Loaders,
    readonly account: Account | null,
  ) {}

  get viewer(): Account {
    if (!this.account) throw unauthenticated();
    return this.account;
  }

  roleIn(teamId: string): RoleName | null {
    return this.viewer.memberships.find((membership) => membership.teamId === teamId)?.role ?? null;
  }

  /** Null for what does not exist and for what the viewer's teams do not own, alike. Too low a role is an error. */
  async find<Kind extends EntityKind>(kind: Kind, id: string, role: RoleName = 'VIEWER'): Promise<Rows[Kind] | null> {
    const { viewer } = this;
    const row = kindOfId(id) === kind ? await this.loaders.row(kind, id) : null;
    if (!row) return null;
    if (kind === 'user') return id === viewer.id || (await this.sharesTeamWith(id)) ? row : null;
    if (kind === 'token') return (row as TokenRow).userId === viewer.id ? row : null;
    const held = this.roleIn(await this.teamOf(row));
    if (!held) return null;
    const needed = kind === 'invitation' ? 'ADMIN' : role;
    if (RANKS[held] < RANKS[needed])
      throw apiError('FORBIDDEN', `This needs the role ${needed.toLowerCase()}, and yours is ${held.toLowerCase()}`);
    return row;
  }

  /** As `find`, but what is not found is an error in the named field. */
  async need<Kind extends EntityKind>(
    kind: Kind,
    id: string,
    role: RoleName,
    field = `${kind}Id`,
  ): Promise<Rows[Kind]> {
    const row = await this.find(kind, id, role);
    if (!row) throw new FieldError('NOT_FOUND', `There is no ${kind} ${excerpt(id)}`, [field]);
    return row;
  }

  /** Without an id, the viewer's only team. */
  async team(id: string | null | undefined, role: RoleName): Promise<TeamRow> {
    const { memberships } = this.viewer;
    if (id == null && memberships.length !== 1)
      throw new FieldError('TEAM_NEEDED', `Name a team: you are in ${memberships.length}`, ['teamId']);
    return this.need('team', id ?? memberships[0].teamId, role);
  }

  /** The viewer as one who changes a circuit, or something in it. */
  async actorOn(
    kind: 'circuit' | 'revision' | 'solution' | 'thread',
    id: string,
    role: RoleName,
  ): Promise<CircuitActor> {
    const row = await this.need(kind, id, role);
    return {
      authorId: this.viewer.id,
      teamId: await this.teamOf(row),
      circuitId: 'circuitId' in row ? row.circuitId : id,
    };
  }

  /** The circuit of something that was checked. */
  async circuitOf({ circuitId }: { circuitId: string }): Promise<CircuitRow> {
    return this.need('circuit', circuitId, 'VIEWER');
  }

  private async teamOf(row: { id: string; teamId?: string; circuitId?: string; threadId?: string }): Promise<string> {
    if (kindOfId(row.id) === 'team') return row.id;
    if (row.teamId) return row.teamId;
    const owner = row.threadId
      ? await this.loaders.row('thread', row.threadId)
      : await this.loaders.row('circuit', row.circuitId);
    return owner ? this.teamOf(owner) : '';
  }

  private async sharesTeamWith(userId: string): Promise<boolean> {
    const where = { userId, teamId: { in: this.viewer.memberships.map(({ teamId }) => teamId) } };
    return (await this.loaders.database.prisma.membership.count({ where })) > 0;
  }
}
