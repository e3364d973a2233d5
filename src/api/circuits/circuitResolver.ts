import { Args, Ctx, ID, Int, Resolver, Root } from 'type-graphql';
import { METRICS, type MetricName } from '../../evaluation/metrics.js';
import { DEFAULT_BRANCH } from '../../service/revisions/writeToBranch.js';
import type { CircuitRow, RefRow, RevisionRow, RunRow, SolutionRow, SweepRow, ThreadRow } from '../../store/rows.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, query, resolved } from '../core/decorators.js';
import { BY_AGE, BY_NAME, PageArgs, pageOfRows, type Page } from '../core/paging.js';
import { MetricEnum } from '../designs/designTypes.js';
import { RevisionConnection, RevisionType } from '../revisions/revisionTypes.js';
import { pageOfRuns, RunArgs, RunConnection, SweepConnection } from '../runs/runTypes.js';
import { solutionsToCsv } from '../solutions/solutionsToCsv.js';
import { SolutionConnection, SolutionFilter, solutionsMatching, SolutionType } from '../solutions/solutionTypes.js';
import { pageOfThreads, ThreadArgs, ThreadConnection } from '../threads/threadTypes.js';
import { CircuitType, RefConnection, RefKindEnum } from './circuitTypes.js';
import { baselineOf, revisionOfRef } from './ofCircuit.js';

const MOST_CSV_ROWS = 10_000;

@Resolver(() => CircuitType)
export class CircuitResolver {
  @query(() => CircuitType, 'A circuit.', true)
  circuit(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<CircuitRow | null> {
    return access.find('circuit', id);
  }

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

  @resolved(
    () => RevisionConnection,
    'Its revisions, newest first. With their `metrics` and `bestSolution`, they are its trend.',
  )
  revisions(
    @Root() { id }: CircuitRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('branch', () => String, 'Only those written to this branch.') branch: string | null,
    @Ctx() { prisma }: Context,
  ): Promise<Page<RevisionRow>> {
    return pageOfRows(
      page,
      prisma.revision,
      { circuitId: id, branch: branch ?? undefined },
      { number: 'integer' },
      'desc',
    );
  }

  @resolved(() => RefConnection, 'Its branches and tags, by name.')
  refs(
    @Root() { id }: CircuitRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('kind', () => RefKindEnum, 'Only these.') kind: RefRow['kind'] | null,
    @Ctx() { prisma }: Context,
  ): Promise<Page<RefRow>> {
    return pageOfRows(page, prisma.ref, { circuitId: id, kind: kind ?? undefined }, BY_NAME, 'asc');
  }

  @resolved(() => SolutionType, 'The solution that its others are judged against.', true)
  baseline(@Root() { id }: CircuitRow, @Ctx() context: Context): Promise<SolutionRow | null> {
    return baselineOf(context, id);
  }

  @resolved(() => SolutionConnection, 'Its solutions: newest first, or as a leaderboard with the best first.')
  solutions(
    @Root() { id }: CircuitRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('filter', () => SolutionFilter, 'Which to list.') filter: SolutionFilter | null,
    @optionalArgument('orderBy', () => MetricEnum, 'The metric to rank by.') metric: MetricName | null,
    @Ctx() { prisma }: Context,
  ): Promise<Page<SolutionRow>> {
    const where = { circuitId: id, ...solutionsMatching(filter) };
    if (!metric) return pageOfRows(page, prisma.solution, where, BY_AGE, 'desc');
    const kind = METRICS[metric].isCount ? 'integer' : metric.endsWith('Area') ? 'number' : 'nullable';
    return pageOfRows(
      page,
      prisma.solution,
      where,
      { [metric]: kind, id: 'text' },
      METRICS[metric].better === 'higher' ? 'desc' : 'asc',
    );
  }

  @resolved(() => String, `Its newest ${MOST_CSV_ROWS} solutions as CSV, oldest first.`)
  async solutionsCsv(
    @Root() { id }: CircuitRow,
    @optionalArgument('filter', () => SolutionFilter, 'Which to list.') filter: SolutionFilter | null,
    @Ctx() { prisma }: Context,
  ): Promise<string> {
    const where = { circuitId: id, ...solutionsMatching(filter) };
    return solutionsToCsv(
      (
        await prisma.solution.findMany({
          where,
          orderBy: { createdAt: 'desc' },
          take: MOST_CSV_ROWS,
          omit: { warnings: true, curve: true },
        })
      ).reverse(),
    );
  }

  @resolved(() => RunConnection, 'Its runs, newest first.')
  runs(@Root() { id }: CircuitRow, @Args(() => RunArgs) args: RunArgs, @Ctx() context: Context): Promise<Page<RunRow>> {
    return pageOfRuns(context, args, { circuitId: id });
  }

  @resolved(() => SweepConnection, 'Its sweeps, newest first.')
  sweeps(
    @Root() { id }: CircuitRow,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Page<SweepRow>> {
    return pageOfRows(page, prisma.sweep, { circuitId: id }, BY_AGE, 'desc');
  }

  @resolved(() => ThreadConnection, 'All its comment threads, newest first.')
  threads(
    @Root() { id }: CircuitRow,
    @Args(() => ThreadArgs) args: ThreadArgs,
    @Ctx() context: Context,
  ): Promise<Page<ThreadRow>> {
    return pageOfThreads(context, args, { circuitId: id });
  }
}
