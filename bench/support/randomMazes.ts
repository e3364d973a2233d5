import type { Point } from '../../src/design/geometry.js';
import type { DesignJson } from '../../src/formats/json/designJsonSchema.js';
import { seededRandom } from '../../src/util/random.js';
import type { NetRecipe } from './randomNets.js';
import { seeds } from './statistics.js';

export interface MazeRecipe extends Pick<NetRecipe, 'sinks' | 'layers' | 'buffers' | 'driver' | 'load' | 'required'> {
  columns: number;
  rows: number;
  pitch: number;
  /** About the shares of the area that block buffers, and wires. */
  blocked: [number, number];
}

/** One net on a grid among rectangles. The driver is near the left, and the first sink near the right. */
export function randomMaze(seed: number, { columns, rows, pitch, blocked, ...recipe }: MazeRecipe): DesignJson {
  const random = seededRandom(seed);
  const whole = (below: number): number => Math.floor(random() * below);
  const within = ([low, high]: [number, number]): number => low + (high - low) * random();
  const nodes = new Map<string, Point>();
  while (nodes.size <= recipe.sinks) {
    const column =
      nodes.size === 0 ? whole(columns / 8) : nodes.size === 1 ? columns - 1 - whole(columns / 8) : whole(columns);
    const point = { x: pitch * column, y: pitch * whole(rows) };
    nodes.set(`${point.x} ${point.y}`, point);
  }
  const pins = [...nodes.values()].map((point, at) => ({
    name: `p${at}`,
    ...point,
    ...(at === 0
      ? { driver: { resistance: recipe.driver } }
      : { sink: { capacitance: within(recipe.load), requiredTime: within(recipe.required) } }),
  }));
  const blockages: NonNullable<DesignJson['blockages']> = [];
  for (const [at, blocks] of (['buffers', 'wires'] as const).entries()) {
    for (let area = 0, tries = 0; area < blocked[at] * columns * rows && tries < 1000; tries++) {
      const [width, height] = [1 + whole(columns / (3 + 3 * at)), 1 + whole(rows / (3 + 3 * at))];
      const [x0, y0] = [pitch * (whole(columns - width + 1) - 0.25), pitch * (whole(rows - height + 1) - 0.25)];
      const rect = { blocks, x0, y0, x1: x0 + pitch * (width - 0.5), y1: y0 + pitch * (height - 0.5) };
      // Walls keep a node's distance from each other and from the pins, so that every pin can be reached.
      const others =
        blocks === 'wires'
          ? [
              ...pins.map(({ x, y }) => ({ x0: x, y0: y, x1: x, y1: y })),
              ...blockages.filter((each) => each.blocks === blocks),
            ]
          : [];
      if (
        others.some(
          (other) =>
            other.x0 < rect.x1 + pitch && other.x1 > x0 - pitch && other.y0 < rect.y1 + pitch && other.y1 > y0 - pitch,
        )
      )
        continue;
      blockages.push(rect);
      area += width * height;
    }
  }
  return {
    format: 'slackline-design/1',
    name: 'maze',
    layers: recipe.layers,
    buffers: recipe.buffers,
    grid: { pitch, columns, rows },
    blockages,
    nets: [{ name: 'net', pins }],
  };
}

/** Hur, Jagannathan and Lillis's multigraph on 1 cm²: a random spanning tree, and as many edges again, each with some of three widths. */
export function randomMultigraph(seed: number, side: number): DesignJson {
  const random = seededRandom(seed);
  const pitch = 10_000 / side;
  const variations = seeds(60).map((step) => 0.9 + 0.2 * ((step * Math.SQRT2) % 1));
  const layers = [1, 1.5, 2].flatMap((width) =>
    variations.map((factor) => ({
      name: `${width}x${factor}`,
      resistancePerUm: (factor * 0.12) / width,
      capacitancePerUm: factor * 0.15 * width,
    })),
  );
  const nodes = Array.from({ length: side * side }, (_, at) => ({
    name: `v${at}`,
    x: pitch * (at % side),
    y: pitch * Math.floor(at / side),
  }));
  const links = nodes
    .flatMap((_, at) => [...(at % side > 0 ? [[at - 1, at]] : []), ...(at >= side ? [[at - side, at]] : [])])
    .map(([from, to]) => ({ from, to, order: random(), wires: 0 }));
  const leader = [...nodes.keys()];
  const leaderOf = (node: number): number => {
    while (leader[node] !== node) node = leader[node] = leader[leader[node]];
    return node;
  };
  for (const link of links.sort((a, b) => a.order - b.order))
    if (leaderOf(link.from) !== leaderOf(link.to)) [leader[leaderOf(link.from)], link.wires] = [leaderOf(link.to), 1];
  for (let added = 0; added < links.length; added++) links[Math.floor(random() * links.length)].wires++;
  const edges = links
    .filter(({ wires }) => wires > 0)
    .map(({ from, to, wires }) => ({
      from: `v${from}`,
      to: `v${to}`,
      layers: seeds(Math.min(3, wires)).map(
        (width) => layers[(width - 1) * variations.length + Math.floor(random() * variations.length)].name,
      ),
    }));
  const [start, across] = [Math.floor(side / 4) * (side + 1), Math.floor((random() * side) / 2)];
  const [source, sink] = [nodes[start], nodes[start + across + side * (Math.floor(side / 2) - across)]];
  const pins = [
    { ...source, driver: { resistance: 150 } },
    { ...sink, sink: { capacitance: 50, requiredTime: 0 } },
  ];
  return {
    format: 'slackline-design/1',
    name: 'multigraph',
    layers,
    buffers: [],
    graph: { nodes, edges },
    nets: [{ name: 'net', pins }],
  };
}
