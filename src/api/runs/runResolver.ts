import { ID, Int, Resolver, Root, Subscription } from 'type-graphql';
import { cancelRun, startRun } from '../../service/runs/startRuns.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { RunEventRow, RunRow } from '../../store/rows.js';
import { ACTIVE } from '../../store/runEvents.js';
import type { Context } from '../core/context.js';
import { argument, optional, resolved } from '../core/decorators.js';
import { follow, ONE_BATCH, type Batch } from '../core/follow.js';
import { mutation } from '../core/mutation.js';
import { PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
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

async function readEvents({ loaders, prisma }: Context, runId: string, after: number): Promise<Batch<RunEventRow>> {
  // The run first: if it has ended, then all its events are there to be read.
  const run = await loaders.row('run', runId);
  const where = { runId, sequence: { gt: after } };
  const items = run && run.lastSequence > after ? await prisma.runEvent.findMany({ where, ...ONE_BATCH }) : [];
  const hasEnded = !run || (!ACTIVE.includes(run.status) && (items.at(-1)?.sequence ?? after) >= run.lastSequence);
  return { items, hasEnded };
}

function subscribe({ args, context }: { args: object; context: Context }): Promise<AsyncIterable<RunEventRow>> {
  const { runId: id, after } = args as { runId: string; after: number };
  return follow(context, { id, read: readEvents, check: (access) => access.need('run', id, 'VIEWER') }, after);
}

@Resolver(() => RunType)
export class RunResolver {
  @resolved(() => [SettingType], 'All its parameters, the seed and the defaults included.')
  parameters(@Root() run: RunRow): SettingType[] {
    return settingsOfRow(run);
  }

  @paged(RunEventConnection, 'Its events, oldest first.')
  events({ id }: RunRow, page: PageArgs, { prisma }: Context): Promise<Page<RunEventRow>> {
    return pageOfRows(page, prisma.runEvent, { runId: id }, { sequence: 'integer' });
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
    RunStartInput,
    runPayload,
  )
  async runStart(request: RunStartInput, context: Context): Promise<object> {
    const start = await startRequestOf(context, 'runStart', request);
    const id = await startRun(context.database, start, settingOf(request.optimizer));
    return { run: await context.loaders.row('run', id) };
  }

  @mutation('Computes a run again, with the same design, parameters and seed.', RunRepeatInput, runPayload)
  async runRepeat({ runId, idempotencyKey }: RunRepeatInput, context: Context): Promise<object> {
    const { revisionId, fromSolutionId, algorithm, parameters } = await context.access.need('run', runId, 'EDITOR');
    const request = { revisionId, fromSolutionId, force: true, idempotencyKey };
    const start = await startRequestOf(context, `runRepeat ${runId}`, request);
    const id = await startRun(context.database, start, { algorithm, parameters: fromJson(parameters) });
    return { run: await context.loaders.row('run', id) };
  }

  @mutation('Stops a run. One that has ended stays as it is.', RunCancelInput, runPayload)
  async runCancel({ runId }: RunCancelInput, { access, database, loaders }: Context): Promise<object> {
    await cancelRun(database, (await access.need('run', runId, 'EDITOR')).id);
    return { run: await loaders.row('run', runId) };
  }
}
