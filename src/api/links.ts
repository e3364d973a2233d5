import { Ctx, ID, Resolver, Root, type ClassType } from 'type-graphql';
import type { EntityKind } from '../store/ids.js';
import { UserType } from './accounts/accountTypes.js';
import { ActivityType } from './activity/activityType.js';
import { CircuitType, RefType } from './circuits/circuitTypes.js';
import type { Context } from './core/context.js';
import { argument, query, resolved } from './core/decorators.js';
import { LibraryType } from './libraries/libraryTypes.js';
import { RevisionType, SceneType } from './revisions/revisionTypes.js';
import { RunType, SweepType } from './runs/runTypes.js';
import { SolutionType } from './solutions/solutionTypes.js';
import { MemberType, TeamType } from './teams/teamTypes.js';
import { CommentType, ThreadType } from './threads/threadTypes.js';

/** A field that follows a row's `<name>Id` column. */
interface Link {
  kind: EntityKind;
  description: string;
  nullable?: boolean;
}

const TYPES: Partial<Record<EntityKind, ClassType>> = {
  user: UserType,
  team: TeamType,
  library: LibraryType,
  circuit: CircuitType,
  revision: RevisionType,
  run: RunType,
  sweep: SweepType,
  solution: SolutionType,
  thread: ThreadType,
};

const author: Link = { kind: 'user', description: 'Who made it.' };
const team: Link = { kind: 'team', description: 'The team that owns it.' };
const circuit: Link = { kind: 'circuit', description: 'The circuit that it belongs to.' };
const revision: Link = { kind: 'revision', description: 'The revision that it is for.' };
const maybe = (kind: EntityKind, description: string): Link => ({ kind, description, nullable: true });

const LINKS: [ClassType, Record<string, Link>][] = [
  [MemberType, { user: { kind: 'user', description: 'The user.' } }],
  [ActivityType, { author, circuit: maybe('circuit', 'The circuit that it happened on.') }],
  [LibraryType, { author, team }],
  [CircuitType, { team }],
  [RefType, { revision: { kind: 'revision', description: 'The revision that it names.' } }],
  [
    RevisionType,
    {
      author,
      circuit,
      library: { kind: 'library', description: 'Its cells, in the corner of its first scene.' },
      parent: maybe('revision', 'The revision before it.'),
      appliedSolution: maybe('solution', 'The solution that it applies.'),
    },
  ],
  [SceneType, { library: { kind: 'library', description: 'The cells in its corner.' } }],
  [
    RunType,
    {
      author,
      circuit,
      revision,
      solution: maybe('solution', 'Its result, once it has succeeded.'),
      fromSolution: maybe('solution', 'The solution that it starts from.'),
      sweep: maybe('sweep', 'The sweep that it is part of.'),
    },
  ],
  [SweepType, { author, circuit, revision }],
  [
    SolutionType,
    {
      author,
      circuit,
      revision,
      approver: maybe('user', 'Who approved it.'),
      adoptedFrom: maybe('solution', 'The solution whose curve it is a point of.'),
    },
  ],
  [ThreadType, { circuit, revision, solution: maybe('solution', 'The solution that it is about.') }],
  [CommentType, { author, thread: { kind: 'thread', description: 'Its thread.' } }],
];

/** The resolvers of all fields that lead from one row to another. Each is batched over a page. */
export const LINK_RESOLVERS: ClassType[] = LINKS.map(([type, links]) => {
  class LinkResolver {}
  const { prototype } = LinkResolver;
  for (const [name, { kind, description, nullable }] of Object.entries(links)) {
    const value = (row: Record<string, string | null>, { loaders }: Context): Promise<object | null> =>
      loaders.row(kind, row[`${name}Id`]);
    Object.assign(prototype, { [name]: value });
    Root()(prototype, name, 0);
    Ctx()(prototype, name, 1);
    resolved(() => TYPES[kind]!, description, nullable)(prototype, name, { value });
  }
  Resolver(() => type)(LinkResolver);
  return LinkResolver;
});

const QUERIES_BY_ID: EntityKind[] = ['library', 'circuit', 'revision', 'run', 'sweep', 'solution'];

@Resolver()
export class ByIdResolver {}
for (const kind of QUERIES_BY_ID) {
  const { prototype } = ByIdResolver;
  const value = (id: string, { access }: Context): Promise<object | null> => access.find(kind, id);
  Object.assign(prototype, { [kind]: value });
  argument('id', () => ID, 'Its id.')(prototype, kind, 0);
  Ctx()(prototype, kind, 1);
  query(() => TYPES[kind]!, `A ${kind === 'library' ? 'version of a library' : kind}.`, true)(prototype, kind, {
    value,
  });
}
