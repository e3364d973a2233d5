import { byName } from '../../design/library.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';
import { Database } from '../../store/database.js';
import { loadUnfixed } from '../../store/packing/loadPacked.js';
import type { ChangedNet } from '../../store/solutions/listChangedNets.js';
import { globMatcher } from '../../util/glob.js';
import { groupBy } from '../../util/groupBy.js';
import { slackChanges } from '../comparison/slackChanges.js';
import { loadDesign } from '../designs/loadDesign.js';
import { chosenScenes } from '../designs/wholeScenes.js';
import { constraintItems } from '../history/constraintItems.js';
import { blockageName, differences } from '../history/differences.js';
import { inspect, sourcePins } from './inspect.js';
import { RecentValues } from './recentValues.js';
import { endpointSlacks, pinSlacks, type View } from './sceneViews.js';

export interface NetSlack {
  name: string;
  slack: number | null;
  pinCount: number;
  bufferCount: number;
}

/** The nets of the revision, worst first, each with the slack at its driver. */
async function netSlacks(database: Database, view: View): Promise<NetSlack[]> {
  const subject = await inspect(database, view.id);
  const slackAt = await pinSlacks(database, view);
  const { original, buffers } = subject;
  const { netlist } = original;
  const added = groupBy(buffers, ({ net }) => net);
  const nets = netlist.netNames.flatMap((name, net) => {
    if (netlist.netRemoved[net]) return [];
    const slack = sourcePins(subject, net).reduce((least, pin) => Math.min(least, slackAt(pin)), Infinity);
    return {
      name,
      slack: slack < Infinity ? slack : null,
      pinCount: netlist.pinsOf(net).length,
      bufferCount: added.get(name)?.length ?? 0,
    };
  });
  return nets.sort((a, b) => (a.slack ?? Infinity) - (b.slack ?? Infinity) || byName(a, b));
}

/** Between the whole designs, each with its edits made. */
async function changedNets(database: Database, views: View[]): Promise<(ChangedNet & { ids: string[] })[]> {
  const ids = views.map(({ id }) => id);
  const [a, b] = [await inspect(database, ids[0]), await inspect(database, ids[1])];
  const [before, after] = [a, b].map(({ buffers }) => groupBy(buffers, ({ net }) => net));
  return differences(a.design, b.design, true)
    .filter(({ kind }) => kind === 'NET')
    .map(({ name }) => ({
      name,
      ids,
      buffersBefore: before.get(name)?.length ?? 0,
      buffersAfter: after.get(name)?.length ?? 0,
    }));
}

const timed = (nets: NetSlack[]): EndpointSlack[] =>
  nets.filter((net): net is NetSlack & EndpointSlack => net.slack !== null);

/** Long lists that are computed from one or two revisions or solutions, and served in pages. */
const LISTS = {
  endpoints: (database, [view]) => endpointSlacks(database, view, 'setup'),
  holdEndpoints: (database, [view]) => endpointSlacks(database, view, 'hold'),
  netSlacks: (database, [view]) => netSlacks(database, view),
  endpointChanges: async (database, [a, b]) =>
    slackChanges(await endpointSlacks(database, a, 'setup'), await endpointSlacks(database, b, 'setup')),
  netSlackChanges: async (database, [a, b]) =>
    slackChanges(timed(await netSlacks(database, a)), timed(await netSlacks(database, b))),
  changedNets,
  unfixed: async (database, [{ id }]) =>
    ((await loadUnfixed(database, id)) ?? []).map((each) => ({ ...each, name: each.endpoint, kind: each.check })),
  differences: async (database, [a, b]) =>
    differences(await loadDesign(database, a.id), await loadDesign(database, b.id), true),
  constraints: async (database, [{ id, scene }]) =>
    chosenScenes(await loadDesign(database, id), scene).flatMap((each) =>
      Array.from(constraintItems(each.constraints), ([name, entries]) => ({
        name,
        scene: each.name,
        value: JSON.stringify(entries),
      })),
    ),
  blockages: async (database, [{ id }]) =>
    (await loadDesign(database, id)).floorplan.blockages.map((blockage) => ({
      ...blockage,
      name: blockageName(blockage),
    })),
} satisfies Record<string, (database: Database, views: View[]) => Promise<{ name: string; kind?: string }[]>>;

export interface ListRequest {
  list: keyof typeof LISTS;
  ids: string[];
  scene?: string | null;
  nameMatches?: string | null;
  kind?: string | null;
  reversed: boolean;
  offset: number;
  limit: number;
}

const lists = new RecentValues<{ name: string; kind?: string }[]>(12);

export async function sliceOfList(
  database: Database,
  { list, ids, scene, nameMatches, kind, reversed, offset, limit }: ListRequest,
): Promise<{ items: object[]; total: number }> {
  const views = ids.map((id) => ({ id, scene }));
  let items = await lists.get(JSON.stringify([list, ids, scene]), () => LISTS[list](database, views));
  if (nameMatches != null || kind != null) {
    const matches = globMatcher(nameMatches ?? '*');
    items = items.filter((item) => matches(item.name) && (kind == null || item.kind === kind));
  }
  return { items: (reversed ? items.toReversed() : items).slice(offset, offset + limit), total: items.length };
}
