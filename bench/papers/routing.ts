import { manhattan } from '../../src/design/geometry.js';
import { NONE } from '../../src/design/netlist.js';
import type { DesignJson } from '../../src/formats/json/designJsonSchema.js';
import { addNode, copyNode, startBuffering } from '../../src/optimizers/net/buffering.js';
import { netProblem } from '../../src/optimizers/net/netProblem.js';
import { segmentWires } from '../../src/optimizers/net/segmentWires.js';
import { timeBuffering } from '../../src/optimizers/net/timeBuffering.js';
import { optimize, type OptimizeResult } from '../../src/optimizers/optimize.js';
import { resolveParameters } from '../../src/optimizers/parameters.js';
import { findOptimizer } from '../../src/optimizers/registry.js';
import { mazeRoute } from '../../src/optimizers/route/maze/mazeRoute.js';
import { capacitanceFrontier } from '../../src/optimizers/route/mazeTradeoff/capacitanceFrontier.js';
import { routedSteiner } from '../../src/optimizers/route/routedSteiner.js';
import { reachableGraph, type RouteJob } from '../../src/optimizers/route/routeMethod.js';
import { elmoreStages } from '../../src/optimizers/route/stageModel.js';
import { OutOfTime } from '../../src/optimizers/runControl.js';
import { vanGinneken } from '../../src/optimizers/tree/maxSlack/vanGinneken.js';
import { leastBy } from '../../src/util/leastBy.js';
import { seededRandom } from '../../src/util/random.js';
import { randomMaze, randomMultigraph } from '../support/randomMazes.js';
import { designOf, firstNet, randomNet, WIRE_180, workspaceOf } from '../support/randomNets.js';
import { openRoadCases, readCase } from '../support/realDesigns.js';
import { bestOf, geometricMean, meanOf, percent, seeds, timed, type PaperRow } from '../support/statistics.js';

const SIX_WIRES = [
  [44.9, 16.7],
  [25, 19],
  [14, 22],
  [7, 26],
  [3, 31],
  [1.4, 36.7],
].map(([ohms, load], at) => ({ name: `w${at}`, resistancePerUm: ohms / 100, capacitancePerUm: load / 100 }));
const SIX_BUFFERS = [
  [20, 200, 10],
  [22, 180, 22],
  [24.5, 162, 35],
  [27, 146, 48],
  [29.5, 131, 62],
  [32.2, 118.1, 75.9],
].map(([inputCapacitance, outputResistance, intrinsicDelay], at) => ({
  name: `b${at}`,
  inputCapacitance,
  outputResistance,
  intrinsicDelay,
  area: 1 + at,
}));
const RMP_BUFFER = { name: 'b', inputCapacitance: 23.4, outputResistance: 180, intrinsicDelay: 36.4, area: 1 };

const solved = (json: DesignJson, algorithm: string, parameters = {}): OptimizeResult =>
  optimize(designOf(json), { algorithm, parameters });

/** Seconds. */
const PATIENCE = 20;
/** What takes milliseconds counts with its best of this many times, so that compiling it is left out. */
const REPEATS = 10;

/** The seconds of one search without its shortcut, up to `PATIENCE`, over those with it. Both must find the same delay. */
function speedUp(json: DesignJson, search: (job: RouteJob, hasShortcut: boolean) => number): number {
  const { work, problem } = firstNet(designOf(json));
  const job = { work, problem, layers: [...problem.layers.keys()], spacing: Infinity, check: () => {} };
  const fast = bestOf(REPEATS, () => timed(() => search(job, true)));
  const deadline = performance.now() + 1000 * PATIENCE;
  const slow = timed(() => {
    const check = (): void => {
      if (performance.now() > deadline) throw new OutOfTime();
    };
    try {
      return search({ ...job, check }, false);
    } catch (error) {
      if (error instanceof OutOfTime) return null;
      throw error;
    }
  });
  if (slow.result !== null && Math.abs(fast.result - slow.result) > 1e-6)
    throw new Error('A shortcut changes the answer');
  // Both build the same graph first, which is no part of the search.
  const building = bestOf(REPEATS, () => timed(() => reachableGraph(job, problem, problem.sinks, 'none'))).seconds;
  return (slow.seconds - building) / (fast.seconds - building);
}

function mazeDelay(job: RouteJob, lookAhead: boolean, convexPruning: boolean): number {
  return -timeBuffering(job.problem, mazeRoute(job, elmoreStages(job.problem), { lookAhead, convexPruning }).buffering)
    .slack;
}

export function mazeRows(): PaperRow[] {
  const maze = (seed: number, columns: number, rows: number): DesignJson =>
    randomMaze(seed, {
      columns,
      rows,
      pitch: 100,
      blocked: [0.26, 0.053],
      sinks: 1,
      layers: SIX_WIRES,
      buffers: SIX_BUFFERS,
      driver: 140,
      load: [20, 20],
      required: [0, 0],
    });
  return [
    ...[false, true].map((isConvex): PaperRow => [
      'maze',
      `Speed-up by look-ahead, 22 × 17 with six buffers and six wires, ${isConvex ? 'with convex pruning' : "with the paper's pruning"}`,
      `${geometricMean(seeds(3).map((seed) => speedUp(maze(seed, 22, 17), (job, looksAhead) => mazeDelay(job, looksAhead, isConvex)))).toFixed(0)}×`,
      isConvex ? '' : '10 to 76×',
    ]),
    [
      'maze',
      '300 × 200 with the same library',
      seeds(3)
        .map((seed) => solved(maze(seed, 300, 200), 'maze', { timeLimit: PATIENCE }).report)
        .map(({ seconds, stopReason }) =>
          stopReason === 'timeLimit' ? `over ${PATIENCE} s` : `${seconds.toFixed(1)} s`,
        )
        .join(', '),
      'out of memory',
    ],
  ];
}

export function mazeTradeoffRows(): PaperRow[] {
  return [
    [
      'maze-tradeoff',
      'Speed-up by the bounds, 100 × 100',
      `${geometricMean(seeds(3).map((seed) => speedUp(randomMultigraph(seed, 100), (job, usesBounds) => capacitanceFrontier(job, Infinity, usesBounds).at(-1)!.delay))).toFixed(0)}×`,
      'up to 300×',
    ],
  ];
}

/** The delay of the routed Steiner tree, buffered afterwards. */
function routeThenBuffer(json: DesignJson): number {
  const { work, problem } = firstNet(designOf(json));
  const tree = routedSteiner({ work, problem, layers: [0], spacing: json.grid!.pitch, check: () => {} });
  return -timeBuffering(problem, vanGinneken(problem, tree)).slack;
}

export function treeRoutingRows(): PaperRow[] {
  const gains = (algorithm: string, sinks: number, side: number): number[] =>
    seeds(8).map((seed) => {
      const json = randomMaze(seed, {
        columns: side,
        rows: side,
        pitch: 15_000 / side,
        blocked: [0.5, 0.1],
        sinks,
        layers: [WIRE_180],
        buffers: [RMP_BUFFER],
        driver: 180,
        load: [23.4, 23.4],
        required: [0, 0],
      });
      return 1 + solved(json, algorithm).report.after.worstSlack! / routeThenBuffer(json);
    });
  const shown = (shares: number[]): string => `${percent(meanOf(shares))} (${percent(Math.max(...shares))})`;
  const atSites = seeds(10).map((seed) => {
    const random = seededRandom(seed);
    const json = randomNet(seed, {
      sinks: 4,
      side: 17_000,
      spacing: 300,
      layers: [WIRE_180],
      buffers: [RMP_BUFFER],
      driver: 180,
      load: [23.4, 23.4],
      required: [0, 0],
    });
    const sites = seeds(20).map(() => ({ x: Math.round(17_000 * random()), y: Math.round(17_000 * random()) }));
    // The baseline buffers the Steiner tree freely, and moves each buffer to the nearest free site.
    const { problem, tree } = firstNet(designOf(json));
    const ideal = vanGinneken(problem, tree);
    const free = new Set(sites);
    const moved = startBuffering(problem, 0);
    const nodeOf = [0];
    for (let node = 1; node < tree.size; node++) {
      const [parent, point, repeater] = [nodeOf[tree.parent[node]], tree.pointOf(node), ideal.repeater[node]];
      const site = repeater !== NONE && free.size > 0 ? leastBy(free, (each) => manhattan(each, point)) : null;
      if (site && manhattan(site, point) < 2500 && free.delete(site))
        nodeOf[node] = addNode(moved, parent, site, { repeater });
      else nodeOf[node] = tree.isSite[node] ? parent : copyNode(moved, parent, ideal, node);
    }
    const rounded = -timeBuffering(problem, moved).slack;
    return (
      1 +
      solved({ ...json, sites, nets: [{ ...json.nets[0], tree: undefined }] }, 'tree-fixed-sites').report.after
        .worstSlack! /
        rounded
    );
  });
  return [
    [
      'tree-lookahead',
      'Less delay than routing and then buffering: mean (most)',
      shown(gains('tree-lookahead', 5, 100)),
      'up to 30%',
    ],
    ['tree-blockages', 'The same', shown(gains('tree-blockages', 4, 30)), '7.9% of the longest path'],
    [
      'tree-fixed-sites',
      'Less delay than moving free buffers to the nearest sites: mean (most)',
      shown(atSites),
      'up to 46%',
    ],
  ];
}

/** The nets of ariane136 whose Steiner tree runs furthest over macros. */
export function macroRows(): PaperRow[] {
  const work = workspaceOf(readCase(openRoadCases(['ariane136_asap7'])[0]));
  const { netlist, timer } = work;
  const candidates = [...netlist.netNames.keys()].filter(
    (net) =>
      work.isChosen(net) &&
      netlist.pinsOf(net).length <= 6 &&
      timer.wireLength(net) > 60 &&
      timer.pinSlack(timer.graph.driversOf(net)[0]) < Infinity,
  );
  const jobs = candidates.map((net) => {
    const [driver] = timer.graph.driversOf(net);
    const problem = netProblem(
      work,
      driver,
      netlist.pinsOf(net).filter((pin) => pin !== driver),
      false,
    );
    const tree = segmentWires(work, problem, null);
    const isOverMacro = (node: number): boolean => work.sites.obstacles.ofBuffers.touches(tree.x[node], tree.y[node]);
    return { net, driver, over: tree.length.reduce((sum, length, node) => sum + (isOverMacro(node) ? length : 0), 0) };
  });
  const chosen = jobs.sort((a, b) => b.over - a.over).slice(0, 40);
  work.focus = new Set(chosen.map(({ net }) => net));
  const slacksWith = (algorithm: string): number[] => {
    let slacks: number[] = [];
    work.editor.trial(() => {
      const optimizer = findOptimizer(algorithm);
      optimizer.run(work, resolveParameters(optimizer.parameters, { slackThreshold: 1e9, passes: 1 }));
      slacks = chosen.map(({ driver }) => timer.pinSlack(driver));
      return false;
    });
    return slacks;
  };
  const baseline = slacksWith('max-slack');

  return ['tree-lookahead', 'tree-fixed-sites', 'tree-blockages'].map((method) => {
    const more = slacksWith(method).map((slack, at) => slack - baseline[at]);
    return [
      method,
      "Slack above `max-slack`'s on the 40 nets of ariane136 that cross macros most: mean (nets that gain)",
      `${meanOf(more).toFixed(1)} ps (${more.filter((each) => each > 0).length})`,
      '',
    ];
  });
}
