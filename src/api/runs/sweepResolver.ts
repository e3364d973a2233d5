import { Ctx, Resolver, Root } from 'type-graphql';
import { METRIC_NAMES, type MetricName } from '../../evaluation/metrics.js';
import { paretoFront } from '../../service/comparison/judgeMetrics.js';
import { cancelSweep, startSweep } from '../../service/runs/startRuns.js';
import type { RunRow, SolutionRow, SweepRow } from '../../store/rows.js';
import type { Context } from '../core/context.js';
import { argument, optional, resolved } from '../core/decorators.js';
import { checkRange, mutation } from '../core/mutation.js';
import { paged, type Page } from '../core/paging.js';
import { MetricEnum } from '../designs/designTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { settingsOf } from './optimizerInputs.js';
import { pageOfRuns, RunArgs, RunConnection, SweepCancelInput, SweepStartInput, SweepType } from './runTypes.js';
import { startRequestOf } from './startRequestOf.js';

const sweepPayload = { sweep: optional(() => SweepType, 'The sweep.') };

@Resolver(() => SweepType)
export class SweepResolver {
  @paged(RunConnection, 'Its runs, newest first.', RunArgs)
  runs({ id }: SweepRow, args: RunArgs, context: Context): Promise<Page<RunRow>> {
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
    const orderBy = [{ [metrics[0]]: 'asc' }, { id: 'asc' as const }];
    return paretoFront(
      await prisma.solution.findMany({ where: { runs: { some: { sweepId: id } } }, orderBy }),
      metrics,
    );
  }

  @mutation('Queues a run for each point of a grid.', SweepStartInput, sweepPayload)
  async sweepStart(request: SweepStartInput, context: Context): Promise<object> {
    const start = await startRequestOf(context, 'sweepStart', request);
    const id = await startSweep(context.database, start, settingsOf(request.grid));
    return { sweep: await context.loaders.row('sweep', id) };
  }

  @mutation("Stops those of a sweep's runs that have not ended.", SweepCancelInput, sweepPayload)
  async sweepCancel({ sweepId }: SweepCancelInput, { access, database }: Context): Promise<object> {
    const sweep = await access.need('sweep', sweepId, 'EDITOR');
    await cancelSweep(database, sweepId);
    return { sweep };
  }
}
