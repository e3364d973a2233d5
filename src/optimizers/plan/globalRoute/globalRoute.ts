import { applyBuffering } from '../../net/applyBuffering.js';
import { declareOptimizer } from '../../optimizer.js';
import { congestionDetails, layerUseOf, TRACK_PARAMETERS, trackCongestion } from '../trackCongestion.js';
import { RoutedChip } from './routedChip.js';
import { DELAY_FORMS } from './singleBuffer.js';
import { TileRouter } from './tileRouter.js';
import { TimingRounds } from './timingRounds.js';

export const globalRoute = declareOptimizer({
  name: 'global-route',
  summary:
    'Routes a whole circuit on tiles within their capacities, then reroutes and buffers the nets that cut its critical network.',
  paper: 'Xu, Hong and Jing, timing-driven global routing with efficient buffer insertion',
  whenToUse: 'To see congestion, and what timing a few buffers can reach on routes that fit.',
  parameters: {
    ...TRACK_PARAMETERS,
    ripUpRounds: {
      type: 'integer',
      default: 20,
      min: 0,
      max: 200,
      description: 'The most rounds of rerouting for congestion.',
    },
    timingRounds: {
      type: 'integer',
      default: 100,
      min: 0,
      max: 1000,
      description: 'The most cuts of the critical network. With 0, it routes for congestion alone.',
    },
    bufferShare: {
      type: 'number',
      default: 0.1,
      min: 0,
      max: 1,
      description: 'The most buffers, as a share of the cells, or of the nets if they are more.',
    },
    delayForm: {
      type: 'choice',
      choices: ['elmore', 'sakurai'],
      default: 'elmore',
      description: "The wire delay behind a buffer's position: Elmore's, or Sakurai's at 90%.",
    },
  },
  run(work, values) {
    const { design, netlist } = work;
    const congestion = trackCongestion(design, values);
    const chip = new RoutedChip(work, new TileRouter(congestion));
    const isCongested = chip.router.overflow > 0;
    chip.relieve(values.ripUpRounds);
    for (const { problem, tree, isFree } of chip.nets) if (isFree) applyBuffering(work, problem, tree.wiring);
    if (isCongested) work.oblige("the input's estimated wires do not fit the tiles");
    work.report('timing the routes', 0.45);
    const mostBuffers = Math.ceil(values.bufferShare * Math.max(netlist.instanceCount, chip.nets.length));
    new TimingRounds(work, chip, {
      rounds: values.timingRounds,
      mostBuffers,
      form: DELAY_FORMS[values.delayForm],
    }).run();
    if (chip.router.overflow > 0)
      work.warn({
        code: 'OVERFLOW',
        message: `The routes exceed the tiles' capacities by ${chip.router.overflow} wires`,
      });
    return {
      plan: { blocks: [], congestion: congestion.toMap(), layerUse: layerUseOf(design) },
      details: congestionDetails(congestion),
    };
  },
});
