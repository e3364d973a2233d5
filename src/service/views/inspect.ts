// Questions about a revision or a solution, named by its id, that need its whole design.

import type { Design } from '../../design/design.js';
import { noEdits } from '../../design/edits.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { replay, type Evaluation } from '../../evaluation/evaluate.js';
import { Database } from '../../store/database.js';
import { kindOfId } from '../../store/ids.js';
import { loadEdits } from '../../store/packing/loadPacked.js';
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
