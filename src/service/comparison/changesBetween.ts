import type { Design } from '../../design/design.js';
import { NONE, type InstanceId, type Netlist } from '../../design/netlist.js';
import type { ChangeSummary } from '../../evaluation/changeSummary.js';
import { Database } from '../../store/database.js';
import { describeNet } from '../../store/nets/describeNet.js';
import { loadDesign } from '../designs/loadDesign.js';

/** µm. Less is the noise of writing a place to a file and reading it again. */
const LEAST_MOVE = 1e-6;

/** What `summarizeChanges` counts, for two revisions. They share names and no ids, as when another tool made one. */
export async function changesBetween(
  database: Database,
  { from, to }: { from: string; to: string },
): Promise<ChangeSummary> {
  const summary = { added: 0, removed: 0, resized: 0, moved: 0, netsToReroute: 0, maxDisplacement: 0 };
  if (from === to) return summary;
  const designs = [await loadDesign(database, from), await loadDesign(database, to)];
  const [before, after] = designs.map(({ netlist }) => netlist);
  for (const was of cellsButFill(before)) if (after.findInstance(before.instanceNames[was]) === NONE) summary.removed++;
  for (const is of cellsButFill(after)) {
    const was = before.findInstance(after.instanceNames[is]);
    if (was === NONE) {
      summary.added++;
      continue;
    }
    const distance =
      Math.abs(after.instanceX[is] - before.instanceX[was]) + Math.abs(after.instanceY[is] - before.instanceY[was]);
    if (distance > LEAST_MOVE) summary.maxDisplacement = Math.max(summary.maxDisplacement, distance);
    if (before.cellOf(was).name !== after.cellOf(is).name) summary.resized++;
    else if (distance > LEAST_MOVE || before.instanceOrientation[was] !== after.instanceOrientation[is])
      summary.moved++;
  }
  return { ...summary, netsToReroute: countNetsWithOtherPins(designs[0], designs[1]) };
}

function cellsButFill(netlist: Netlist): InstanceId[] {
  return [...netlist.instanceNames.keys()].filter(
    (instance) => netlist.instanceCell[instance] !== NONE && netlist.cellOf(instance).placement !== 'filler',
  );
}

function countNetsWithOtherPins(before: Design, after: Design): number {
  return after.netlist.netNames.filter((name, net) => {
    if (after.netlist.pinsOf(net).length < 2) return false;
    const was = before.netlist.findNet(name);
    return was === NONE || describeNet(before, was).pins !== describeNet(after, net).pins;
  }).length;
}
