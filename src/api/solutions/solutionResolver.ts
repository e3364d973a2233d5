import { Args, Ctx, ID, Resolver, Root } from 'type-graphql';
import type { Plan } from '../../design/plan.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { FieldError } from '../../store/fieldError.js';
import { loadPacked } from '../../store/packing/loadPacked.js';
import type { BufferRow, RunRow, SolutionRow } from '../../store/rows.js';
import { changeCircuit, claimFor, type Context } from '../core/context.js';
import { argument, optional, optionalArgument, query, resolved } from '../core/decorators.js';
import { checkText, input, mutation } from '../core/mutation.js';
import { PageArgs, pageOfRows, type Page } from '../core/paging.js';
import { MetricsType } from '../designs/designTypes.js';
import { describeFiles, FileType, WITH_FILES } from '../files/fileTypes.js';
import { RunType, settingsOfRow, SettingType } from '../runs/runTypes.js';
import { PlanType } from './planTypes.js';
import {
  BufferConnection,
  SolutionAdoptInput,
  SolutionApproveInput,
  SolutionLabelInput,
  SolutionType,
} from './solutionTypes.js';

const MOST_LABELS = 20;
const solutionPayload = { solution: optional(() => SolutionType, 'The solution.') };

@Resolver(() => SolutionType)
export class SolutionResolver {
  @query(() => SolutionType, 'A solution.', true)
  solution(@argument('id', () => ID, 'Its id.') id: string, @Ctx() { access }: Context): Promise<SolutionRow | null> {
    return access.find('solution', id);
  }

  @resolved(() => MetricsType, 'The figures with its edits.')
  metrics(@Root() solution: SolutionRow): Metrics {
    return solution;
  }

  @resolved(() => [SettingType], "All the optimizer's parameters, the seed and the defaults included.")
  parameters(@Root() solution: SolutionRow): SettingType[] {
    return settingsOfRow(solution);
  }

  @resolved(() => RunType, 'The run that found it; null for an adopted point.', true)
  run(@Root() { id }: SolutionRow, @Ctx() { loaders, prisma }: Context): Promise<RunRow | null> {
    return loaders.batch(
      'runOfSolution',
      id,
      async (ids) =>
        new Map(
          (await prisma.run.findMany({ where: { solutionId: { in: ids }, isReused: false } })).map((run) => [
            run.solutionId!,
            run,
          ]),
        ),
    );
  }

  @resolved(() => BufferConnection, 'The repeaters that it adds.')
  buffers(
    @Root() { id }: SolutionRow,
    @Args(() => PageArgs) page: PageArgs,
    @optionalArgument('net', () => String, 'Only those on this net.') net: string | null,
    @optionalArgument('cell', () => String, 'Only those of this library cell.') cell: string | null,
    @Ctx() { prisma }: Context,
  ): Promise<Page<BufferRow>> {
    return pageOfRows(
      page,
      prisma.buffer,
      { solutionId: id, net: net ?? undefined, cell: cell ?? undefined },
      { serial: 'integer' },
      'asc',
    );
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

  @mutation("Makes a solution of one point of another's trade-off curve.", solutionPayload)
  async solutionAdopt(
    @input(() => SolutionAdoptInput) request: SolutionAdoptInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const { access, writers, loaders } = context;
    const { solutionId, index } = request;
    const { teamId } = await access.circuitOf(await access.need('solution', solutionId, 'EDITOR'));
    const id = await writers.run('adoptPoint', {
      solutionId,
      index,
      teamId,
      authorId: access.viewer.id,
      claim: claimFor(context, 'solutionAdopt', request),
    });
    return { solution: await loaders.row('solution', id) };
  }

  @mutation('Adds and removes labels.', solutionPayload)
  async solutionLabel(
    @input(() => SolutionLabelInput) { solutionId: id, add, remove }: SolutionLabelInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.circuitOf(await context.access.need('solution', id, 'EDITOR'));
    const solution = await changeCircuit(
      context,
      circuit,
      { kind: 'SOLUTION', subjectId: id, summary: "changed a solution's labels" },
      async ({ prisma, sql }) => {
        const { rows } = await sql.query<{ labels: string[] | null }>(
          'SELECT labels FROM "Solution" WHERE id = $1 FOR NO KEY UPDATE',
          [id],
        );
        const labels = [...new Set([...(rows[0].labels ?? []), ...add.map((label) => checkText(label, 'add', 50))])]
          .filter((label) => !remove.includes(label))
          .sort();
        if (labels.length > MOST_LABELS)
          throw new FieldError('BAD_VALUE', `A solution takes at most ${MOST_LABELS} labels`, ['add']);
        return prisma.solution.update({ where: { id }, data: { labels } });
      },
    );
    return { solution };
  }

  @mutation('Approves a solution, or withdraws the approval.', solutionPayload)
  async solutionApprove(
    @input(() => SolutionApproveInput) { solutionId: id, approved }: SolutionApproveInput,
    @Ctx() context: Context,
  ): Promise<object> {
    const circuit = await context.access.circuitOf(await context.access.need('solution', id, 'EDITOR'));
    const data = approved
      ? { approverId: context.access.viewer.id, approvedAt: new Date() }
      : { approverId: null, approvedAt: null };
    const summary = approved ? 'approved a solution' : 'withdrew the approval of a solution';
    return {
      solution: await changeCircuit(context, circuit, { kind: 'SOLUTION', subjectId: id, summary }, ({ prisma }) =>
        prisma.solution.update({ where: { id }, data }),
      ),
    };
  }
}
