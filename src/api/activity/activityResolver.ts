import { ID, Int, Resolver, Root, Subscription } from 'type-graphql';
import type { ActivityRow } from '../../store/rows.js';
import type { Context } from '../core/context.js';
import { optionalArgument } from '../core/decorators.js';
import { follow, ONE_BATCH, type Batch } from '../core/follow.js';
import { ActivityType } from './activityType.js';

async function read({ prisma }: Context, teamId: string, after: number): Promise<Batch<ActivityRow>> {
  const items = await prisma.activity.findMany({ where: { teamId, sequence: { gt: after } }, ...ONE_BATCH });
  return { items, hasEnded: false };
}

async function subscribe({ args, context }: { args: object; context: Context }): Promise<AsyncIterable<ActivityRow>> {
  const { teamId, after } = args as { teamId?: string | null; after?: number | null };
  const { id, lastSequence } = await context.access.team(teamId, 'VIEWER');
  return follow(context, { id, read, check: (access) => access.team(id, 'VIEWER') }, after ?? lastSequence);
}

@Resolver(() => ActivityType)
export class ActivityResolver {
  @Subscription(() => ActivityType, { description: "A team's activity as it happens.", subscribe })
  teamActivity(
    @Root() activity: ActivityRow,
    @optionalArgument('teamId', () => ID, "The team; by default the viewer's only one.") _teamId: string,
    @optionalArgument('after', () => Int, 'Replays all after this sequence number first.') _after: number,
  ): ActivityRow {
    return activity;
  }
}
