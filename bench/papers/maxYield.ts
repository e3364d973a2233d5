import { vanGinneken } from '../../src/optimizers/tree/maxSlack/vanGinneken.js';
import { yieldAnswer } from '../../src/optimizers/tree/maxYield/maxYield.js';
import { sampleSlacks, variationOf } from '../../src/optimizers/tree/maxYield/variation.js';
import { seededRandom } from '../../src/util/random.js';
import { buffers180, designOf, firstNet, randomNet, WIRE_180, type NetRecipe } from '../support/randomNets.js';
import { meanOf, percentileOf, type PaperRow } from '../support/statistics.js';

/** Nets of hundreds of sinks and one buffer. Each deadline is the one that 70% of the nominal solution's chips meet. */
export function maxYieldRows(): PaperRow[] {
  return (['random', 'spatial'] as const).map((correlation) => {
    const gains = [267, 269, 598, 603, 862].map((sinks) => {
      const recipe: NetRecipe = {
        sinks,
        side: 10_000,
        spacing: 2000,
        layers: [WIRE_180],
        buffers: buffers180([30]),
        driver: 200,
        load: [20, 80],
        required: [0, 0],
      };
      const { problem, tree } = firstNet(designOf(randomNet(sinks, recipe)));
      const settings = { sigma: 0.1, independentShare: 0.2, correlation, confidence: 0.9, samples: 2000, seed: 1 };
      const nominal = sampleSlacks(
        problem,
        vanGinneken(problem, tree),
        variationOf(tree, settings, seededRandom(1)),
        1000,
        7,
        () => {},
      );
      const answer = yieldAnswer(
        problem,
        tree,
        { ...settings, targetSlack: percentileOf([...nominal], 0.3) },
        () => {},
      );
      const [ours, theirs] = answer.details!(answer.proposals[0]());
      return 100 * (ours.value - theirs.value);
    });
    return [
      'max-yield',
      `Points of yield above the nominal solution, ${correlation} correlation`,
      meanOf(gains).toFixed(1),
      correlation === 'random' ? '12.3' : 'not given',
    ];
  });
}
