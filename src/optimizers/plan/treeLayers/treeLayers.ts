import { minOf } from '../../../util/totals.js';
import { buffersOf } from '../../net/netProblem.js';
import { LEAST_REAL_GAIN } from '../../net/netQuality.js';
import { addedTree } from '../../net/repeaterTree.js';
import { sweepNets } from '../../net/sweepNets.js';
import { declareOptimizer } from '../../optimizer.js';
import { placedProblems } from '../placedProblems.js';
import { congestionDetails, layerUseOf, TRACK_PARAMETERS, trackCongestion } from '../trackCongestion.js';
import { balanceLayers, layerStack } from './balanceLayers.js';
import { GrowingNet, type BufferRules } from './growingNet.js';

// Both chosen by trial.
/** Buffer sizes tried at each place. */
const MOST_SIZES = 4;
/** By default a buffer must gain this share of the fastest one's own delay. */
const GAIN_SHARE = 0.25;

export const treeLayers = declareOptimizer({
  name: 'tree-layers',
  summary:
    "Grows all nets' trees sink by sink while it assigns their layers and inserts buffers, and keeps the layers evenly used.",
  paper: 'LABI: concurrent routing tree construction, layer assignment and buffer insertion',
  whenToUse: 'For many global nets that compete for the fast upper layers.',
  parameters: {
    concurrent: {
      type: 'boolean',
      default: true,
      description: 'Without, it builds whole trees, then assigns layers, then buffers: the usual flow, for comparison.',
    },
    imbalance: {
      type: 'number',
      default: 0.1,
      min: 0,
      max: 10,
      description: 'By what share a layer may be fuller than its neighbour.',
    },
    leastGain: {
      type: 'number',
      default: null,
      unit: 'ps',
      min: 0.001,
      description: "What a buffer must gain. By default a quarter of the fastest buffer's own delay.",
    },
    maxSinks: {
      type: 'integer',
      default: 12,
      min: 1,
      max: 40,
      description: 'A net with more sinks starts as a whole Steiner tree.',
    },
    ...TRACK_PARAMETERS,
  },
  run(work, values) {
    const { design, control } = work;
    const congestion = trackCongestion(design, values);
    const stack = layerStack(design);
    const layers = stack.map(({ layer }) => layer);
    const nets = placedProblems(work)
      .filter(({ net }) => work.isChosen(net))
      .map((problem) => new GrowingNet(problem, layers, values.maxSinks));
    for (const net of nets) net.layer = layers[Math.floor(work.random() * layers.length)];
    const { models } = work.repeaters;
    const all = buffersOf(models);
    const buffers = all.filter((_, at) => at % Math.ceil(all.length / MOST_SIZES) === 0);
    const leastGain =
      values.leastGain ?? Math.max(LEAST_REAL_GAIN, GAIN_SHARE * minOf(buffers, (index) => models[index].intrinsic));

    const rules: BufferRules = { buffers, leastGain };
    const assignAndBuffer = (): void => {
      const failed = new Map<GrowingNet, number>();
      for (let inserted = true, round = 0; inserted; round++) {
        if (round === 0 || values.concurrent) balanceLayers(nets, stack, values.imbalance, control.check);
        inserted = false;
        for (const net of nets.filter((each) => failed.get(each) !== each.layer)) {
          control.check();
          if (net.insertBuffer(rules)) inserted = true;
          else failed.set(net, net.layer);
        }
      }
    };
    const steps = nets.reduce((most, { waiting }) => Math.max(most, waiting.size), 1);
    for (let step = 1; step <= steps; step++) {
      for (const net of nets) if (net.waiting.size > 0) net.grow();
      for (const net of nets) net.removeNeedless(rules);
      if (values.concurrent || step === steps) assignAndBuffer();
      work.report(`sink ${step} of ${steps}`, (0.9 * step) / steps);
    }
    for (const net of nets) {
      control.check();
      net.removeNeedless(rules);
    }

    // The nets of a path each took all its slack for their own, so the timer has the last word on each.
    // The sweep would strip the repeaters of an earlier solution, which these trees have as their sinks.
    const bare = nets.filter(({ problem }) => addedTree(work, problem.driverPin).repeaters.length === 0);
    const byDriver = new Map(bare.map((net) => [net.problem.driverPin, net]));
    sweepNets(
      work,
      { slackThreshold: Infinity, passes: 1 },
      {
        targetSlack: 0,
        sizesDriver: false,
        // Without a clock each net stands alone, and one on a slow layer is no worse for lack of a timer.
        insists: design.constraints.clocks.length === 0,
        solve: ({ driverPin }) => ({
          proposals: byDriver.has(driverPin) ? [() => byDriver.get(driverPin)!.buffering()] : [],
        }),
      },
    );
    for (const { tree } of nets) {
      const tiles = tree.parent.map((_, node) => congestion.grid.tileAt(tree.pointOf(node)));
      for (let node = 1; node < tree.size; node++) congestion.addTwoBendRoutes(tiles[tree.parent[node]], tiles[node]);
    }
    return {
      plan: { blocks: [], congestion: congestion.toMap(), layerUse: layerUseOf(design) },
      details: congestionDetails(congestion),
    };
  },
});
