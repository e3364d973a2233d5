import { ArgsType, Ctx, Float, Int, Resolver, Root, type ClassType } from 'type-graphql';
import { metrics21 } from '../../evaluation/metrics21.js';
import type { PowerBreakdown } from '../../evaluation/powerBreakdown.js';
import type { ScenePath } from '../../evaluation/worstPaths.js';
import type { ListRequest } from '../../service/views/computedLists.js';
import type { NetTree } from '../../service/views/findNetTree.js';
import { kindOfId } from '../../store/ids.js';
import type { RevisionRow, SolutionRow, ThreadRow } from '../../store/rows.js';
import { metricsOfRow } from '../../service/storedMetrics.js';
import type { Context } from '../core/context.js';
import { argument, optional, optionalArgument, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { NameArgs, paged, pageOfSlices, type Page } from '../core/paging.js';
import { pageOfThreads, ThreadArgs, ThreadConnection } from '../threads/threadTypes.js';
import {
  CriticalPathType,
  EndpointConnection,
  NetSlackConnection,
  NetTreeType,
  SlackBinType,
  warningsOf,
  WarningType,
} from './designTypes.js';
import { PowerBreakdownType } from './powerTypes.js';

export const SCENE_ARGUMENT = "One scene's name. By default each pin counts in its worst scene.";

const sceneArgument = optionalArgument('scene', () => String, SCENE_ARGUMENT);

@ArgsType()
class SlackArgs extends NameArgs {
  @optional(() => String, SCENE_ARGUMENT) scene?: string | null;
}

export function pageOfList(
  { inspector }: Context,
  page: SlackArgs,
  list: ListRequest['list'],
  ids: string[],
  kind?: string | null,
): Promise<Page<object>> {
  const { scene, nameMatches } = page;
  return pageOfSlices(page, (offset, limit, reversed) =>
    inspector.run('sliceOfList', { list, ids, kind, scene, nameMatches, offset, limit, reversed }),
  );
}

/** The timing fields of a revision or a solution. */
export function timingResolver(type: ClassType): ClassType {
  @Resolver(() => type)
  class TimingResolver {
    @resolved(() => [WarningType], 'What the readers, the optimizer and the timer had to say.')
    warnings(@Root() row: RevisionRow): WarningType[] {
      return warningsOf(row);
    }

    @paged(
      EndpointConnection,
      'Its endpoints, worst first. The first request for one scene times the design.',
      SlackArgs,
    )
    endpoints({ id }: RevisionRow, page: SlackArgs, context: Context): Promise<Page<object>> {
      return pageOfList(context, page, 'endpoints', [id]);
    }

    @paged(
      EndpointConnection,
      'Its endpoints by hold slack, worst first. The first request times the design.',
      SlackArgs,
    )
    holdEndpoints({ id }: RevisionRow, page: SlackArgs, context: Context): Promise<Page<object>> {
      return pageOfList(context, page, 'holdEndpoints', [id]);
    }

    @paged(NetSlackConnection, 'Its nets, worst first. The first request times the design.', SlackArgs)
    netSlacks({ id }: RevisionRow, page: SlackArgs, context: Context): Promise<Page<object>> {
      return pageOfList(context, page, 'netSlacks', [id]);
    }

    @resolved(
      () => [SlackBinType],
      "The endpoints' setup slacks in equal bins. The outer bins take all that lies beyond them.",
    )
    slackHistogram(
      @Root() { id }: RevisionRow,
      @argument('bins', () => Int, 'How many, up to 200.', 30) bins: number,
      @optionalArgument('min', () => Float, 'The lower edge in ps; by default the worst slack.') min: number | null,
      @optionalArgument('max', () => Float, 'The upper edge in ps; by default the best slack.') max: number | null,
      @sceneArgument scene: string | null,
      @Ctx() { inspector }: Context,
    ): Promise<SlackBinType[]> {
      return inspector.run('slackHistogram', { id, scene, bins: checkRange(bins, 'bins', 1, 200), min, max });
    }

    @resolved(() => [CriticalPathType], 'The worst path to each of the worst endpoints.')
    criticalPaths(
      @Root() { id }: RevisionRow,
      @argument('count', () => Int, 'How many, up to 100.', 5) count: number,
      @argument('hold', () => Boolean, 'Hold paths instead of setup paths.', false) isHold: boolean,
      @sceneArgument scene: string | null,
      @Ctx() { inspector }: Context,
    ): Promise<ScenePath[]> {
      return inspector.run('findCriticalPaths', { id, scene, count: checkRange(count, 'count', 1, 100), isHold });
    }

    @resolved(() => PowerBreakdownType, "Where its power goes, by today's model. Null without power data.", true)
    powerBreakdown(
      @Root() { id }: RevisionRow,
      @optionalArgument('scene', () => String, 'By default the scene with the most power.') scene: string | null,
      @Ctx() { inspector }: Context,
    ): Promise<PowerBreakdown | null> {
      return inspector.run('findPowerBreakdown', { id, scene });
    }

    @resolved(() => NetTreeType, 'One net of the revision, with its repeaters and routes.', true)
    netTree(
      @Root() { id }: RevisionRow,
      @argument('name', () => String, "The net's name.") name: string,
      @sceneArgument scene: string | null,
      @Ctx() { inspector }: Context,
    ): Promise<NetTree | null> {
      return inspector.run('findNetTree', { id, scene, name });
    }

    @paged(ThreadConnection, 'The comments on it and on its nets, newest thread first.', ThreadArgs)
    threads({ id }: RevisionRow, args: ThreadArgs, context: Context): Promise<Page<ThreadRow>> {
      const owner = kindOfId(id) === 'solution' ? { solutionId: id } : { revisionId: id, solutionId: null };
      return pageOfThreads(context, args, owner);
    }

    @resolved(() => String, 'Its metrics as METRICS2.1 JSON, in ps, µm, µm² and W.')
    metrics21(@Root() row: RevisionRow | SolutionRow): string {
      return JSON.stringify(metrics21(metricsOfRow(row)), null, 2);
    }
  }
  return TimingResolver;
}
