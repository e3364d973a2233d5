import { Ctx, Resolver, Root } from 'type-graphql';
import type { Plan } from '../../design/plan.js';
import { meetsTiming, type CheckName } from '../../evaluation/failedChecks.js';
import { approveSolution, labelSolution } from '../../service/solutions/reviewSolution.js';
import { loadPacked } from '../../store/packing/loadPacked.js';
import type { BufferRow, RunRow, SolutionRow } from '../../store/rows.js';
import { claimFor, type Context } from '../core/context.js';
import { optional, optionalArgument, resolved } from '../core/decorators.js';
import { checkText, mutation } from '../core/mutation.js';
import { NameArgs, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { CheckEnum, MetricsType } from '../designs/designTypes.js';
import { shownMetrics, type ShownMetrics } from '../designs/shownMetrics.js';
import { pageOfList } from '../designs/timingResolver.js';
import { describeFiles, FileType, WITH_FILES } from '../files/fileTypes.js';
import { RunType, settingsOfRow, SettingType } from '../runs/runTypes.js';
import { UnfixedConnection } from './outcomeTypes.js';
import { PlanType } from './planTypes.js';
import {
  BufferConnection,
  SolutionAdoptInput,
  SolutionApproveInput,
  SolutionLabelInput,
  SolutionType,
  StopReasonEnum,
} from './solutionTypes.js';

const solutionPayload = { solution: optional(() => SolutionType, 'The solution.') };

@Resolver(() => SolutionType)
export class SolutionResolver {
  @resolved(() => MetricsType, 'The figures with its edits.')
  metrics(@Root() solution: SolutionRow, @Ctx() context: Context): ShownMetrics {
    return shownMetrics(context, solution);
  }

  @resolved(() => MetricsType, 'The figures without its edits.')
  before(@Root() { id, before }: SolutionRow, @Ctx() context: Context): ShownMetrics {
    return shownMetrics(context, { id, metrics: before }, 'before');
  }

  /** Release 0.1.0 stored `timingMet` for setup alone. */
  @resolved(() => StopReasonEnum, 'Why the optimizer stopped.')
  stopReason(@Root() solution: SolutionRow): string {
    return solution.stopReason === 'timingMet' && !meetsTiming(solution) ? 'finished' : solution.stopReason;
  }

  @resolved(() => [SettingType], "All the optimizer's parameters, the seed and the defaults included.")
  parameters(@Root() solution: SolutionRow): SettingType[] {
    return settingsOfRow(solution);
  }

  @resolved(() => RunType, 'The run that found it; null for an adopted point.', true)
  run(@Root() { id }: SolutionRow, @Ctx() { loaders, prisma }: Context): Promise<RunRow | null> {
    return loaders.batch('runOfSolution', id, async (ids) => {
      const runs = await prisma.run.findMany({ where: { solutionId: { in: ids }, isReused: false } });
      return new Map(runs.map((run) => [run.solutionId!, run]));
    });
  }

  @paged(BufferConnection, 'The repeaters that it adds.')
  buffers(
    { id }: SolutionRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('net', () => String, 'Only those on this net.') net: string | null,
    @optionalArgument('cell', () => String, 'Only those of this library cell.') cell: string | null,
  ): Promise<Page<BufferRow>> {
    const where = { solutionId: id, net: net ?? undefined, cell: cell ?? undefined };
    return pageOfRows(page, prisma.buffer, where, { serial: 'integer' });
  }

  @paged(
    UnfixedConnection,
    'The violations that it leaves, by check and then worst first; null if version 0.1.0 stored it.',
    NameArgs,
    true,
  )
  async unfixed(
    { id, changes }: SolutionRow,
    page: NameArgs,
    context: Context,
    @optionalArgument('check', () => CheckEnum, 'Only those of this check.') check: CheckName | null,
  ): Promise<Page<object> | null> {
    return changes === null ? null : pageOfList(context, page, 'unfixed', [id], check);
  }

  @resolved(() => PlanType, 'The blocks, congestion and layer use of a planning method.', true)
  plan(@Root() { id }: SolutionRow, @Ctx() { database }: Context): Promise<Plan | null> {
    return loadPacked(database, 'Solution', 'packedPlan', id);
  }

  @resolved(() => [FileType], 'Its export. The first request writes the files.')
  async files(@Root() solution: SolutionRow, @Ctx() { prisma, writers, access }: Context): Promise<FileType[]> {
    const where = { solutionId: solution.id };
    if ((await prisma.solutionFile.count({ where })) === 0)
      await writers.run('exportSolution', { ...where, teamId: (await access.circuitOf(solution)).teamId });
    return describeFiles(await prisma.solutionFile.findMany({ where, ...WITH_FILES }));
  }

  @mutation("Makes a solution of one point of another's trade-off curve.", SolutionAdoptInput, solutionPayload)
  async solutionAdopt(request: SolutionAdoptInput, context: Context): Promise<object> {
    const { solutionId, index } = request;
    const actor = await context.access.actorOn('solution', solutionId, 'EDITOR');
    const claim = claimFor(context, 'solutionAdopt', request);
    const id = await context.writers.run('adoptPoint', { actor, solutionId, index, claim });
    return { solution: await context.loaders.row('solution', id) };
  }

  @mutation('Adds and removes labels.', SolutionLabelInput, solutionPayload)
  async solutionLabel({ solutionId, add, remove }: SolutionLabelInput, { access, database }: Context): Promise<object> {
    const actor = await access.actorOn('solution', solutionId, 'EDITOR');
    for (const label of add) checkText(label, 'add', 50);
    return { solution: await labelSolution(database, actor, solutionId, add, remove) };
  }

  @mutation('Approves a solution, or withdraws the approval.', SolutionApproveInput, solutionPayload)
  async solutionApprove(
    { solutionId, approved }: SolutionApproveInput,
    { access, database }: Context,
  ): Promise<object> {
    const actor = await access.actorOn('solution', solutionId, 'EDITOR');
    return { solution: await approveSolution(database, actor, solutionId, approved) };
  }
}
