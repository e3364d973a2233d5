import { Ctx, ID, Resolver, Root } from 'type-graphql';
import type { ReadOptions } from '../../formats/readOptions.js';
import type { ItemKind } from '../../service/history/differences.js';
import { fromJson } from '../../store/jsonColumn.js';
import { countNets, listNets, NET_SORT_KEYS } from '../../store/nets/listNets.js';
import type { NetRow, RevisionRow, RunRow, SceneRow, SolutionRow } from '../../store/rows.js';
import { groupBy } from '../../util/groupBy.js';
import { revisionOfRef } from '../circuits/ofCircuit.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, resolved } from '../core/decorators.js';
import { BY_AGE, cursorOf, NameArgs, PageArgs, paged, pageOf, pageOfRows, type Page } from '../core/paging.js';
import { MetricsType } from '../designs/designTypes.js';
import { shownMetrics, type ShownMetrics } from '../designs/shownMetrics.js';
import { pageOfList } from '../designs/timingResolver.js';
import { describeFiles, FileType, WITH_FILES } from '../files/fileTypes.js';
import { ReadOptionsType } from '../files/readOptionsInput.js';
import { pageOfRuns, RunArgs, RunConnection } from '../runs/runTypes.js';
import { SolutionConnection, SolutionType } from '../solutions/solutionTypes.js';
import { NetConnection, NetFilterInput, NetOrderEnum } from './netTypes.js';
import {
  BlockageConnection,
  ConstraintArgs,
  ConstraintConnection,
  DifferenceConnection,
  ItemKindEnum,
  RevisionType,
  SceneType,
} from './revisionTypes.js';

@Resolver(() => RevisionType)
export class RevisionResolver {
  @resolved(() => MetricsType, 'Its figures as it stands.')
  metrics(@Root() revision: RevisionRow, @Ctx() context: Context): ShownMetrics {
    return shownMetrics(context, revision);
  }

  @resolved(() => [SceneType], 'Its corners and modes. A design without scenes has one, named `default`.')
  async scenes(@Root() { id }: RevisionRow, @Ctx() { loaders, prisma }: Context): Promise<SceneRow[]> {
    const fetch = async (ids: string[]): Promise<Map<string, SceneRow[]>> =>
      groupBy(
        await prisma.scene.findMany({ where: { revisionId: { in: ids } }, orderBy: { position: 'asc' } }),
        ({ revisionId }) => revisionId,
      );
    return (await loaders.batch('scenes', id, fetch)) ?? [];
  }

  @paged(NetConnection, 'Its nets.')
  nets(
    { id, netCount }: RevisionRow,
    page: PageArgs,
    { database }: Context,
    @optionalArgument('filter', () => NetFilterInput, 'Which to list.') filter: NetFilterInput | null,
    @argument('orderBy', () => NetOrderEnum, 'Their order, from the least up.', 'name')
    sortBy: keyof typeof NET_SORT_KEYS,
  ): Promise<Page<NetRow>> {
    return pageOf<NetRow>(page, {
      cursor: cursorOf(sortBy === 'name' ? ['text'] : [sortBy === 'span' ? 'number' : 'integer', 'integer']),
      fetch: (after, limit) =>
        listNets(database, id, filter ?? {}, { sortBy, descending: page.direction === 'desc', after, limit }),
      keysOf: (net) => NET_SORT_KEYS[sortBy].map((key) => net[key]),
      count: async () => (filter ? countNets(database, id, filter) : netCount),
    });
  }

  @paged(ConstraintConnection, 'Its constraints, scene by scene.', ConstraintArgs)
  constraints({ id }: RevisionRow, page: ConstraintArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, page, 'constraints', [id]);
  }

  @paged(BlockageConnection, 'Its blockages.')
  blockages({ id }: RevisionRow, page: PageArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, page, 'blockages', [id]);
  }

  @paged(
    DifferenceConnection,
    'The cells, nets, constraints and other parts that differ from another revision, by kind and name.',
    NameArgs,
  )
  async diff(
    { id, parentId }: RevisionRow,
    page: NameArgs,
    context: Context,
    @optionalArgument('against', () => ID, 'The other revision; by default its parent.') against: string | null,
    @optionalArgument('kind', () => ItemKindEnum, 'Only these.') kind: ItemKind | null,
  ): Promise<Page<object>> {
    const other = await context.access.need('revision', against ?? parentId ?? id, 'VIEWER');
    return pageOfList(context, page, 'differences', [other.id, id], kind);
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
         ORDER BY "revisionId", "worstSlack" DESC NULLS LAST, "logicArea", "cellArea", id`,
        [ids],
      );
      return new Map(rows.map((row) => [row.revisionId, row.id]));
    });
    return loaders.row('solution', best);
  }

  @paged(SolutionConnection, 'Its solutions, newest first.')
  solutions({ id }: RevisionRow, page: PageArgs, { prisma }: Context): Promise<Page<SolutionRow>> {
    return pageOfRows(page, prisma.solution, { revisionId: id }, BY_AGE, 'desc');
  }

  @paged(RunConnection, 'Its runs, newest first.', RunArgs)
  runs({ id }: RevisionRow, args: RunArgs, context: Context): Promise<Page<RunRow>> {
    return pageOfRuns(context, args, { revisionId: id });
  }
}
