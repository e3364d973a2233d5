import { Ctx, Int, Resolver, Root } from 'type-graphql';
import { METRICS, type MetricName } from '../../evaluation/metrics.js';
import { DEFAULT_BRANCH } from '../../service/circuits.js';
import type { CircuitRow, RefRow, RevisionRow, RunRow, SolutionRow, SweepRow, ThreadRow } from '../../store/rows.js';
import { subjectsToCsv } from '../comparisons/subjectsToCsv.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, resolved } from '../core/decorators.js';
import { BY_AGE, BY_NAME, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { MetricEnum } from '../designs/designTypes.js';
import { RevisionConnection, RevisionType } from '../revisions/revisionTypes.js';
import { pageOfRuns, RunArgs, RunConnection, SweepConnection } from '../runs/runTypes.js';
import { SolutionConnection, SolutionFilter, solutionsMatching, SolutionType } from '../solutions/solutionTypes.js';
import { pageOfThreads, ThreadArgs, ThreadConnection } from '../threads/threadTypes.js';
import { CircuitType, RefConnection, RefKindEnum } from './circuitTypes.js';
import { baselineOf, revisionOfRef } from './ofCircuit.js';

const MOST_CSV_ROWS = 10_000;

@Resolver(() => CircuitType)
export class CircuitResolver {
  @resolved(() => RevisionType, 'The revision that a branch or tag names.', true)
  head(
    @Root() { id }: CircuitRow,
    @argument('ref', () => String, 'A branch or tag.', DEFAULT_BRANCH) name: string,
    @Ctx() context: Context,
  ): Promise<RevisionRow | null> {
    return revisionOfRef(context, id, name);
  }

  @resolved(() => RevisionType, 'A revision by its number.', true)
  revision(
    @Root() { id }: CircuitRow,
    @argument('number', () => Int, 'From 1.') number: number,
    @Ctx() { prisma }: Context,
  ): Promise<RevisionRow | null> {
    return prisma.revision.findFirst({ where: { circuitId: id, number } });
  }

  @paged(
    RevisionConnection,
    'Its revisions, newest first. With their `metrics` and `bestSolution`, they are its trend.',
  )
  revisions(
    { id }: CircuitRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('branch', () => String, 'Only those written to this branch.') branch: string | null,
  ): Promise<Page<RevisionRow>> {
    const where = { circuitId: id, branch: branch ?? undefined };
    return pageOfRows(page, prisma.revision, where, { number: 'integer' }, 'desc');
  }

  @paged(RefConnection, 'Its branches and tags, by name.')
  refs(
    { id }: CircuitRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('kind', () => RefKindEnum, 'Only these.') kind: RefRow['kind'] | null,
  ): Promise<Page<RefRow>> {
    return pageOfRows(page, prisma.ref, { circuitId: id, kind: kind ?? undefined }, BY_NAME);
  }

  @resolved(() => SolutionType, 'The solution that its others are judged against.', true)
  baseline(@Root() { id }: CircuitRow, @Ctx() context: Context): Promise<SolutionRow | null> {
    return baselineOf(context, id);
  }

  @paged(SolutionConnection, 'Its solutions: newest first, or as a leaderboard with the best first.')
  solutions(
    { id }: CircuitRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('filter', () => SolutionFilter, 'Which to list.') filter: SolutionFilter | null,
    @optionalArgument('orderBy', () => MetricEnum, 'The metric to rank by.') metric: MetricName | null,
  ): Promise<Page<SolutionRow>> {
    const where = { circuitId: id, ...solutionsMatching(filter) };
    if (!metric) return pageOfRows(page, prisma.solution, where, BY_AGE, 'desc');
    const { isAlwaysKnown, isCount, better } = METRICS[metric];
    const kind = !isAlwaysKnown ? 'nullable' : isCount ? 'integer' : 'number';
    const bestFirst = better === 'higher' ? 'desc' : 'asc';
    return pageOfRows(page, prisma.solution, where, { [metric]: kind, id: 'text' }, bestFirst);
  }

  @resolved(() => String, `Its newest ${MOST_CSV_ROWS} solutions as CSV, oldest first.`)
  async solutionsCsv(
    @Root() { id }: CircuitRow,
    @optionalArgument('filter', () => SolutionFilter, 'Which to list.') filter: SolutionFilter | null,
    @Ctx() context: Context,
  ): Promise<string> {
    const newest = await context.prisma.solution.findMany({
      where: { circuitId: id, ...solutionsMatching(filter) },
      orderBy: { createdAt: 'desc' },
      take: MOST_CSV_ROWS,
      omit: { warnings: true, curve: true },
    });
    return subjectsToCsv(context, newest.reverse());
  }

  @paged(RunConnection, 'Its runs, newest first.', RunArgs)
  runs({ id }: CircuitRow, args: RunArgs, context: Context): Promise<Page<RunRow>> {
    return pageOfRuns(context, args, { circuitId: id });
  }

  @paged(SweepConnection, 'Its sweeps, newest first.')
  sweeps({ id }: CircuitRow, page: PageArgs, { prisma }: Context): Promise<Page<SweepRow>> {
    return pageOfRows(page, prisma.sweep, { circuitId: id }, BY_AGE, 'desc');
  }

  @paged(ThreadConnection, 'All its comment threads, newest first.', ThreadArgs)
  threads({ id }: CircuitRow, args: ThreadArgs, context: Context): Promise<Page<ThreadRow>> {
    return pageOfThreads(context, args, { circuitId: id });
  }
}
