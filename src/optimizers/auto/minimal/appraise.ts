import { EARLY } from '../../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../../design/netlist.js';
import type { Cause } from '../../../evaluation/unfixed.js';
import { sumOf } from '../../../util/totals.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import type { Workspace } from '../../workspace.js';
import { MINIMAL } from '../tuning.js';
import type { Fix, Site } from './fix.js';
import type { Judge } from './judge.js';
import type { Needs } from './needs.js';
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

export interface AppraisalContext {
  work: Workspace;
  /** One for each scene that binds for setup or limits. */
  needs: Needs[];
  judge: Judge;
}

/** What the pins next to a site are like, in all binding scenes. */
interface Look {
  /** By setup scene and sink. */
  misses: number[][];
  holds: number[];
  violations: number;
  limits: number;
}

/**
 * Makes each fix, and takes it back after a look at the pins next to it: the sinks of the site's gate, and of the
 * gates before it. Call it within `scenes.locally`.
 */
export function appraise(
  { work, needs: scenes, judge }: AppraisalContext,
  { driver, instance }: Site,
  fixes: Fix[],
): Appraisal[] {
  const { netlist, timer, editor, budget } = work;
  const ownNets = instance === NONE ? [netlist.pinNet[driver]] : netlist.netsOfInstance(instance);
  const sinks = ownNets
    .filter((net) => !timer.graph.isClock(netlist.netFirstPin[net]))
    .flatMap((net) => netlist.pinsOf(net))
    .filter((pin) => !timer.graph.isDriver(pin) && (instance === NONE || netlist.pinOwner[pin] !== instance));
  const outputs = scenes.flatMap((needs) => sinks.flatMap((pin) => needs.work.timer.graph.outputsOf(pin)));
  const look = (): Look => {
    const nets = new Set<NetId>([driver, ...sinks, ...outputs].map((pin: PinId) => netlist.pinNet[pin]));
    if (instance !== NONE && netlist.isLive(driver)) for (const net of netlist.netsOfInstance(instance)) nets.add(net);
    nets.delete(NONE);
    const violations = work.scenes.violations([...nets]);
    return {
      misses: scenes.map((needs) => sinks.map((pin) => needs.missOf(needs.work.timer.pinSlack(pin), pin))),
      holds: (judge.hold ? sinks : []).map((pin) => Math.min(0, work.scenes.pinSlack(pin, EARLY))),
      violations: violations.length,
      limits: scenes[0].weigh(violations),
    };
  };
  const before = look();
  const timingGain = ({ misses }: Look): number =>
    sumOf(scenes.entries(), ([scene, { weights }]) =>
      sumOf(sinks.entries(), ([at, pin]) => {
        const [gain, weight] = [before.misses[scene][at] - misses[scene][at], weights.get(pin) ?? 0];
        return gain * (gain < 0 ? Math.max(weight, MINIMAL.harmWeight) : weight);
      }),
    );
  const priceBefore = priceOfChanges(work);
  return fixes.map((fix) => {
    const appraisal: Appraisal = { fix, gain: 0, value: 0, refusal: 'noRoom' };
    editor.trial(() => {
      if (!fix.make()) return false;
      const after = look();
      appraisal.gain = timingGain(after) + before.limits - after.limits;
      appraisal.value = appraisal.gain / Math.max(MINIMAL.price.least, priceOfChanges(work) - priceBefore);
      if (after.holds.some((slack, at) => slack < before.holds[at] - SLACK_NOISE)) appraisal.refusal = 'holdConflict';
      else if (after.violations > before.violations && after.limits >= before.limits) appraisal.refusal = 'tradeOff';
      else appraisal.refusal = appraisal.gain <= 0 || budget.allows() ? null : 'budget';
      return false;
    });
    return appraisal;
  });
}
