import { Args, Ctx, ID, Int, Resolver, Root, Subscription } from 'type-graphql';
import { cancelRun, startRun } from '../../service/runs/startRuns.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { RunEventRow, RunRow } from '../../store/rows.js';
import { ACTIVE } from '../../store/runEvents.js';
import type { Context } from '../core/context.js';
import { argument, optional, query, resolved } from '../core/decorators.js';
import { follow, sharedRead, type Feed } from '../core/follow.js';
import { input, mutation } from '../core/mutation.js';
import { PageArgs, pageOfRows, type Page } from '../core/paging.js';
import { settingOf } from './optimizerInputs.js';
import {
  RunCancelInput,
  RunEventConnection,
  RunEventType,
  RunRepeatInput,
  RunStartInput,
  RunType,
  settingsOfRow,
  SettingType,
} from './runTypes.js';
import { startRequestOf } from './startRequestOf.js';

const runPayload = { run: optional(() => RunType, 'The run.') };

function subscribe({
  args,
  context,
}: {
  args: { runId: string; after: number };
  context: Context;
}): Promise<AsyncIterable<RunEventRow>> {
  const { runId: id } = args;
  const readEvents = async (runId: string, after: number): ReturnType<Feed<RunEventRow>['read']> => {
    // The run first: if it has ended, then all its events are there to be read.
    const run = await context.loaders.row('run', runId);
    const items =
      run && run.lastSequence > after
        ? await context.prisma.runEvent.findMany({
            where: { runId, sequence: { gt: after } },
            orderBy: { sequence: 'asc' },
            take: 100,
          })
        : [];
    return {
      items,
      hasEnded: !run || (!ACTIVE.includes(run.status) && (items.at(-1)?.sequence ?? after) >= run.lastSequence),
    };
  };
  return follow(
    context,
    {
      id,
      check: (access) => access.need('run', id, 'VIEWER'),
      read: (after) => sharedRead(context, 'events', id, after, readEvents),
    },
    args.after,
  );
}

@Resolver(() => RunType)
export class RunResolver {
  @query(() => RunType, 'A run.', true)
  run(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<RunRow | null> {
    return access.find('run', id);
  }

  @resolved(() => [SettingType], 'All its parameters, the seed and the defaults included.')
  parameters(@Root() run: RunRow): SettingType[] {
    return settingsOfRow(run);
  }

  @resolved(() => RunEventConnection, 'Its events, oldest first.')
  events(
    @Root() { id }: RunRow,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Page<RunEventRow>> {
    return pageOfRows(page, prisma.runEvent, { runId: id }, { sequence: 'integer' }, 'asc');
  }

  @Subscription(() => RunEventType, {
    description: "A run's events, from the stored ones to its last. Then it completes.",
    subscribe,
  })
  runEvents(
    @Root() event: RunEventRow,
    @argument('runId', () => ID, 'The run.') _runId: string,
    @argument('after', () => Int, 'The last sequence number that the client has.', 0) _after: number,
  ): RunEventRow {
    return event;
  }

  @mutation(
    'Queues a run. If an identical request has a solution, the run has succeeded at once, and `isReused`.',
    runPayload,
  )
  async runStart(@input(() => RunStartInput) request: RunStartInput, @Ctx() context: Context): Promise<object> {
    const id = await startRun(
      context.database,
      await startRequestOf(context, 'runStart', request),
      settingOf(request.optimizer),
    );
    return { run: await context.loaders.row('run', id) };
  }

  @mutation('Computes a run again, with the same design, parameters and seed.', runPayload)
  async runRepeat(
    @input(() => RunRepeatInput) { runId, idempotencyKey }: RunRepeatInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const { revisionId, fromSolutionId, algorithm, parameters } = await context.access.need('run', runId, 'EDITOR');
    const request = await startRequestOf(context, `runRepeat ${runId}`, {
      revisionId,
      fromSolutionId,
      force: true,
      idempotencyKey,
    });
    return {
      run: await context.loaders.row(
        'run',
        await startRun(context.database, request, { algorithm, parameters: fromJson(parameters) }),
      ),
    };
  }

  @mutation('Stops a run. One that has ended stays as it is.', runPayload)
  async runCancel(
    @input(() => RunCancelInput) { runId }: RunCancelInput,
    @Ctx() { access, database, loaders }: Context,
  ): Promise<object> {
    await cancelRun(database, (await access.need('run', runId, 'EDITOR')).id);
    return { run: await loaders.row('run', runId) };
  }
}
