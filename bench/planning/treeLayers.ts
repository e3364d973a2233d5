import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import { optimize, type OptimizeResult } from '../../src/optimizers/optimize.js';
import { seededRandom } from '../../src/util/random.js';
import { printTable } from '../support/printTable.js';
import { designOf } from '../support/randomNets.js';
import { percent, seeds } from '../support/statistics.js';

const LAYERS = [
  { name: 'lower', resistancePerUm: 0.15, capacitancePerUm: 0.13 },
  { name: 'middle', resistancePerUm: 0.075, capacitancePerUm: 0.118 },
  { name: 'upper', resistancePerUm: 0.04, capacitancePerUm: 0.11 },
];
const BUFFER = { name: 'b', inputCapacitance: 23.4, outputResistance: 180, intrinsicDelay: 36.4, area: 1 };

/** Nets of four to six pins, as in the paper: each deadline is the sink's delay on the Steiner tree, perturbed. */
export function globalNets(seed: number, count: number): Design {
  const random = seededRandom(seed);
  const nets = seeds(count).map((net) => {
    const [side, x0, y0] = [2000 + 6000 * random(), 8000 * random(), 8000 * random()];
    const pins = Array.from({ length: 4 + Math.floor(3 * random()) }, (_, at) => ({
      name: `n${net}p${at}`,
      x: Math.round(x0 + side * random()),
      y: Math.round(y0 + side * random()),
      ...(at === 0 ? { driver: { resistance: 180 } } : { sink: { capacitance: 23.4, requiredTime: 0 } }),
    }));
    return { name: `n${net}`, pins };
  });
  const json = {
    format: 'slackline-design/1' as const,
    name: 'global',
    layers: [LAYERS[1], LAYERS[0], LAYERS[2]],
    buffers: [BUFFER],
    nets,
  };
  const delays = new Map(measure(designOf(json)).endpoints.map(({ name, slack }) => [name, -slack]));
  for (const pin of nets.flatMap(({ pins }) => pins))
    if ('sink' in pin) pin.sink.requiredTime = delays.get(pin.name)! * (0.7 + 0.5 * random());
  return designOf(json);
}

/** The usual flow, ours by default, and ours with the highest bar for a buffer that leaves it no worse in either slack. */
export function layerFlows(design: Design): Record<string, OptimizeResult> {
  const run = (parameters: Record<string, unknown>): OptimizeResult =>
    optimize(design, { algorithm: 'tree-layers', parameters });
  const [sequential, usual] = [run({ concurrent: false }), run({})];
  const bar = sequential.report.after;
  let [sparing, sparingGain] = [usual, null as number | null];
  for (let leastGain = 12; leastGain < 100; leastGain += 3) {
    const next = run({ leastGain });
    if (
      next.report.after.worstSlack! < bar.worstSlack! ||
      next.report.after.totalNegativeSlack! < bar.totalNegativeSlack!
    )
      break;
    [sparing, sparingGain] = [next, leastGain];
  }
  return {
    'one after another': sequential,
    '`tree-layers`': usual,
    'the same, at equal slack': sparing,
    'one after another, with that bar': run({ concurrent: false, leastGain: sparingGain }),
  };
}

function* rows(): Generator<string[]> {
  for (const seed of seeds(3)) {
    for (const [flow, { report, plan }] of Object.entries(layerFlows(globalNets(seed, 1000)))) {
      const { bufferCount, wireLength, worstSlack, totalNegativeSlack } = report.after;
      yield [
        String(seed),
        flow,
        String(bufferCount),
        (wireLength! / 1000).toFixed(0),
        worstSlack!.toFixed(1),
        totalNegativeSlack!.toFixed(0),
        plan!.layerUse.map(({ length }) => percent(length / wireLength!, 0)).join(', '),
      ];
    }
  }
}

export function printTreeLayers(): void {
  printTable(['Seed', 'Flow', 'Buffers', 'Wire (mm)', 'Worst slack (ps)', 'Total (ps)', 'Layer use'], rows());
}
