import { isDeepStrictEqual } from 'node:util';
import { applyEdits } from '../../design/applyEdits.js';
import type { Design } from '../../design/design.js';
import type { Edits } from '../../design/edits.js';
import type { Netlist } from '../../design/netlist.js';
import { renameAdded, renamingFor } from '../../design/renameAdded.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';
import { groupBy } from '../../util/groupBy.js';
import { legalizeCell } from '../net/placeCells.js';
import { Workspace } from '../workspace.js';
import { touchedNets } from './changedNets.js';
import { fittingEdits } from './fittingEdits.js';
import { countKept, nothingKept, type Reuse } from './reuse.js';
import { shiftedNets } from './shiftedNets.js';

export interface EarlierSolution {
  /** The design that the edits were made for. */
  design: Design;
  edits: Edits;
  /** The slacks that they gave. */
  endpoints: EndpointSlack[];
}

/**
 * Makes an earlier solution's edits where they still fit, and narrows the run to the nets that were changed since
 * and to the paths that lost slack. Where nothing differs, the run goes on from there over all nets.
 * Returns a count of what a result has kept.
 */
export function carryOver(work: Workspace, earlier: EarlierSolution): (result: Netlist) => Reuse {
  const none = nothingKept(earlier.design.netlist, earlier.edits);
  const { netlist, original } = work;
  const touched = touchedNets(earlier.design.netlist, original.netlist);
  const renamed = renameAdded(earlier.edits, renamingFor(earlier.edits, [earlier.design.netlist, original.netlist]));
  const edits = fittingEdits(work, earlier.design.netlist, renamed, touched);
  // Repeaters in a widened channel have no place in the floorplan as it was.
  const hasWidened = original.floorplan.blockOfPort && (earlier.edits.die || earlier.edits.moved.length > 0);
  const isCarried =
    !hasWidened &&
    work.editor.trial(() => {
      applyEdits(work.editor, edits);
      const changed = [
        ...edits.addedInstances.map(({ name }) => name),
        ...[...edits.moved, ...edits.resized].map(({ instance }) => instance),
      ];
      return (
        [...new Set(changed)].every((name) => legalizeCell(work, netlist.findInstance(name))) && work.budget.allows()
      );
    });
  if (!isCarried) {
    work.warn({
      code: 'NOTHING_REUSED',
      message: 'The earlier solution finds no room, or is over the budget, so this run starts afresh',
    });
    return () => none;
  }

  work.names.reserve([...edits.addedNets, ...edits.addedInstances.map(({ name }) => name)]);
  work.earlierSlacks = new Map(earlier.endpoints.map(({ name, slack }) => [netlist.findPin(name), slack]));
  const carried = groupBy(edits.addedInstances, ({ net }) => net);
  const focus = shiftedNets(work);
  for (const name of touched) {
    const net = original.netlist.findNet(name);
    focus.add(net);
    work.touched.add(net);
    for (const repeater of carried.get(name) ?? []) {
      const instance = netlist.findInstance(repeater.name);
      for (const at of netlist.cellOf(instance).pins.keys()) {
        const beside = netlist.pinNet[netlist.instanceFirstPin[instance] + at];
        if (focus.has(beside)) work.touched.add(beside);
      }
    }
  }
  const differs = focus.size > 0 || !isDeepStrictEqual(earlier.design.floorplan, original.floorplan);
  work.focus = differs ? focus : null;

  return (result) => ({ ...none, ...countKept(edits, touched, result) });
}
