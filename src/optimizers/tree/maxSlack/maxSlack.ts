import { declareOptimizer } from '../../optimizer.js';
import { sweepTrees } from '../sweepTrees.js';
import { layerChoices, SIZING_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { fastestBufferings } from './fastestBufferings.js';

export const maxSlack = declareOptimizer({
  name: 'max-slack',
  summary: 'The best slack on each fixed tree, with buffers, inverters, and wire and driver sizes.',
  paper: 'van Ginneken, "Buffer placement in distributed RC-tree networks for minimal Elmore delay", 1990',
  whenToUse: 'For the fastest that a net can be, whatever its repeaters cost.',
  parameters: { ...SIZING_PARAMETERS, ...TREE_PARAMETERS },
  run: (work, values) =>
    sweepTrees(work, values, (problem, tree) => {
      const layers = layerChoices(work, problem, values.sizeWires);
      return { proposals: fastestBufferings(work, problem, tree, layers).map((answer) => () => answer) };
    }),
});
