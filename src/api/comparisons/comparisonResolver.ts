import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { InputError } from '../../design/diagnostics.js';
import type { ChangeSummary } from '../../evaluation/changeSummary.js';
import {
  CHANGE_FIGURES,
  CHANGE_NAMES,
  METRIC_NAMES,
  METRICS,
  metricsOf,
  type Metrics,
} from '../../evaluation/metrics.js';
import { bufferChanges, type BufferChange } from '../../service/comparison/bufferChanges.js';
import { changeBetween, changeOf, sceneNamesOf } from '../../service/comparison/judgeMetrics.js';
import { metricsOfRow } from '../../service/storedMetrics.js';
import { inIndexOrder } from '../../store/inIndexOrder.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { BufferRow } from '../../store/rows.js';
import { countChangedNets, listChangedNets, type ChangedNet } from '../../store/solutions/listChangedNets.js';
import { groupBy } from '../../util/groupBy.js';
import type { Context } from '../core/context.js';
import { optionalArgument, query, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { cursorOf, paged, pageOf, type Page } from '../core/paging.js';
import { shownWarning, WarningType } from '../designs/designTypes.js';
import { allMetricsOfRows } from '../designs/shownMetrics.js';
import { pageOfList } from '../designs/timingResolver.js';
import { settingsOfRow } from '../runs/runTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { basisWarnings } from './basisWarnings.js';
import {
  BufferChangeType,
  ChangedNetConnection,
  ChangedNetType,
  ComparisonType,
  MetricComparisonType,
  PairArgs,
  PairSlackArgs,
  ParameterComparisonType,
  SceneComparisonType,
  SlackChangeConnection,
  UnfixedComparisonType,
} from './comparisonTypes.js';
import { isSolution, needSubject, revisionIdOf, type Subject } from './subjects.js';
import { subjectsToCsv } from './subjectsToCsv.js';

const MOST_SUBJECTS = 100;

type NetOfPair = ChangedNet & { ids: string[] };

function pairOf({ subjects }: ComparisonType, { other }: PairArgs): Subject[] {
  return [subjects[0], subjects[checkRange(other, 'other', 1, subjects.length - 1)]];
}

function idsOf(subjects: Subject[]): string[] {
  return subjects.map(({ id }) => id);
}

/** Whether edits alone tell two subjects apart. What made a revision differ from another is not stored as edits. */
function differByEdits(a: Subject, b: Subject): boolean {
  return (isSolution(a) && isSolution(b)) || revisionIdOf(a) === revisionIdOf(b);
}

function compareMetrics(subjects: Subject[], all: Metrics[]): MetricComparisonType[] {
  return METRIC_NAMES.map((name) => ({
    name,
    unit: METRICS[name].unit,
    values: all.map((metrics, at) => {
      // A revision counts no repeater as added, however many another tool put into it.
      const isComparable = !name.startsWith('buffer') || differByEdits(subjects[0], subjects[at]);
      return { value: metrics[name], ...(isComparable && changeOf(name, all[0], metrics)) };
    }),
  }));
}

@Resolver(() => ComparisonType)
export class ComparisonResolver {
  @query(() => ComparisonType, 'Compares solutions and revisions, of any circuits.')
  async comparison(
    @optionalArgument('ids', () => [ID], `2 to ${MOST_SUBJECTS} solutions or revisions.`) subjectIds: string[] | null,
    @optionalArgument('solutionIds', () => [ID], 'An older name of `ids`.') solutionIds: string[] | null,
    @Ctx() context: Context,
  ): Promise<ComparisonType> {
    if (subjectIds && solutionIds) throw new InputError('BAD_VALUE', 'Give ids or solutionIds, not both');
    const ids = subjectIds ?? solutionIds ?? [];
    checkRange(ids.length, 'The number of solutions and revisions', 2, MOST_SUBJECTS);
    return { subjects: await Promise.all(ids.map((id) => needSubject(context, id, 'ids'))) };
  }

  @resolved(() => [SolutionType], 'The solutions among its subjects, in the order given.')
  solutions(@Root() { subjects }: ComparisonType): Subject[] {
    return subjects.filter(isSolution);
  }

  @resolved(() => [MetricComparisonType], 'Each metric, with its change and verdict.')
  metrics(@Root() { subjects }: ComparisonType): MetricComparisonType[] {
    return compareMetrics(subjects, subjects.map(metricsOfRow));
  }

  @resolved(() => [SceneComparisonType], 'The same in each scene that any of the subjects has.')
  async scenes(@Root() { subjects }: ComparisonType, @Ctx() context: Context): Promise<SceneComparisonType[]> {
    const all = await allMetricsOfRows(context, subjects);
    return sceneNamesOf(all).map((name) => {
      const inScene = all.map(({ scenes }) => metricsOf(scenes.find((scene) => scene.name === name) ?? {}));
      return { name, metrics: compareMetrics(subjects, inScene) };
    });
  }

  @resolved(
    () => [MetricComparisonType],
    'Each figure of `Changes`. Those of a solution count from its own revision. Those of a revision count from the ' +
      "first solution's revision, or else from the first revision.",
  )
  async changes(@Root() { subjects }: ComparisonType, @Ctx() { inspector }: Context): Promise<MetricComparisonType[]> {
    const from = revisionIdOf(subjects.find(isSolution) ?? subjects[0]);
    const all = await Promise.all(
      subjects.map(async (subject) =>
        isSolution(subject)
          ? fromJson<ChangeSummary | null>(subject.changes)
          : inspector.run('changesBetween', { from, to: subject.id }),
      ),
    );
    return CHANGE_NAMES.map((name) => {
      const values = all.map((changes) => changes?.[name] ?? null);
      return {
        name,
        unit: CHANGE_FIGURES[name].unit,
        values: values.map((value) => ({ value, ...changeBetween(values[0], value, 'lower') })),
      };
    });
  }

  @resolved(() => [UnfixedComparisonType], 'The violations that its solutions leave, by check and cause.')
  unfixed(@Root() { subjects }: ComparisonType, @Ctx() { inspector }: Context): Promise<UnfixedComparisonType[]> {
    return inspector.run('countUnfixed', { ids: idsOf(subjects) });
  }

  @resolved(
    () => [WarningType],
    "Where a subject's scenes, constraints, wire values, delay models or power models are not the first's.",
  )
  async warnings(@Root() { subjects }: ComparisonType, @Ctx() context: Context): Promise<WarningType[]> {
    return (await basisWarnings(context, subjects)).map(shownWarning);
  }

  @resolved(() => [ParameterComparisonType], 'Only the parameters that differ between its solutions.')
  parameters(@Root() { subjects }: ComparisonType): ParameterComparisonType[] {
    const settings = subjects.map((subject) =>
      isSolution(subject)
        ? new Map([
            ['algorithm', subject.algorithm],
            ...settingsOfRow(subject).map(({ name, value }) => [name, value] as const),
          ])
        : null,
    );
    const names = new Set(settings.flatMap((each) => [...(each?.keys() ?? [])]));
    return Array.from(names, (name) => ({ name, values: settings.map((each) => each?.get(name) ?? null) })).filter(
      ({ values }) => new Set(values.filter((_, at) => settings[at])).size > 1,
    );
  }

  @paged(ChangedNetConnection, 'The nets in which two of the subjects differ, by name.', PairArgs)
  changedNets(comparison: ComparisonType, args: PairArgs, context: Context): Promise<Page<object>> {
    const [a, b] = pairOf(comparison, args);
    const ids = idsOf([a, b]);
    if (!differByEdits(a, b)) return pageOfList(context, args, 'changedNets', ids);
    const { database } = context;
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
    'The endpoints that two of the subjects share, with the worst regression first.',
    PairSlackArgs,
  )
  endpoints(comparison: ComparisonType, args: PairSlackArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, args, 'endpointChanges', idsOf(pairOf(comparison, args)));
  }

  @paged(
    SlackChangeConnection,
    'The nets that two of the subjects share, with the worst regression first. The first request times both.',
    PairSlackArgs,
  )
  nets(comparison: ComparisonType, args: PairSlackArgs, context: Context): Promise<Page<object>> {
    return pageOfList(context, args, 'netSlackChanges', idsOf(pairOf(comparison, args)));
  }

  @resolved(() => String, 'The subjects as CSV.')
  csv(@Root() { subjects }: ComparisonType, @Ctx() context: Context): Promise<string> {
    return subjectsToCsv(context, subjects);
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
