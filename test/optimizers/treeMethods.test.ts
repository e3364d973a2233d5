import { describe, expect, it } from 'vitest';
import { METAL_STACK } from '../../bench/papers/layerAssign.js';
import { wiresAgainstOpenRoad } from '../../bench/papers/maxSlack.js';
import { slewSpecErrors } from '../../bench/papers/slewSpec.js';
import { buffers180, designOf, firstNet, randomNet, WIRE_180, withDeadline } from '../../bench/support/randomNets.js';
import { meanOf, seeds } from '../../bench/support/statistics.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { unbuffered, type Buffering } from '../../src/optimizers/net/buffering.js';
import { timeBuffering } from '../../src/optimizers/net/timeBuffering.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { editsOfPoint } from '../../src/optimizers/tradeOffCurve.js';
import { costOf, costsOf } from '../../src/optimizers/tree/costs.js';
import { UPDATES } from '../../src/optimizers/tree/dual/multiplierUpdates.js';
import { RelaxedNet } from '../../src/optimizers/tree/hull/relaxedNet.js';
import { varianceOf } from '../../src/optimizers/tree/maxYield/canonical.js';
import { statisticalSearch } from '../../src/optimizers/tree/maxYield/statisticalSearch.js';
import { sampleSlacks, variationOf } from '../../src/optimizers/tree/maxYield/variation.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';
import { manySeeds } from '../support/quick.js';
import { example } from '../support/server.js';
import { exhaustiveFrontier } from './exhaustiveTree.js';

/** Small enough to search whole. */
function smallNet(seed: number, { mostSites = 5, twoWay = 0, layers = 1, sinks = 1 + (seed % 4) } = {}) {
  const random = seededRandom(seed + 1000);
  const gate = () => ({
    inputCapacitance: 2 + 30 * random(),
    outputResistance: 100 + 900 * random(),
    intrinsicDelay: 40 * random(),
  });
  const buffers = [0, 1, 2].slice(0, twoWay ? 2 : 3).map((at) => ({
    name: `B${at}`,
    ...gate(),
    area: Math.round(10 + 40 * random()) / 10,
    inverting: !twoWay && random() < 0.4,
    reverse: twoWay && at === 0 && seed % 2 === 0 ? gate() : undefined,
  }));
  const json = randomNet(seed, {
    sinks,
    side: 6000,
    spacing: 1500,
    layers: METAL_STACK.slice(-layers),
    buffers,
    driver: 200 + 1500 * random(),
    load: [2, 150],
    required: [300, 2500],
    twoWay,
  });
  const sites = json.nets[0].tree!.filter(({ site }) => site);
  while (sites.length > mostSites) sites.splice(Math.floor(random() * sites.length), 1)[0].site = false;
  return json;
}

const run = (json, algorithm: string, parameters = {}) => optimize(designOf(json), { algorithm, parameters });
const detail = ({ details }, name: string) => details.find((each) => each.name === name)?.value;

function expectFrontier(json, algorithm: string) {
  const expected = exhaustiveFrontier(json);
  const { curve, report } = run(json, algorithm);
  expect(curve!.points.map(({ values }) => values)).toEqual(
    expected.map((point) => point.map((value) => expect.closeTo(value, 5))),
  );
  const [area, slack] = expected.find((point) => point[1] >= 0) ?? expected.at(-1)!;
  expect(report.after).toMatchObject({ bufferArea: expect.closeTo(area, 5), worstSlack: expect.closeTo(slack, 5) });
}

describe('equal to exhaustive search', () => {
  it('max-slack, with buffers and inverters', () => {
    for (const seed of manySeeds(200)) {
      const json = smallNet(seed);
      expect(run(json, 'max-slack').report.after.worstSlack, `seed ${seed}`).toBeCloseTo(
        exhaustiveFrontier(json).at(-1)![1],
        5,
      );
    }
  });

  it('max-slack, with wire sizes', () => {
    for (const seed of manySeeds(30)) {
      const json = smallNet(seed, { mostSites: 2, layers: 2, sinks: 1 });
      expect(run(json, 'max-slack').report.after.worstSlack, `seed ${seed}`).toBeCloseTo(
        exhaustiveFrontier(json, true).at(-1)![1],
        5,
      );
    }
  });

  it("min-cost's whole frontier", () => manySeeds(200).forEach((seed) => expectFrontier(smallNet(seed), 'min-cost')));

  it("multi-source's whole frontier, with asymmetric repeaters too", () =>
    manySeeds(200).forEach((seed) => expectFrontier(smallNet(seed, { twoWay: 0.7 }), 'multi-source')));

  it('the linear-time diameter', () => {
    for (const seed of manySeeds(50)) {
      const result = run(smallNet(seed, { twoWay: 0.7, mostSites: 8, sinks: 6 }), 'multi-source');
      expect(-detail(result, 'diameter')).toBeCloseTo(result.report.after.worstSlack!, 6);
    }
  });

  it('the Lagrangian step on its hull', () => {
    for (const seed of manySeeds(100)) {
      const { work, problem, tree } = firstNet(designOf(smallNet(seed)));
      const costs = costsOf(work, problem, 'area');
      const random = seededRandom(seed);
      const weights = Float64Array.from(problem.sinks, () => 0.05 * random());
      let all = [unbuffered(tree)];
      for (const node of tree.isSite.keys())
        if (tree.isSite[node])
          all = all.flatMap((each) =>
            [-1, 0, 1, 2].map((choice) => ({ ...each, repeater: each.repeater.with(node, choice) })),
          );
      const flips = (each: Buffering, node: number): number =>
        node < 0 ? 0 : flips(each, tree.parent[node]) + Number(problem.repeaters[each.repeater[node]]?.inverting ?? 0);
      const values = all
        .filter((each) => tree.sink.every((sink, node) => sink < 0 || flips(each, node) % 2 === 0))
        .map((each) =>
          timeBuffering(problem, each).arrivals.reduce(
            (sum, time, sink) => sum + time * weights[sink],
            costOf(costs, each),
          ),
        );
      expect(new RelaxedNet(problem, tree, costs, null).solve(weights).value).toBeCloseTo(Math.min(...values), 6);
    }
  });
});

it.each([
  ['tree', 'max-slack', 313.378, 31.21, undefined],
  ['tree', 'min-cost', 31.853, 12.3, 17],
  ['bus', 'multi-source', 20.835, 2.96, 9],
])('gives the known answer for %s.json with %s', (name, algorithm, slack, area, points) => {
  const { report, curve } = optimize(
    readDesign([example(name)], {}, () => {}),
    { algorithm },
  );
  expect(report.after).toMatchObject({ worstSlack: expect.closeTo(slack, 3), bufferArea: expect.closeTo(area, 6) });
  expect(curve?.points.length).toBe(points);
});

it('turns any point of a curve into a solution with its figures', () => {
  const design = readDesign([example('tree')], {}, () => {});
  const { curve } = optimize(design, { algorithm: 'min-cost' });
  curve!.points.forEach(({ values: [area, slack] }, at) =>
    expect(evaluate(design, editsOfPoint(design, curve!, at)).metrics).toMatchObject({
      bufferArea: expect.closeTo(area),
      worstSlack: expect.closeTo(slack),
    }),
  );
});

const mediumNet = (seed: number, factor: number, more = {}) =>
  withDeadline(
    randomNet(seed, {
      sinks: 2 + (seed % 5),
      side: 10_000,
      spacing: 700,
      layers: [WIRE_180],
      buffers: buffers180([10, 20, 30, 45, 60, 80]),
      driver: 200,
      load: [20, 80],
      required: [0, 0],
      ...more,
    }),
    factor,
  );

it.each([...UPDATES])('min-power with %s updates meets a reachable target, and its bound holds', (update) => {
  for (const seed of manySeeds(12)) {
    const json = mediumNet(seed, 1 + (seed % 4) / 10 + 1e-9);
    const result = run(json, 'min-power', { update });
    const least = run(json, 'min-cost').report.after.bufferArea;
    expect(result.report.after.worstSlack).toBeGreaterThan(-1e-6);
    expect(detail(result, 'lowerBound')).toBeLessThanOrEqual(least + 1e-6);
    expect(result.report.after.bufferArea).toBeLessThanOrEqual(1.35 * least);
  }
});

it('power-surface meets its target near the exact optimum', () => {
  const ratios = seeds(15).map((seed) => {
    const [ours, exact] = ['power-surface', 'min-cost'].map(
      (algorithm) => run(mediumNet(seed, 1.1), algorithm).report.after,
    );
    expect(ours.worstSlack).toBeGreaterThan(-1e-6);
    return ours.bufferArea / exact.bufferArea;
  });
  expect(meanOf(ratios)).toBeLessThan(1.1);
});

it('layer-assign meets a target that only thicker layers reach', () => {
  for (const seed of seeds(5)) {
    const result = run(mediumNet(seed, 0.8, { layers: METAL_STACK }), 'layer-assign');
    expect(result.report.after.worstSlack).toBeGreaterThan(-1e-6);
    expect(detail(result, 'cost')).toBeLessThan(1.2 * detail(result, 'lowerBound'));
  }
});

it("multi-source sizes a bus's drivers with cells on its pins", () => {
  const json = smallNet(3, { twoWay: 1, sinks: 3 });
  const { before, after, buffers } = run(json, 'multi-source', {
    sizeDrivers: true,
    repeatWires: false,
    targetSlack: 1e5,
  }).report;
  expect(after.worstSlack).toBeGreaterThan(before.worstSlack!);
  for (const { x, y } of buffers) expect(json.nets[0].pins).toContainEqual(expect.objectContaining({ x, y }));
});

describe('slew-spec', () => {
  it('needs more repeaters for a tighter limit, and keeps it', () => {
    const counts = [900, 400, 200].map((maxSlew) => {
      const design = designOf({ ...mediumNet(3, 3), maxSlew }, { wireModel: 'moments', loadModel: 'effective' });
      const { after } = optimize(design, { algorithm: 'slew-spec' }).report;
      expect(after.slewViolations).toBe(0);
      return after.bufferCount;
    });
    expect(counts[2]).toBeGreaterThan(counts[0]);
  });

  it('warns of a limit that nothing keeps', () => {
    expect(run({ ...mediumNet(3, 3), maxSlew: 5 }, 'slew-spec').report.warnings.map(({ code }) => code)).toContain(
      'SLEW_LIMIT_UNREACHABLE',
    );
  });

  describeWith(['ngspice'], 'against ngspice', () => {
    it('is within 5% in delay and transition', () => {
      for (const { delay, slew } of [2, 3, 4].flatMap(slewSpecErrors))
        expect(Math.max(Math.abs(delay), Math.abs(slew))).toBeLessThan(0.05);
    });
  });
});

describe('max-yield', () => {
  it('predicts the mean and deviation that Monte Carlo finds', () => {
    const { problem, tree } = firstNet(designOf(mediumNet(4, 1)));
    const variation = variationOf(tree, { sigma: 0.1, independentShare: 0.2, correlation: 'spatial' }, seededRandom(1));
    const { slack, buffering } = statisticalSearch(problem, tree, variation, [], 0.9, () => {})[0];
    const samples = [...sampleSlacks(problem, buffering(), variation, 8000, 2, () => {})];
    const [mean, deviation] = [meanOf(samples), Math.sqrt(varianceOf(slack))];
    expect(Math.abs(mean - slack.mean)).toBeLessThan(0.08 * deviation);
    expect(Math.sqrt(meanOf(samples.map((each) => (each - mean) ** 2))) / deviation).toBeCloseTo(1, 1);
  });

  it('gains yield on a net of many sinks', () => {
    const result = run(mediumNet(1, 1, { sinks: 120, buffers: buffers180([30]) }), 'max-yield', {
      correlation: 'random',
    });
    expect(detail(result, 'yield')).toBeGreaterThan(detail(result, 'nominalYield'));
  });
});

describeWith(['data', 'sta'], "on OpenROAD's test wires", () => {
  it('max-slack is nowhere slower, beyond rounding', () => expect(Math.max(...wiresAgainstOpenRoad())).toBeLessThan(5));
});
