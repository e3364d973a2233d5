import { EARLY } from '../../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../../design/netlist.js';
import type { Cause } from '../../../evaluation/unfixed.js';
import { sumOf } from '../../../util/totals.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import type { Workspace } from '../../workspace.js';
import { MINIMAL } from '../tuning.js';
import type { Fix, Site } from './fix.js';
import { priceOfChanges } from './priceOfChanges.js';

export interface Appraisal {
  fix: Fix;
  /** In the unit of `Needs`. */
  gain: number;
  /** The gain for each changed cell's price. */
  value: number;
  /** What forbids the fix; null if nothing does. */
  refusal: Cause | null;
}

/**
 * Makes each fix, and takes it back after a look at the pins next to it: the sinks of the site's gate, and of the
 * gates before it. Call it within `timer.locally`.
 */
export function appraise(work: Workspace, { driver, instance, needs }: Site, fixes: Fix[]): Appraisal[] {
  const { netlist, timer, editor, budget } = work;
  const ownNets = instance === NONE ? [netlist.pinNet[driver]] : netlist.netsOfInstance(instance);
  const sinks = ownNets
    .filter((net) => !timer.graph.isClock(netlist.netFirstPin[net]))
    .flatMap((net) => netlist.pinsOf(net))
    .filter((pin) => !timer.graph.isDriver(pin) && (instance === NONE || netlist.pinOwner[pin] !== instance));
  const watched = [...sinks, ...sinks.flatMap((pin) => timer.graph.outputsOf(pin))];
  const look = (): { misses: number[]; holds: number[]; violations: number; limits: number } => {
    const nets = new Set<NetId>([driver, ...watched].map((pin: PinId) => netlist.pinNet[pin]));
    if (instance !== NONE && netlist.isLive(driver)) for (const net of netlist.netsOfInstance(instance)) nets.add(net);
    nets.delete(NONE);
    const violations = needs.violationsOn([...nets]);
    return {
      misses: sinks.map((pin) => needs.missOf(timer.pinSlack(pin), pin)),
      holds: sinks.map((pin) => Math.min(0, timer.pinSlack(pin, EARLY))),
      violations: new Set(violations.map(({ pin, check }) => `${pin} ${check}`)).size,
      limits: needs.weigh(violations),
    };
  };
  const before = look();
  const priceBefore = priceOfChanges(work);
  return fixes.map((fix) => {
    const appraisal: Appraisal = { fix, gain: 0, value: 0, refusal: 'noRoom' };
    editor.trial(() => {
      if (!fix.make()) return false;
      const after = look();
      const timing = sumOf(sinks.keys(), (at) => {
        const [gain, weight] = [before.misses[at] - after.misses[at], needs.weights.get(sinks[at]) ?? 0];
        return gain * (gain < 0 ? Math.max(weight, MINIMAL.harmWeight) : weight);
      });
      appraisal.gain = timing + before.limits - after.limits;
      appraisal.value = appraisal.gain / Math.max(MINIMAL.price.least, priceOfChanges(work) - priceBefore);
      if (after.holds.some((slack, at) => slack < before.holds[at] - SLACK_NOISE)) appraisal.refusal = 'holdConflict';
      else if (after.violations > before.violations && after.limits >= before.limits) appraisal.refusal = 'tradeOff';
      else appraisal.refusal = appraisal.gain <= 0 || budget.allows() ? null : 'budget';
      return false;
    });
    return appraisal;
  });
}
