import type { Rect } from '../../design/geometry.js';
import { Netlist, PlacementStatus, type PinId } from '../../design/netlist.js';
import type { Random } from '../../util/random.js';

const ROUNDS = 60;
/** Larger nets, such as a clock's, say nothing of who should be near whom. */
const LARGEST_NET = 100;

/**
 * Places all cells on a square lattice, and the ports on its left and right edges; returns the die. Each round pulls
 * every cell to the centres of its nets, and then spreads them evenly again without changing their order.
 */
export function placeGates(netlist: Netlist, pitch: number, random: Random): Rect {
  const { instanceCount: cells, ports } = netlist;
  const side = Math.ceil(Math.sqrt(cells));
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: cells + ports.length }, () => side * random()));
  const itemOf = (pin: PinId): number => (netlist.isPort(pin) ? cells + ~netlist.pinOwner[pin] : netlist.pinOwner[pin]);
  const nets = netlist.netNames
    .map((_, net) => netlist.pinsOf(net).map(itemOf))
    .filter(({ length }) => length > 1 && length <= LARGEST_NET);
  const order = Array.from({ length: cells }, (_, cell) => cell);
  const edges = (['input', 'output'] as const).map((direction) =>
    [...ports.keys()].filter((at) => ports[at].direction === direction).map((at) => cells + at),
  );

  for (let round = 0; round < ROUNDS; round++) {
    const steps = Math.ceil(20 * (1 - round / ROUNDS) ** 2);
    for (const coordinate of [x, y]) for (let step = 0; step < steps; step++) pull(coordinate, nets);
    order.sort((a, b) => x[a] - x[b] || a - b);
    for (let column = 0; column * side < cells; column++) {
      const members = order.slice(column * side, (column + 1) * side).sort((a, b) => y[a] - y[b] || a - b);
      members.forEach((cell, row) => ([x[cell], y[cell]] = [column + 0.5, ((row + 0.5) * side) / members.length]));
    }
    edges.forEach((members, edge) => {
      members
        .sort((a, b) => y[a] - y[b] || a - b)
        .forEach((port, at) => ([x[port], y[port]] = [edge * side, ((at + 0.5) * side) / members.length]));
    });
  }

  const toMicrons = (position: number): number => Math.round(position * pitch * 1000) / 1000;
  for (let cell = 0; cell < cells; cell++)
    netlist.place(cell, toMicrons(x[cell]), toMicrons(y[cell]), 0, PlacementStatus.placed);
  ports.forEach((port, at) => Object.assign(port, { x: toMicrons(x[cells + at]), y: toMicrons(y[cells + at]) }));
  return { x0: 0, y0: 0, x1: toMicrons(side), y1: toMicrons(side) };
}

function pull(position: Float64Array, nets: number[][]): void {
  const sums = position.map((own) => own / 4);
  const weights = new Float64Array(position.length).fill(1 / 4);
  for (const items of nets) {
    let centre = 0;
    for (const item of items) centre += position[item] / items.length;
    for (const item of items) {
      sums[item] += (2 * centre) / items.length;
      weights[item] += 2 / items.length;
    }
  }
  for (let item = 0; item < position.length; item++) position[item] = sums[item] / weights[item];
}
