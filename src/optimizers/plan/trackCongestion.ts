import type { Design } from '../../design/design.js';
import { areaOf } from '../../design/geometry.js';
import type { Plan } from '../../design/plan.js';
import { RectSet } from '../../design/rectSet.js';
import { footprint, takesRoom } from '../../layout/footprint.js';
import { chipArea, TileGrid } from '../../layout/tileGrid.js';
import { detail, type Detail } from '../optimizer.js';
import type { ParameterSet, Values } from '../parameters.js';
import { ACROSS, Congestion, UP } from './congestion.js';

export const TRACK_PARAMETERS = {
  tileSize: {
    type: 'number',
    default: null,
    unit: 'µm',
    min: 0.1,
    description: "A tile's side. By default five rows, or a thirtieth of the chip; at most 250 tiles go along a side.",
  },
  trackShare: {
    type: 'number',
    default: 0.5,
    min: 0.01,
    max: 1,
    description: 'The share of the tracks that power, pins and vias leave to these wires.',
  },
} as const satisfies ParameterSet;

// All chosen by trial.
const MOST_TILES = 250;
const ROWS_PER_TILE = 5;
const ASSUMED_ROWS = 150;
/** For each way, where no LEF gives pitches. */
const ASSUMED_TRACKS = 40;
/** A macro keeps this share of the layers for itself. */
const MACRO_SHARE = 0.5;

/** The layers for wires between cells: the lowest of a LEF holds the cells' own. */
export function signalLayers({ wires, floorplan }: Design): number[] {
  const all = [...wires.layers.keys()];
  const inLef = all.filter((layer) => wires.layers[layer].pitch !== null);
  return inLef.length === 0 ? all : inLef.slice(floorplan.rows.length > 0 && inLef.length > 2 ? 1 : 0);
}

/** Empty tiles whose capacities are the LEF's tracks, less what blockages and macros cover. */
export function trackCongestion(design: Design, { tileSize, trackShare }: Values<typeof TRACK_PARAMETERS>): Congestion {
  const { netlist, floorplan, wires } = design;
  const area = chipArea(design);
  const longest = Math.max(area.x1 - area.x0, area.y1 - area.y0);
  const usual = ROWS_PER_TILE * (floorplan.rows.at(0)?.height ?? longest / ASSUMED_ROWS);
  const grid = new TileGrid(area, Math.max(longest / MOST_TILES, tileSize ?? usual));
  const congestion = new Congestion(grid);
  const macros = [...netlist.instanceNames.keys()]
    .filter((instance) => takesRoom(netlist, instance) && netlist.cellOf(instance).placement === 'block')
    .map((instance) => ({ ...footprint(netlist, instance), blocks: 'macro', layer: undefined }));
  const obstacles = new RectSet([...floorplan.blockages.filter(({ blocks }) => blocks !== 'buffers'), ...macros]);
  for (const [way, direction, side] of [
    [ACROSS, 'horizontal', grid.tileHeight],
    [UP, 'vertical', grid.tileWidth],
  ] as const) {
    const layers = signalLayers(design)
      .map((layer) => wires.layers[layer])
      .filter((layer) => layer.direction === direction && layer.pitch);
    const tracks = new Map(layers.map(({ name, pitch }) => [name, side / pitch!]));
    const all = [...tracks.values()].reduce((sum, count) => sum + count, 0) || ASSUMED_TRACKS;
    for (let tile = 0; tile < grid.size; tile++) {
      const { x0, y0, x1, y1 } = grid.rectOf(tile);
      const lost = obstacles.touching(x0, y0, x1, y1).reduce((sum, obstacle) => {
        const covered = areaOf({
          x0: Math.max(x0, obstacle.x0),
          y0: Math.max(y0, obstacle.y0),
          x1: Math.min(x1, obstacle.x1),
          y1: Math.min(y1, obstacle.y1),
        });
        const ofAllLayers = obstacle.blocks === 'macro' ? MACRO_SHARE * all : all;
        const blocked = obstacle.blocks === 'layer' ? (tracks.get(obstacle.layer!) ?? 0) : ofAllLayers;
        return sum + (blocked * covered) / (grid.tileWidth * grid.tileHeight);
      }, 0);
      congestion.capacity[2 * tile + way] = Math.max(0, Math.floor(trackShare * (all - lost) + 1e-9));
    }
  }
  return congestion;
}

export function layerUseOf({ routes, wires }: Design): Plan['layerUse'] {
  const use = wires.layers.map(({ name }) => ({ layer: name, length: 0 }));
  for (const { x, y, parent, layer } of routes.values())
    for (let node = 1; node < parent.length; node++)
      use[layer[node]].length += Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
  return use.filter(({ length }) => length > 0);
}

export function congestionDetails(congestion: Congestion): Detail[] {
  return [
    detail('overflow', congestion.overflow(), null, 'Wires above capacity, summed over the tiles'),
    detail('peakCongestion', congestion.peak(), null, 'Demand over capacity in the fullest tile'),
  ];
}
