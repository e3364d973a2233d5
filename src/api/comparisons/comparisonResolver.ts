import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { METRIC_NAMES, METRICS } from '../../evaluation/metrics.js';
import { bufferChanges, type BufferChange } from '../../service/comparison/bufferChanges.js';
import { changeOf } from '../../service/comparison/judgeMetrics.js';
import { inIndexOrder } from '../../store/inIndexOrder.js';
import type { BufferRow } from '../../store/rows.js';
import { countChangedNets, listChangedNets, type ChangedNet } from '../../store/solutions/listChangedNets.js';
import { groupBy } from '../../util/groupBy.js';
import type { Context } from '../core/context.js';
import { argument, query, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { cursorOf, paged, pageOf, type Page } from '../core/paging.js';
import { shownWarning, WarningType } from '../designs/designTypes.js';
import { pageOfList } from '../designs/timingResolver.js';
import { settingsOfRow } from '../runs/runTypes.js';
import { solutionsToCsv } from '../solutions/solutionsToCsv.js';
import { basisWarnings } from './basisWarnings.js';
import {
  BufferChangeType,
  ChangedNetConnection,
  ChangedNetType,
  ComparisonType,
  MetricComparisonType,
  PairArgs,
  ParameterComparisonType,
  SlackChangeConnection,
} from './comparisonTypes.js';

const MOST_SOLUTIONS = 100;

type NetOfPair = ChangedNet & { ids: string[] };

function pairOf({ solutions }: ComparisonType, { other }: PairArgs): string[] {
  return [solutions[0].id, solutions[checkRange(other, 'other', 1, solutions.length - 1)].id];
}

@Resolver(() => ComparisonType)
export class ComparisonResolver {
  @query(() => ComparisonType, 'Compares solutions, of any revisions.')
  async comparison(
    @argument('solutionIds', () => [ID], `2 to ${MOST_SOLUTIONS} solutions.`) ids: string[],
    @Ctx() { access }: Context,
  ): Promise<ComparisonType> {
    checkRange(ids.length, 'The number of solutions', 2, MOST_SOLUTIONS);
    return { solutions: await Promise.all(ids.map((id) => access.need('solution', id, 'VIEWER'))) };
  }

  @resolved(() => [MetricComparisonType], 'Each metric, with its change and verdict.')
  metrics(@Root() { solutions }: ComparisonType): MetricComparisonType[] {
    return METRIC_NAMES.map((name) => ({
      name,
      unit: METRICS[name].unit,
      values: solutions.map((solution) => ({ value: solution[name], ...changeOf(name, solutions[0], solution) })),
    }));
  }

  @resolved(() => [WarningType], "Where a solution's constraints, wire values or delay models are not the first's.")
  async warnings(
    @Root() { solutions: [first, ...others] }: ComparisonType,
    @Ctx() context: Context,
  ): Promise<WarningType[]> {
    return (await basisWarnings(context, first, others)).map(shownWarning);
  }

  @resolved(() => [ParameterComparisonType], 'Only the parameters that differ.')
  parameters(@Root() { solutions }: ComparisonType): ParameterComparisonType[] {
    const settings = solutions.map(
      (solution) =>
        new Map([
          ['algorithm', solution.algorithm],
          ...settingsOfRow(solution).map(({ name, value }) => [name, value] as const),
        ]),
    );
    const names = new Set(settings.flatMap((each) => [...each.keys()]));
    return Array.from(names, (name) => ({ name, values: settings.map((each) => each.get(name) ?? null) })).filter(
      ({ values }) => new Set(values).size > 1,
    );
  }

  @paged(ChangedNetConnection, 'The nets that two of the solutions treat differently, by name.', PairArgs)
  changedNets(comparison: ComparisonType, args: PairArgs, { database }: Context): Promise<Page<NetOfPair>> {
    const ids = pairOf(comparison, args);
    const filter = { a: ids[0], b: ids[1], nameMatches: args.nameMatches, descending: args.direction === 'desc' };
    return pageOf<NetOfPair>(args, {
      cursor: cursorOf(['text']),
      fetch: async (after, limit) =>
        (await listChangedNets(database, filter, (after?.[0] as string) ?? null, limit)).map((net) => ({
          ...net,
          ids,
        })),
      keysOf: ({ name }) => [name],
      count: () => countChangedNets(database, filter),
    });
  }

  @paged(
    SlackChangeConnection,
    'The endpoints that two of the solutions share, with the worst regression first.',
    PairArgs,
  )
  endpoints(comparison: ComparisonType, args: PairArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, args, 'endpointChanges', pairOf(comparison, args));
  }

  @paged(
    SlackChangeConnection,
    'The nets that two of the solutions share, with the worst regression first. The first request times both.',
    PairArgs,
  )
  nets(comparison: ComparisonType, args: PairArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, args, 'netSlackChanges', pairOf(comparison, args));
  }

  @resolved(() => String, 'The solutions as CSV.')
  csv(@Root() { solutions }: ComparisonType): string {
    return solutionsToCsv(solutions);
  }
}

@Resolver(() => ChangedNetType)
export class ChangedNetResolver {
  @resolved(() => [BufferChangeType], 'Its repeaters that were added, removed, moved or resized.')
  async bufferChanges(
    @Root() { ids, name }: NetOfPair,
    @Ctx() { loaders, database }: Context,
  ): Promise<BufferChange[]> {
    const fetch = async (keys: string[]): Promise<Map<string, BufferRow[]>> => {
      const pairs = keys.map((key) => JSON.parse(key) as string[]);
      const rows = await inIndexOrder<BufferRow>(
        database,
        `SELECT b.* FROM unnest($1::text[], $2::text[]) AS wanted (id, net),
         LATERAL (SELECT * FROM "Buffer" WHERE "solutionId" = wanted.id AND net = wanted.net ORDER BY serial) b`,
        [pairs.map(([id]) => id), pairs.map(([, net]) => net)],
      );
      return groupBy(rows, ({ solutionId, net }) => JSON.stringify([solutionId, net]));
    };
    const [before, after] = await Promise.all(
      ids.map((id) => loaders.batch('buffersOfNet', JSON.stringify([id, name]), fetch)),
    );
    return bufferChanges(before ?? [], after ?? []);
  }
}
