// Questions about a revision or a solution, named by its id, that need its whole design.

import type { Design } from '../../design/design.js';
import { noEdits } from '../../design/edits.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { replay, type Evaluation } from '../../evaluation/evaluate.js';
import { Database } from '../../store/database.js';
import { kindOfId } from '../../store/ids.js';
import { loadEdits, loadEndpoints } from '../../store/packing/loadPacked.js';
import { criticalPaths, type CriticalPath } from '../../timing/criticalPaths.js';
import { loadDesign } from '../designs/loadDesign.js';
import { RecentValues } from './recentValues.js';

export type Inspected = Evaluation & { original: Design };

const inspected = new RecentValues<Inspected>(3);

export function inspect(database: Database, id: string): Promise<Inspected> {
  return inspected.get(id, async () => {
    const solution =
      kindOfId(id) === 'solution' ? await database.prisma.solution.findUniqueOrThrow({ where: { id } }) : null;
    const original = await loadDesign(database, solution?.revisionId ?? id);
    return { original, ...replay(original, solution ? await loadEdits(database, id) : noEdits()) };
  });
}

export async function findCriticalPaths(
  database: Database,
  { id, count, isHold }: { id: string; count: number; isHold: boolean },
): Promise<CriticalPath[]> {
  return criticalPaths((await inspect(database, id)).timer, count, isHold ? EARLY : LATE);
}

/** Counts of endpoints in equal bins between two slacks; the outer bins take all that lies beyond. */
export async function slackHistogram(
  database: Database,
  request: { id: string; bins: number; min?: number | null; max?: number | null },
): Promise<{ from: number; to: number; count: number }[]> {
  const endpoints = await loadEndpoints(database, request.id);
  if (endpoints.length === 0) return [];
  const min = request.min ?? endpoints[0].slack;
  const width = ((request.max ?? endpoints.at(-1)!.slack) - min) / request.bins;
  const bins = Array.from({ length: width > 0 ? request.bins : 1 }, (_, bin) => ({
    from: min + bin * width,
    to: min + (bin + 1) * width,
    count: 0,
  }));
  for (const { slack } of endpoints)
    bins[Math.max(0, Math.min(bins.length - 1, Math.floor((slack - min) / width) || 0))].count++;
  return bins;
}

/** Where a net of the revision starts in a solution. If its driver was a repeater that is gone, that is further up. */
export function sourcePins(subject: Inspected, net: NetId): PinId[] {
  const { netlist } = subject.original;
  const pins = netlist.pinsOf(net);
  const drivers = pins.filter((pin) => netlist.canDrive(pin));
  const kept = (drivers.length > 0 ? drivers : pins).filter((pin) => subject.design.netlist.isLive(pin));
  if (kept.length > 0 || drivers.length === 0) return kept;
  const instance = netlist.pinOwner[drivers[0]];
  const input =
    netlist.instanceFirstPin[instance] +
    netlist.cellOf(instance).pins.findIndex(({ direction }) => direction === 'input');
  return netlist.pinNet[input] === NONE ? [] : sourcePins(subject, netlist.pinNet[input]);
}
