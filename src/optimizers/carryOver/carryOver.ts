import { isDeepStrictEqual } from 'node:util';
import { applyEdits } from '../../design/applyEdits.js';
import type { Design } from '../../design/design.js';
import type { Edits } from '../../design/edits.js';
import { Netlist, NONE, type PinId } from '../../design/netlist.js';
import { renameAdded, renamingFor } from '../../design/renameAdded.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';
import { groupBy } from '../../util/groupBy.js';
import { legalizeCell } from '../net/placeCells.js';
import { Workspace } from '../workspace.js';
import { fittingEdits, hasSamePins, instanceDiffers } from './fittingEdits.js';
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
 * Returns a count of the nets of a result that still have their earlier repeaters.
 */
export function carryOver(work: Workspace, earlier: EarlierSolution): (result: Netlist) => number {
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
    return () => 0;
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

  return (result) => {
    const stands = ({ name, cell }: Edits['addedInstances'][number]): boolean =>
      result.findInstance(name) !== NONE && result.cellOf(result.findInstance(name)).name === cell;
    return [...carried].filter(([net, buffers]) => !touched.has(net) && buffers.every(stands)).length;
  };
}

/** By name: the nets of the later design that are new, have other pins, or have a pin that moved. */
function touchedNets(old: Netlist, now: Netlist): Set<string> {
  const touched = new Set(now.netNames.filter((name, net) => !now.netRemoved[net] && !hasSamePins(old, now, name)));
  const touch = (pin: PinId): unknown => now.pinNet[pin] !== NONE && touched.add(now.netNames[now.pinNet[pin]]);
  now.instanceNames.forEach((name, instance) => {
    if (now.instanceCell[instance] === NONE || !instanceDiffers(old, now, name)) return;
    now.cellOf(instance).pins.forEach((_, index) => touch(now.instanceFirstPin[instance] + index));
  });
  for (const { name, pin, x, y } of now.ports) {
    const was = old.findPort(name);
    if (was === NONE || !Object.is(old.pinX(was), x) || !Object.is(old.pinY(was), y)) touch(pin);
  }
  return touched;
}
