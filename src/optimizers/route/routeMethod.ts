import { InputError, type Warning } from '../../design/diagnostics.js';
import type { Point } from '../../design/geometry.js';
import type { PinId } from '../../design/netlist.js';
import { buildGraph, type GraphRecipe, type NetGraph } from '../../layout/buildGraph.js';
import { RoutingGraph } from '../../layout/routingGraph.js';
import { addNode, type Buffering } from '../net/buffering.js';
import type { NetAnswer, NetMethod } from '../net/improveNet.js';
import type { NetProblem } from '../net/netProblem.js';
import { bestStageLength } from '../net/segmentWires.js';
import { SWEEP_PARAMETERS, sweepNets } from '../net/sweepNets.js';
import type { Outcome } from '../optimizer.js';
import type { ParameterSet, Values } from '../parameters.js';
import { layerChoices, SIZING_PARAMETERS, TREE_PARAMETERS } from '../tree/treeParameters.js';
import { Workspace } from '../workspace.js';

export const ROUTE_PARAMETERS = {
  sizeWires: SIZING_PARAMETERS.sizeWires,
  siteSpacing: {
    ...TREE_PARAMETERS.siteSpacing,
    description:
      'The distance between sites where the design has no grid. By default a quarter of the best distance between repeaters.',
  },
  ...SWEEP_PARAMETERS,
} as const satisfies ParameterSet;

/** Half as many as on a fixed tree, since a graph's size grows with their square. */
const SITES_PER_STAGE = 4;
const SKIPPED: Warning = { code: 'NET_SKIPPED', message: 'These nets have more than two pins, and are left alone' };

/** One net, with what routing it needs. */
export interface RouteJob {
  work: Workspace;
  problem: NetProblem;
  layers: number[];
  spacing: number;
  check: () => void;
}

/** Sweeps a routing method over the nets. `solve` gives null for a net that is not of its kind. */
export function sweepRoutes(
  work: Workspace,
  values: Values<typeof ROUTE_PARAMETERS>,
  solve: (job: RouteJob) => NetAnswer | null,
  { insists = false, onTaken }: { insists?: boolean; onTaken?: NetMethod['onTaken'] } = {},
): Outcome {
  const { grid, graph, blockages } = work.design.floorplan;
  return sweepNets(work, values, {
    targetSlack: null,
    sizesDriver: false,
    // An estimate knows no grid and no wire blockage, so it may be faster than any real route.
    insists: insists || grid !== null || graph !== undefined || blockages.some(({ blocks }) => blocks === 'wires'),
    onTaken,
    solve(problem) {
      if (Number.isNaN(work.netlist.pinX(problem.driverPin)))
        throw new InputError('NOT_PLACED', `Routing needs a placed design, and ${problem.name} is not placed`);
      const layers = layerChoices(work, problem, values.sizeWires) ?? [problem.defaultLayer];
      const spacing = values.siteSpacing ?? bestStageLength(problem) / SITES_PER_STAGE;
      return solve({ work, problem, layers, spacing, check: work.control.check }) ?? { proposals: [], caveat: SKIPPED };
    },
  });
}

/** The graph over the driver and these ends, with the way to each from the driver. `more` points get vertices too. */
export function reachableGraph(
  { work, problem, layers, spacing }: RouteJob,
  source: Point,
  ends: (Point & { pin: PinId })[],
  cuts: GraphRecipe['cuts'],
  more: Point[] = [],
): NetGraph & { distance: Float64Array; previous: Int32Array } {
  const points = [source, ...ends, ...more];
  const recipe = { points, pinCount: ends.length + 1, layers, homes: problem.homes, spacing, cuts };
  const built = buildGraph(work.sites, recipe);
  const { distance, previous } = built.graph.distancesFrom(built.vertices[0]);
  const lost = ends.find((_, at) => distance[built.vertices[at + 1]] === Infinity);
  if (lost)
    throw new InputError(
      'UNREACHABLE_PIN',
      `No wire can reach ${work.netlist.pinName(lost.pin)} from ${work.netlist.pinName(problem.driverPin)}`,
    );
  return { ...built, distance, previous };
}

/** Every layer that some edge offers. */
export function layersOf({ edges }: RoutingGraph): number[] {
  const lists = new Set<readonly number[]>();
  for (const ofVertex of edges) for (const { layers } of ofVertex) lists.add(layers);
  return [...new Set([...lists].flat())];
}

/** Hangs a path of a graph on a node, on `layer` where its edges offer that. Gives the last node. */
export function extendAlong(
  buffering: Buffering,
  node: number,
  graph: RoutingGraph,
  path: number[],
  layer: number,
): number {
  for (let at = 1; at < path.length; at++) {
    const { to, layers } = graph.edges[path[at - 1]].find((edge) => edge.to === path[at])!;
    const facts = { layer: layers.includes(layer) ? layer : layers[0], isSite: graph.isSite[to] };
    node = addNode(buffering, node, graph.pointOf(to), facts);
  }
  return node;
}
