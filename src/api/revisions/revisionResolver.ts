import { Args, Ctx, ID, Resolver, Root } from 'type-graphql';
import type { ReadOptions } from '../../formats/readOptions.js';
import type { ItemKind } from '../../service/history/differences.js';
import { fromJson } from '../../store/jsonColumn.js';
import { countNets, listNets, NET_SORT_KEYS } from '../../store/nets/listNets.js';
import type { NetRow, RevisionRow, RunRow, SolutionRow } from '../../store/rows.js';
import { groupBy } from '../../util/groupBy.js';
import { revisionOfRef } from '../circuits/ofCircuit.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, query, resolved } from '../core/decorators.js';
import { BY_AGE, cursorOf, PageArgs, pageOf, pageOfRows, type Page } from '../core/paging.js';
import { nameMatchesArgument, pageOfList } from '../designs/timingResolver.js';
import { describeFiles, FileType, WITH_FILES } from '../files/fileTypes.js';
import { ReadOptionsType } from '../files/readOptionsInput.js';
import { pageOfRuns, RunArgs, RunConnection } from '../runs/runTypes.js';
import { SolutionConnection, SolutionType } from '../solutions/solutionTypes.js';
import { NetConnection, NetFilterInput, NetOrderEnum } from './netTypes.js';
import {
  BlockageConnection,
  ConstraintConnection,
  DifferenceConnection,
  ItemKindEnum,
  RevisionType,
} from './revisionTypes.js';

@Resolver(() => RevisionType)
export class RevisionResolver {
  @query(() => RevisionType, 'A revision.', true)
  revision(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<RevisionRow | null> {
    return access.find('revision', id);
  }

  @resolved(() => NetConnection, 'Its nets.')
  nets(
    @Root() { id, netCount }: RevisionRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('filter', () => NetFilterInput, 'Which to list.') filter: NetFilterInput | null,
    @argument('orderBy', () => NetOrderEnum, 'Their order, from the least up.', 'name')
    sortBy: keyof typeof NET_SORT_KEYS,
    @Ctx() { database }: Context,
  ): Promise<Page<NetRow>> {
    return pageOf<NetRow>(page, {
      cursor: cursorOf(sortBy === 'name' ? ['text'] : [sortBy === 'span' ? 'number' : 'integer', 'integer']),
      fetch: (after, limit) =>
        listNets(database, id, filter ?? {}, { sortBy, descending: page.direction === 'desc', after, limit }),
      keysOf: (net) => NET_SORT_KEYS[sortBy].map((key) => net[key]),
      count: async () => (filter ? countNets(database, id, filter) : netCount),
    });
  }

  @resolved(() => ConstraintConnection, 'Its constraints.')
  constraints(
    @Root() { id }: RevisionRow,
    @Args(() => PageArgs) page: PageArgs,
    @nameMatchesArgument() nameMatches: string | null,
    @Ctx() context: Context,
  ): Promise<Page<object>> {
    return pageOfList(context, page, { list: 'constraints', ids: [id], nameMatches });
  }

  @resolved(() => BlockageConnection, 'Its blockages.')
  blockages(
    @Root() { id }: RevisionRow,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: Context,
  ): Promise<Page<object>> {
    return pageOfList(context, page, { list: 'blockages', ids: [id] });
  }

  @resolved(
    () => DifferenceConnection,
    'The cells, nets, constraints and other parts that differ from another revision, by kind and name.',
  )
  async diff(
    @Root() { id, parentId }: RevisionRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('against', () => ID, 'The other revision; by default its parent.') against: string | null,
    @optionalArgument('kind', () => ItemKindEnum, 'Only these.') kind: ItemKind | null,
    @nameMatchesArgument() nameMatches: string | null,
    @Ctx() context: Context,
  ): Promise<Page<object>> {
    const other = await context.access.need('revision', against ?? parentId ?? id, 'VIEWER');
    return pageOfList(context, page, { list: 'differences', ids: [other.id, id], kind, nameMatches });
  }

  @resolved(() => ReadOptionsType, 'What its files were read with. A later push keeps what it does not change.')
  readOptions(@Root() { options }: RevisionRow): ReadOptions {
    return fromJson<ReadOptions>(options);
  }

  @resolved(() => RevisionType, 'The head of the branch that it was written to; null if that was deleted.', true)
  branchHead(@Root() { circuitId, branch }: RevisionRow, @Ctx() context: Context): Promise<RevisionRow | null> {
    return revisionOfRef(context, circuitId, branch);
  }

  @resolved(() => [FileType], 'The files of its latest push. Edits since then are not in them.')
  async files(@Root() { id }: RevisionRow, @Ctx() { loaders, prisma }: Context): Promise<FileType[]> {
    const fetch = async (ids: string[]): Promise<Map<string, Parameters<typeof describeFiles>[0]>> =>
      groupBy(
        await prisma.revisionFile.findMany({ where: { revisionId: { in: ids } }, ...WITH_FILES }),
        ({ revisionId }) => revisionId,
      );
    return describeFiles((await loaders.batch('revisionFiles', id, fetch)) ?? []);
  }

  @resolved(() => SolutionType, 'Its solution with the best worst slack; of equals, the smallest.', true)
  async bestSolution(@Root() { id }: RevisionRow, @Ctx() { loaders, database }: Context): Promise<SolutionRow | null> {
    const best = await loaders.batch('bestSolution', id, async (ids) => {
      const { rows } = await database.sql.query<SolutionRow>(
        `SELECT DISTINCT ON ("revisionId") "revisionId", id FROM "Solution" WHERE "revisionId" = ANY($1)
         ORDER BY "revisionId", "worstSlack" DESC NULLS LAST, "cellArea", id`,
        [ids],
      );
      return new Map(rows.map((row) => [row.revisionId, row.id]));
    });
    return loaders.row('solution', best);
  }

  @resolved(() => SolutionConnection, 'Its solutions, newest first.')
  solutions(
    @Root() { id }: RevisionRow,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Page<SolutionRow>> {
    return pageOfRows(page, prisma.solution, { revisionId: id }, BY_AGE, 'desc');
  }

  @resolved(() => RunConnection, 'Its runs, newest first.')
  runs(
    @Root() { id }: RevisionRow,
    @Args(() => RunArgs) args: RunArgs,
    @Ctx() context: Context,
  ): Promise<Page<RunRow>> {
    return pageOfRuns(context, args, { revisionId: id });
  }
}
