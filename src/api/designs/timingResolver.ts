import { Args, Ctx, Float, Int, Resolver, Root, type ClassType } from 'type-graphql';
import type { Metrics } from '../../evaluation/metrics.js';
import { metrics21 } from '../../evaluation/metrics21.js';
import type { ListRequest } from '../../service/views/computedLists.js';
import type { NetTree } from '../../service/views/findNetTree.js';
import { kindOfId } from '../../store/ids.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { RevisionRow, SolutionRow, ThreadRow } from '../../store/rows.js';
import type { CriticalPath } from '../../timing/criticalPaths.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { PageArgs, pageOfSlices, type Page } from '../core/paging.js';
import { pageOfThreads, ThreadArgs, ThreadConnection } from '../threads/threadTypes.js';
import {
  CriticalPathType,
  EndpointConnection,
  NetSlackConnection,
  NetTreeType,
  SlackBinType,
  warningsOf,
  WarningType,
} from './designTypes.js';

export function pageOfList(
  { inspector }: Context,
  page: PageArgs,
  list: Pick<ListRequest, 'list' | 'ids' | 'nameMatches' | 'kind'>,
): Promise<Page<object>> {
  return pageOfSlices(page, (offset, limit, reversed) =>
    inspector.run('sliceOfList', { ...list, offset, limit, reversed }),
  );
}

export const nameMatchesArgument = (): ReturnType<typeof argument> =>
  optionalArgument('nameMatches', () => String, 'A glob of names, with `*` and `?`.');

/** The timing fields of a revision or a solution. */
export function timingResolver(type: ClassType): ClassType {
  @Resolver(() => type)
  class TimingResolver {
    @resolved(() => [WarningType], 'What the readers, the optimizer and the timer had to say.')
    warnings(@Root() row: RevisionRow): WarningType[] {
      return warningsOf(row);
    }

    @resolved(() => EndpointConnection, 'Its endpoints, worst first.')
    endpoints(
      @Root() { id }: RevisionRow,
      @Args(() => PageArgs) page: PageArgs,
      @nameMatchesArgument() nameMatches: string | null,
      @Ctx() context: Context,
    ): Promise<Page<object>> {
      return pageOfList(context, page, { list: 'endpoints', ids: [id], nameMatches });
    }

    @resolved(() => EndpointConnection, 'Its endpoints by hold slack, worst first. The first request times the design.')
    holdEndpoints(
      @Root() { id }: RevisionRow,
      @Args(() => PageArgs) page: PageArgs,
      @nameMatchesArgument() nameMatches: string | null,
      @Ctx() context: Context,
    ): Promise<Page<object>> {
      return pageOfList(context, page, { list: 'holdEndpoints', ids: [id], nameMatches });
    }

    @resolved(() => NetSlackConnection, 'Its nets, worst first. The first request times the design.')
    netSlacks(
      @Root() { id }: RevisionRow,
      @Args(() => PageArgs) page: PageArgs,
      @nameMatchesArgument() nameMatches: string | null,
      @Ctx() context: Context,
    ): Promise<Page<object>> {
      return pageOfList(context, page, { list: 'netSlacks', ids: [id], nameMatches });
    }

    @resolved(
      () => [SlackBinType],
      "The endpoints' setup slacks in equal bins. The outer bins take all that lies beyond them.",
    )
    slackHistogram(
      @Root() { id }: RevisionRow,
      @argument('bins', () => Int, 'How many, up to 200.', 30) bins: number,
      @optionalArgument('min', () => Float, 'The lower edge in ps; by default the worst slack.') min: number | null,
      @optionalArgument('max', () => Float, 'The upper edge in ps; by default the best slack.') max: number | null,
      @Ctx() { inspector }: Context,
    ): Promise<SlackBinType[]> {
      return inspector.run('slackHistogram', { id, bins: checkRange(bins, 'bins', 1, 200), min, max });
    }

    @resolved(() => [CriticalPathType], 'The worst path to each of the worst endpoints.')
    criticalPaths(
      @Root() { id }: RevisionRow,
      @argument('count', () => Int, 'How many, up to 100.', 5) count: number,
      @argument('hold', () => Boolean, 'Hold paths instead of setup paths.', false) isHold: boolean,
      @Ctx() { inspector }: Context,
    ): Promise<CriticalPath[]> {
      return inspector.run('findCriticalPaths', { id, count: checkRange(count, 'count', 1, 100), isHold });
    }

    @resolved(() => NetTreeType, 'One net of the revision, with its repeaters and routes.', true)
    netTree(
      @Root() { id }: RevisionRow,
      @argument('name', () => String, "The net's name.") name: string,
      @Ctx() { inspector }: Context,
    ): Promise<NetTree | null> {
      return inspector.run('findNetTree', { id, name });
    }

    @resolved(() => ThreadConnection, 'The comments on it and on its nets, newest thread first.')
    threads(
      @Root() { id }: RevisionRow,
      @Args(() => ThreadArgs) args: ThreadArgs,
      @Ctx() context: Context,
    ): Promise<Page<ThreadRow>> {
      return pageOfThreads(
        context,
        args,
        kindOfId(id) === 'solution' ? { solutionId: id } : { revisionId: id, solutionId: null },
      );
    }

    @resolved(() => String, 'Its metrics as METRICS2.1 JSON, in ps, µm, µm² and W.')
    metrics21(@Root() row: RevisionRow | SolutionRow): string {
      return JSON.stringify(metrics21('metrics' in row ? fromJson<Metrics>(row.metrics) : row), null, 2);
    }
  }
  return TimingResolver;
}
