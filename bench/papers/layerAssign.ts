import type { DesignJson } from '../../src/formats/json/designJsonSchema.js';
import type { Buffering } from '../../src/optimizers/net/buffering.js';
import type { NetProblem } from '../../src/optimizers/net/netProblem.js';
import { SiteTree } from '../../src/optimizers/net/siteTree.js';
import { timeBuffering } from '../../src/optimizers/net/timeBuffering.js';
import { costOf, type Costs } from '../../src/optimizers/tree/costs.js';
import { solveDual } from '../../src/optimizers/tree/dual/solveDual.js';
import { capacitanceCosts } from '../../src/optimizers/tree/layerAssign/layerAssign.js';
import { vanGinneken } from '../../src/optimizers/tree/maxSlack/vanGinneken.js';
import { costFrontier } from '../../src/optimizers/tree/minCost/costFrontier.js';
import { buffers180, designOf, firstNet, randomNet, withDeadline, type NetRecipe } from '../support/randomNets.js';
import { meanOf, percent, type PaperRow } from '../support/statistics.js';

/** Each layer is twice as thick as the one before. */
export const METAL_STACK: DesignJson['layers'] = [
  { name: '1x', resistancePerUm: 1.6, capacitancePerUm: 0.1 },
  { name: '2x', resistancePerUm: 0.4, capacitancePerUm: 0.2 },
  { name: '4x', resistancePerUm: 0.1, capacitancePerUm: 0.4 },
];

/**
 * The baseline, after LADY: with the fastest repeaters in place, a segment goes up a layer where that saves more than a
 * threshold. It gets the highest threshold that meets timing, and then the cheapest repeaters for those layers.
 */
function greedyPromotion(problem: NetProblem, wires: SiteTree, costs: Costs): Buffering {
  for (let threshold = 200; ; threshold *= 0.8) {
    const tree = Object.assign(Object.create(wires) as SiteTree, { layer: [...wires.layer] });
    for (let layer = 1; layer < problem.layers.length; layer++) {
      const buffering = vanGinneken(problem, tree);
      const before = timeBuffering(problem, buffering).arrivals;
      for (let node = 1; node < tree.size; node++) {
        if (tree.layer[node] !== layer - 1) continue;
        const { arrivals } = timeBuffering(problem, { ...buffering, layer: buffering.layer.with(node, layer) });
        if (before.some((time, sink) => time - arrivals[sink] > threshold)) tree.layer[node] = layer;
      }
    }
    if (timeBuffering(problem, vanGinneken(problem, tree)).slack < 0 && threshold > 0.01) continue;
    const frontier = costFrontier(problem, tree, costs, { epsilon: 0.005 });
    return (frontier.find(({ slack }) => slack >= 0) ?? frontier.at(-1)!).buffering();
  }
}

export function layerAssignRows(): PaperRow[] {
  const savings = [5, 5, 6, 6, 8, 10, 14, 17, 20, 25].map((sinks, seed) => {
    const recipe: NetRecipe = {
      sinks,
      side: 12_000,
      spacing: 400,
      layers: METAL_STACK,
      buffers: buffers180([3, 6, 12]),
      driver: 600,
      load: [5, 20],
      required: [0, 0],
    };
    // A deadline that the thinnest layer alone cannot meet.
    const { problem, tree } = firstNet(designOf(withDeadline(randomNet(seed, recipe), 0.9)));
    const costs = capacitanceCosts(problem, 100, 1);
    const ours = solveDual(problem, tree, costs, {
      targetSlack: 0,
      update: null,
      tolerance: 0.001,
      iterations: null,
      layers: [0, 1, 2],
      check: () => {},
    }).buffering;
    const theirs = greedyPromotion(problem, tree, costs);
    return [costs, capacitanceCosts(problem, 1, 1)].map((each) => 1 - costOf(each, ours) / costOf(each, theirs));
  });
  return [
    [
      'layer-assign',
      'Weighted capacitance saved against greedy promotion',
      percent(meanOf(savings.map(([weighted]) => weighted))),
      'not given',
    ],
    ['layer-assign', 'Plain capacitance saved', percent(meanOf(savings.map(([, plain]) => plain))), '24 to 30%'],
  ];
}
