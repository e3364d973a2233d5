import type { Design } from '../../src/design/design.js';
import { NONE } from '../../src/design/netlist.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import type { DesignJson, NetJson } from '../../src/formats/json/designJsonSchema.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { steinerTree } from '../../src/layout/estimateTree.js';
import { COMMON_PARAMETERS, type CommonValues } from '../../src/optimizers/commonParameters.js';
import { netProblem, type NetProblem } from '../../src/optimizers/net/netProblem.js';
import { segmentWires } from '../../src/optimizers/net/segmentWires.js';
import { SiteTree } from '../../src/optimizers/net/siteTree.js';
import { timeBuffering } from '../../src/optimizers/net/timeBuffering.js';
import { resolveParameters } from '../../src/optimizers/parameters.js';
import { RunControl } from '../../src/optimizers/runControl.js';
import { vanGinneken } from '../../src/optimizers/tree/maxSlack/vanGinneken.js';
import { Workspace } from '../../src/optimizers/workspace.js';
import { seededRandom } from '../../src/util/random.js';

export interface NetRecipe {
  sinks: number;
  /** µm: the side of the square that the pins lie in, and the most between two sites. */
  side: number;
  spacing: number;
  layers: DesignJson['layers'];
  buffers: DesignJson['buffers'];
  /** Ω, fF and ps; the last two are drawn from their range. */
  driver: number;
  load: [number, number];
  required: [number, number];
  /** The share of the pins that both drive and listen. */
  twoWay?: number;
}

/** A 0.18 µm wire, and buffers of the given widths in minimum inverters. */
export const WIRE_180: DesignJson['layers'][number] = {
  name: 'metal',
  resistancePerUm: 0.075,
  capacitancePerUm: 0.118,
};
export function buffers180(widths: number[]): DesignJson['buffers'] {
  return widths.map((width) => ({
    name: `X${width}`,
    inputCapacitance: 0.8 * width,
    outputResistance: 7000 / width,
    intrinsicDelay: 36,
    area: width,
  }));
}

/** One net on random pins, with a Steiner tree and sites along it. */
export function randomNet(seed: number, recipe: NetRecipe): DesignJson {
  const random = seededRandom(seed);
  const within = ([low, high]: [number, number]): number => low + (high - low) * random();
  const pins = Array.from({ length: recipe.sinks + 1 }, (_, at) => {
    const isTwoWay = random() < (recipe.twoWay ?? 0) || (at === 0 && (recipe.twoWay ?? 0) > 0);
    return {
      name: `p${at}`,
      x: Math.round(recipe.side * random()),
      y: Math.round(recipe.side * random()),
      driver: at === 0 || isTwoWay ? { resistance: recipe.driver } : undefined,
      sink:
        at > 0 || isTwoWay ? { capacitance: within(recipe.load), requiredTime: within(recipe.required) } : undefined,
    };
  });
  const [root, ...others] = pins.map(({ x, y }, pin) => ({ x, y, pin }));
  const { x, y, parent, pin, size } = steinerTree(root, others);
  const nameOf = (node: number): string => (pin[node] === NONE ? `s${node}` : `p${pin[node]}`);
  const tree: NonNullable<NetJson['tree']> = [{ name: 'p0' }];
  for (let node = 1; node < size; node++) {
    const [dx, dy] = [x[node] - x[parent[node]], y[node] - y[parent[node]]];
    const sites = Math.ceil((Math.abs(dx) + Math.abs(dy)) / recipe.spacing);
    let above = nameOf(parent[node]);
    for (let site = 0.5; site < sites; site++) {
      const name = `s${node}_${site}`;
      tree.push({
        name,
        parent: above,
        x: x[parent[node]] + (dx * site) / sites,
        y: y[parent[node]] + (dy * site) / sites,
        site: true,
      });
      above = name;
    }
    tree.push({ name: nameOf(node), parent: above, x: x[node], y: y[node] });
  }
  return {
    format: 'slackline-design/1',
    name: 'random',
    layers: recipe.layers,
    buffers: recipe.buffers,
    nets: [{ name: 'net', pins, tree }],
  };
}

export function designOf(json: DesignJson, options: ReadOptions = {}): Design {
  return readDesign([memoryFile('design.json', JSON.stringify(json))], options, () => {});
}

export function workspaceOf(design: Design): Workspace {
  return new Workspace(design, resolveParameters(COMMON_PARAMETERS, {}) as CommonValues, new RunControl(), () => {});
}

/** The first net as the methods see it, to call them without the timer around. */
export function firstNet(design: Design): { work: Workspace; problem: NetProblem; tree: SiteTree } {
  const work = workspaceOf(design);
  const [driver, ...sinks] = work.netlist.pinsOf(0);
  const problem = netProblem(work, driver, sinks, false);
  return { work, problem, tree: segmentWires(work, problem, null) };
}

/** The same net with one deadline for all sinks: a multiple of the least delay that repeaters reach. */
export function withDeadline(json: DesignJson, factor: number): DesignJson {
  const at = (requiredTime: number): DesignJson => ({
    ...json,
    nets: json.nets.map((net) => ({
      ...net,
      pins: net.pins.map((pin) => ({ ...pin, sink: pin.sink && { ...pin.sink, requiredTime } })),
    })),
  });
  const { problem, tree } = firstNet(designOf(at(0)));
  return at(-factor * timeBuffering(problem, vanGinneken(problem, tree)).slack);
}
