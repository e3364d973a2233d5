import type { NetId } from '../../../design/netlist.js';
import { shiftedNets } from '../../carryOver/shiftedNets.js';
import { SCHEDULE, WARM_START } from '../tuning.js';
import type { Pass, Run } from './iteration.js';

/** Decides whether another iteration follows, and narrows it to the nets that need it: broken ones, and lost paths. */
export const refocus: Pass = (iteration) => {
  const { run, index, brokenNets } = iteration;
  const isWarm = run.earlierWns !== null;
  let lost = index + 1 < run.iterations ? netsOfLostPaths(run) : null;
  if (index < 0) lost ??= shiftedNets(run.work);
  const onlyRepairs = isWarm ? lost === null : index + 1 >= run.iterations;
  const isRepaired = brokenNets.length === 0 || index + 1 >= run.iterations + SCHEDULE.mostRepairIterations;
  iteration.isLast = run.timeUp !== null || (onlyRepairs && isRepaired);
  if (isWarm || onlyRepairs) run.work.focus = new Set([...brokenNets, ...(lost ?? [])]);
};

/**
 * Null unless a warm start has yet to regain the earlier WNS. The gates that the worst paths only load are in it too,
 * since a smaller one may be all that helps.
 */
function netsOfLostPaths({ work, goal, earlierWns }: Run): Set<NetId> | null {
  const { timer, netlist, scenes } = work;
  if (earlierWns === null || scenes.worstSlack() >= earlierWns - WARM_START.regained * goal.period) return null;
  const nets = shiftedNets(work);
  for (const net of shiftedNets(work, earlierWns))
    for (const pin of netlist.pinsOf(net))
      for (const output of timer.graph.outputsOf(pin)) nets.add(netlist.pinNet[output]);
  return nets;
}
