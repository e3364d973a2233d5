import { signalWire } from '../../../../design/wires.js';
import { bestStageLength } from '../../../net/segmentWires.js';
import { REBUFFER } from '../../tuning.js';
import type { MakeMove } from '../move.js';
import { bufferFixes } from './bufferFixes.js';
import { buildTree } from './buildTree.js';
import { TreeProposer } from './proposeTree.js';
import { Topologies } from './topologies.js';
import { trimTree } from './trimTree.js';

/** Gives a net other repeaters, on its present topology or on a fresh one, and its driver the size that suits them. */
export const rebuffer: MakeMove = (work) => {
  const { design, editor, repeaters, sites, random } = work;
  const wire = { repeaters: repeaters.models, layers: [signalWire(design.wires)], defaultLayer: 0 };
  const proposer = new TreeProposer(new Topologies(sites, bestStageLength(wire) / REBUFFER.sitesPerStage, random));
  return {
    improve(visit) {
      const { net, isUrgent } = visit;
      if (!visit.sketch.permissions.switches.buffering) {
        trimTree(visit);
        return net.built.repeaters > 0;
      }
      if (visit.sketch.facts.offered.length === 0 || (!isUrgent && net.tree.repeaters === 0)) return false;
      const hasOtherTopologies = (): boolean => net.sinks.length > 2 || net.tree.repeaters > 0;
      // An urgent net gets both kinds of topology, and any other a toss of the coin.
      proposer.offer(visit, visit.cells, !isUrgent && hasOtherTopologies() && random() < 0.5);
      if (isUrgent && hasOtherTopologies()) proposer.offer(visit, visit.sketch.cellsFor(net), true);
      return true;
    },

    commit(commit) {
      const { sketch } = commit;
      const changed = sketch.nets.filter(
        ({ tree, built, sinks }) => tree !== built || sinks.some((pin) => sketch.realPin(pin) !== pin),
      );
      // A swapped pin stays on its old net until the other net is built too.
      for (const spare of changed.flatMap((net) => buildTree(commit, net))) editor.removeNet(spare);
    },

    fixes: (site) => bufferFixes(work, site),
  };
};
