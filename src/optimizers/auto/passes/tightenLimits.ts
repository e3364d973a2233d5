import { LIMIT_SHARE } from '../tuning.js';
import type { Pass } from './stage.js';

/** Where the timer finds a limit broken, the sketch was too hopeful, and the next one gets less of that limit. */
export const tightenLimits: Pass = (stage) => {
  const { work, facts, permissions } = stage.run;
  const { netlist, violations } = work;
  const { graph } = work.timer;
  stage.brokenNets = violations.brokenNets().filter((net) => permissions.mayRewire(net));
  if (stage.brokenNets.length === 0) return;
  const shareOf = new Map(stage.relaxation.sketch.nets.map(({ driver, limitShare }) => [driver, limitShare]));
  for (const net of stage.brokenNets) {
    // The next sketch may cut the logical net at any of its repeaters.
    const chain = graph.driversOf(net);
    for (const driver of chain) {
      const instance = netlist.pinOwner[driver];
      const repeater = instance < 0 || shareOf.has(driver) ? null : facts.repeaterOf[netlist.instanceCell[instance]];
      if (!repeater) continue;
      const before = graph.driversOf(netlist.pinNet[netlist.instanceFirstPin[instance] + repeater.input]);
      chain.push(...before.filter((pin) => !chain.includes(pin)));
    }
    const share = LIMIT_SHARE.tighter * (shareOf.get(chain.at(-1)!) ?? 1);
    for (const driver of chain) stage.attempt.limitShares.set(driver, share);
  }
};
