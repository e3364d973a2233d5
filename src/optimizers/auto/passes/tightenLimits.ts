import { LIMIT_SHARE } from '../tuning.js';
import type { Pass } from './iteration.js';

/** Where the timer finds a limit broken, the sketch was too hopeful, and the next one gets less of that limit. */
export const tightenLimits: Pass = (iteration) => {
  const { work, facts, permissions } = iteration.run;
  const { netlist, scenes } = work;
  const { graph } = work.timer;
  iteration.brokenNets = scenes.brokenNets().filter((net) => permissions.mayRewire(net));
  if (iteration.brokenNets.length === 0) return;
  const shareOf = new Map(iteration.relaxation.sketch.nets.map(({ driver, limitShare }) => [driver, limitShare]));
  for (const net of iteration.brokenNets) {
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
    for (const driver of chain) iteration.attempt.limitShares.set(driver, share);
  }
};
