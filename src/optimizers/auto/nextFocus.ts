import type { NetId } from '../../design/netlist.js';
import { shiftedNets } from '../carryOver/shiftedNets.js';
import { Workspace } from '../workspace.js';

/** A share of the period: a worst slack this near the earlier one counts as regained. */
const REGAINED = 0.002;

/**
 * What a warm run should look at next; null once the earlier worst slack is back. The gates that the worst paths only
 * load are in it too, since a smaller one may be all that helps.
 */
export function nextFocus(work: Workspace, earlierWorst: number, period: number): Set<NetId> | null {
  const { timer, netlist } = work;
  if (timer.worstSlack() >= earlierWorst - REGAINED * period) return null;
  const focus = shiftedNets(work);
  for (const net of shiftedNets(work, earlierWorst)) {
    for (const pin of netlist.pinsOf(net))
      for (const output of timer.graph.outputsOf(pin)) focus.add(netlist.pinNet[output]);
  }
  return focus;
}
