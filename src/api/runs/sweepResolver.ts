import { Args, Ctx, ID, Resolver, Root } from 'type-graphql';
import { METRIC_NAMES, type MetricName } from '../../evaluation/metrics.js';
import { paretoFront } from '../../service/comparison/judgeMetrics.js';
import { cancelRun, startSweep } from '../../service/runs/startRuns.js';
import type { RunRow, SolutionRow, SweepRow } from '../../store/rows.js';
import { ACTIVE } from '../../store/runEvents.js';
import type { Context } from '../core/context.js';
import { argument, optional, query, resolved } from '../core/decorators.js';
import { checkRange, input, mutation } from '../core/mutation.js';
import type { Page } from '../core/paging.js';
import { MetricEnum } from '../designs/designTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { settingsOf } from './optimizerInputs.js';
import { pageOfRuns, RunArgs, RunConnection, SweepCancelInput, SweepStartInput, SweepType } from './runTypes.js';
import { startRequestOf } from './startRequestOf.js';

const sweepPayload = { sweep: optional(() => SweepType, 'The sweep.') };

@Resolver(() => SweepType)
export class SweepResolver {
  @query(() => SweepType, 'A sweep.', true)
  sweep(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<SweepRow | null> {
    return access.find('sweep', id);
  }

  @resolved(() => RunConnection, 'Its runs, newest first.')
  runs(@Root() { id }: SweepRow, @Args(() => RunArgs) args: RunArgs, @Ctx() context: Context): Promise<Page<RunRow>> {
    return pageOfRuns(context, args, { sweepId: id });
  }

  @resolved(
    () => [SolutionType],
    'Those of its solutions so far that no other beats in one metric without losing in another.',
  )
  async paretoFront(
    @Root() { id }: SweepRow,
    @argument('metrics', () => [MetricEnum], 'What counts. The front is ordered by the first.', [
      'worstSlack',
      'cellArea',
    ])
    metrics: MetricName[],
    @Ctx() { prisma }: Context,
  ): Promise<SolutionRow[]> {
    checkRange(metrics.length, 'metrics', 1, METRIC_NAMES.length);
    return paretoFront(
      await prisma.solution.findMany({
        where: { runs: { some: { sweepId: id } } },
        orderBy: [{ [metrics[0]]: 'asc' }, { id: 'asc' }],
      }),
      metrics,
    );
  }

  @mutation('Queues a run for each point of a grid.', sweepPayload)
  async sweepStart(@input(() => SweepStartInput) request: SweepStartInput, @Ctx() context: Context): Promise<object> {
    const id = await startSweep(
      context.database,
      await startRequestOf(context, 'sweepStart', request),
      settingsOf(request.grid),
    );
    return { sweep: await context.loaders.row('sweep', id) };
  }

  @mutation("Stops those of a sweep's runs that have not ended.", sweepPayload)
  async sweepCancel(
    @input(() => SweepCancelInput) { sweepId }: SweepCancelInput,
    @Ctx() { access, database, prisma }: Context,
  ): Promise<object> {
    const sweep = await access.need('sweep', sweepId, 'EDITOR');
    // The waiting ones first, so that none starts in the place of one that was stopped.
    for (const { id } of await prisma.run.findMany({
      where: { sweepId, status: { in: ACTIVE } },
      orderBy: { status: 'asc' },
    }))
      await cancelRun(database, id);
    return { sweep };
  }
}
