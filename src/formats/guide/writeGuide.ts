import type { Design } from '../../design/design.js';
import { NONE, type NetId } from '../../design/netlist.js';
import { DefNames } from '../def/defNames.js';
import { emptyOutline, keptOutline } from '../def/keptText.js';
import { GuideGrid, type Tile } from './guideGrid.js';

/** Route guides as OpenROAD reads them: for each of these nets, boxes in database units along its route. */
export function* writeGuide(design: Design, nets: NetId[]): Generator<string> {
  const grid = new GuideGrid(design);
  const names = new DefNames(design, keptOutline(design.verbatim) ?? emptyOutline());
  for (const net of nets) {
    const name = names.net(design.netlist.netNames[net]).replace(/\s/g, '_');
    yield `${name}\n(\n${[...boxesOf(design, net, grid)].join('')})\n`;
  }
}

function boxesOf({ netlist, routes, wires }: Design, net: NetId, grid: GuideGrid): Set<string> {
  const { x, y, parent, layer, pin } = routes.get(net)!;
  const boxes = new Set<string>();
  const addBox = (from: Tile, to: Tile, level: number): unknown =>
    boxes.add(`${grid.boxAround(from, to).join(' ')} ${grid.layers[level].name.replace(/\s/g, '_')}\n`);
  /** By tile: the levels that a stack of vias must join there. */
  const stacks = new Map<string, { tile: Tile; levels: number[] }>();
  const reach = (tile: Tile, level: number): unknown =>
    stacks.get(tile.join())?.levels.push(level) ?? stacks.set(tile.join(), { tile, levels: [level] });
  // A wire that runs both across and up does so in that order.
  const addWire = (start: Tile, end: Tile, wire: number): void => {
    const corner: Tile = [end[0], start[1]];
    for (const [from, to, direction] of [
      [start, corner, 'horizontal'],
      [corner, end, 'vertical'],
    ] as const) {
      if (from.join() === to.join()) continue;
      const level = grid.levelOf(wires.layers[wire], direction);
      addBox(from, to, level);
      reach(from, level);
      reach(to, level);
    }
  };

  for (let node = 0; node < parent.length; node++) {
    const tile = grid.tileAt(x[node], y[node]);
    if (node > 0) addWire(grid.tileAt(x[parent[node]], y[parent[node]]), tile, layer[node]);
    if (pin[node] === NONE) continue;
    // A route on a coarse grid may end beside its pin.
    const [pinX, pinY] = [netlist.pinX(pin[node]), netlist.pinY(pin[node])];
    const pinTile = Number.isNaN(pinX) ? tile : grid.tileAt(pinX, pinY);
    addWire(tile, pinTile, layer[node > 0 ? node : parent.length - 1]);
    const metal = netlist.isPort(pin[node]) ? netlist.portOf(pin[node]) : netlist.cellPinOf(pin[node]);
    const level = Math.max(
      0,
      grid.layers.findIndex(({ name }) => name === metal.layer),
    );
    reach(pinTile, level);
    // No wire runs on the lowest layer, which the cells use.
    if (level === 0 && grid.layers.length > 1) reach(pinTile, 1);
  }
  for (const { tile, levels } of stacks.values()) {
    const [lowest, highest] = [levels.reduce((a, b) => Math.min(a, b)), levels.reduce((a, b) => Math.max(a, b))];
    for (let level = lowest; level <= highest; level++) addBox(tile, tile, level);
  }
  return boxes;
}
