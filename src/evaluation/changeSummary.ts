import { isRouted, type Design } from '../design/design.js';
import { isFill } from '../design/library.js';
import { NONE, type NetId } from '../design/netlist.js';
import { changeOfCell, displacementOf, needsNewWires } from '../design/whatChanged.js';

/** How much a solution changes. Fill does not count, and each cell counts once, so the first four add up. */
export interface ChangeSummary {
  added: number;
  removed: number;
  resized: number;
  /** Cells that were only moved, such as pushed neighbours. */
  moved: number;
  /** New nets, and those whose pins or route changed. */
  netsToReroute: number;
  /** µm: the farthest that any cell of the input moved. */
  maxDisplacement: number;
}

/** `changed` is an edited copy of the design, with the same ids. */
export function summarizeChanges(original: Design, changed: Design): ChangeSummary {
  const [before, after] = [original.netlist, changed.netlist];
  const netsToReroute = listNetsToReroute(original, changed).length;
  const summary = { added: 0, removed: 0, resized: 0, moved: 0, netsToReroute, maxDisplacement: 0 };
  for (let instance = 0; instance < after.instanceCount; instance++) {
    const change = changeOfCell(before, after, instance);
    if (!change || isFill((change === 'removed' ? before : after).cellOf(instance))) continue;
    summary[change]++;
    if (change === 'resized' || change === 'moved')
      summary.maxDisplacement = Math.max(summary.maxDisplacement, displacementOf(before, after, instance));
  }
  return summary;
}

/** A net of one pin needs no wire, unless it had one. */
export function listNetsToReroute(original: Design, changed: Design): NetId[] {
  const { netlist } = changed;
  return [...netlist.netNames.keys()].filter((net) => {
    const first = netlist.netFirstPin[net];
    if (first === NONE) return false;
    if (netlist.pinNext[first] === NONE && !isRouted(original, net)) return false;
    return changed.routes.get(net) !== original.routes.get(net) || needsNewWires(original.netlist, netlist, net);
  });
}
