import { InputError } from '../../../design/diagnostics.js';
import { areaOf, centreOf, manhattan } from '../../../design/geometry.js';
import { fastestOnWire } from '../../../design/repeatedWire.js';
import { signalWire } from '../../../design/wires.js';
import { chipArea, TileGrid } from '../../../layout/tileGrid.js';
import { declareOptimizer, detail } from '../../optimizer.js';
import { Congestion } from '../congestion.js';
import { assignRepeaters } from './assignRepeaters.js';
import { buildChains } from './buildChains.js';
import { candidateBlocks } from './candidateBlocks.js';
import { connectionsOf } from './connections.js';
import { layOutBlocks } from './layOutBlocks.js';

/** Candidate blocks along one side of a routing tile. Chosen by trial. */
const BLOCKS_PER_TILE = 4;
/** µm: the square of a repeater that has no size. */
const LEAST_SLOT = 0.1;
/** Two repeaters' squares and their clearance fit along a candidate block. */
const LEAST_SLOTS_PER_SIDE = 2.5;

export const blockPlan = declareOptimizer({
  name: 'block-plan',
  summary: 'Gathers the repeaters of long wires into blocks in the channels of a floorplan, away from congestion.',
  paper: 'Sarkar and Koh, "Routability-driven repeater block planning for interconnect-centric floorplanning", 2001',
  whenToUse: 'On a floorplan, to learn where repeaters must go and what room they need.',
  parameters: {
    congestionWeight: {
      type: 'number',
      default: 0.5,
      min: 0,
      max: 1,
      description: '1 seeks the least congestion, and 0 the fewest blocks.',
    },
    blockCapacity: { type: 'integer', default: 16, min: 1, description: 'The most repeaters in one block.' },
    tiles: { type: 'integer', default: 20, min: 2, max: 100, description: "Routing tiles along the chip's side." },
  },
  run(work, { congestionWeight, blockCapacity, tiles }) {
    const { design, netlist } = work;
    const area = chipArea(design);
    const buffers = work.repeaters.models.filter(({ inverting }) => !inverting);
    if (buffers.length === 0) throw new InputError('NO_BUFFERS', 'block-plan needs a buffer that it may use');
    const repeater = fastestOnWire(buffers, signalWire(design.wires));
    const { width, height } = netlist.library.cells[repeater.cell];
    const grid = new TileGrid(
      area,
      Math.max(Math.sqrt(areaOf(area)), manhattan(centreOf(area), { x: area.x0, y: area.y0 })) / tiles,
    );
    const slot = Math.max(width, height, Math.sqrt(repeater.area), LEAST_SLOT);
    const pitch = Math.max(grid.tileWidth / BLOCKS_PER_TILE, LEAST_SLOTS_PER_SIDE * slot);

    const connections = connectionsOf(work, grid, repeater);
    const candidates = candidateBlocks(work, grid, { slot, pitch, capacity: blockCapacity });
    const congestion = new Congestion(grid);
    work.report('assigning repeaters', 0.1);
    const { check } = work.control;
    assignRepeaters(connections, candidates, congestion, { repeater, pitch, congestionWeight, check });
    work.report('widening channels', 0.8);
    const layout = layOutBlocks(design, area, candidates, slot);
    const built = buildChains(work, connections, layout, repeater);

    const long = connections.filter(({ target }) => target !== null);
    const blocks = [...built].map(([block, repeaters]) => {
      const { rect, slots } = layout.blocks.get(block)!;
      return { ...rect, repeaters, capacity: Math.min(blockCapacity, slots.length) };
    });
    return {
      plan: { blocks, congestion: congestion.toMap(), layerUse: [] },
      details: [
        detail('longWires', long.length, null, 'Two-pin wires above the critical length, with a target'),
        detail(
          'unplannedWires',
          long.filter((each) => !each.blocks).length,
          null,
          'Those whose regions hold no block with room',
        ),
        detail('repeaterBlocks', blocks.length, null, 'Blocks that hold a repeater'),
        detail('peakCongestion', congestion.peak(), null, 'The most wires expected through a tile in one direction'),
        detail(
          'areaAdded',
          100 * (areaOf(layout.die) / areaOf(area) - 1) || 0,
          '%',
          'What the wider channels add to the die',
        ),
      ],
    };
  },
});
