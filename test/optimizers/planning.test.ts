import { describe, expect, it } from 'vitest';
import { detailOf, readMcnc } from '../../bench/planning/blockPlan.js';
import { globalNets, layerFlows } from '../../bench/planning/treeLayers.js';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { seeds } from '../../bench/support/statistics.js';
import { areaOf } from '../../src/design/geometry.js';
import { overlappingPair } from '../../src/design/rectSet.js';
import { fastestCount, leastDelay, wireDelay } from '../../src/design/repeatedWire.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { diskFile } from '../../src/formats/input/diskFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { footprint, movableBlocks } from '../../src/layout/footprint.js';
import { TileGrid } from '../../src/layout/tileGrid.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { independentRegions } from '../../src/optimizers/plan/blockPlan/feasibleRegions.js';
import { Congestion } from '../../src/optimizers/plan/congestion.js';
import { bestBufferDistance, DELAY_FORMS } from '../../src/optimizers/plan/globalRoute/singleBuffer.js';
import { leastBy } from '../../src/util/leastBy.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';
import { BOOKSHELF, floorplan } from '../support/floorplans.js';
import { slowIt } from '../support/quick.js';

const REPEATER = { intrinsic: 36.4, resistance: 0.18, inputCapacitance: 23.4 };
const wireOf = (length: number, source = 0.18, load = 23.4) => ({
  resistance: 0.075e-3,
  capacitance: 0.118,
  length,
  source,
  load,
});

describe('block-plan', () => {
  it("gives the paper's closed forms", () => {
    expect([0, 1, 2, 3].map((count) => leastDelay(wireOf(10_000), REPEATER, count).toFixed(3))).toEqual([
      '676.662',
      '496.024',
      '462.886',
      '466.623',
    ]);
    expect([4284.3, 4284.5, 10_000].map((length) => fastestCount(wireOf(length), REPEATER).count)).toEqual([0, 1, 2]);
  });

  it('meets the target from any positions inside the regions, and only just from their worst corner', () => {
    for (const seed of seeds(300)) {
      const random = seededRandom(seed);
      const wire = wireOf(9000 + 25_000 * random(), 0.1 + 0.15 * random(), 10 + 40 * random());
      const { count, delay } = fastestCount(wire, REPEATER);
      const target = delay * (1 + 0.03 * random());
      const { centres, width } = independentRegions(wire, REPEATER, count, target)!;
      const delayAt = (offsetOf: (at: number) => number) => {
        const stops = [0, ...centres.map((centre, at) => centre + offsetOf(at) * width), wire.length];
        return wireDelay(
          wire,
          REPEATER,
          stops.slice(1).map((stop, at) => stop - stops[at]),
        );
      };
      expect(delayAt(() => random() - 0.5)).toBeLessThanOrEqual(target);
      expect(delayAt((at) => (at % 2) - 0.5)).toBeCloseTo(target, 6);
    }
  });

  it('expects the wires that counting all two-bend routes gives', () => {
    const congestion = new Congestion(new TileGrid({ x0: 0, y0: 0, x1: 5, y1: 4 }, 1));
    congestion.addTwoBendRoutes(4, 15, 7);
    const counted = new Float64Array(40);
    const routes = [
      ...[0, 1, 2, 3].map((first) => 'x'.repeat(first + 1) + 'yyy' + 'x'.repeat(3 - first)),
      ...[1, 2, 3].map((first) => 'y'.repeat(first) + 'xxxx' + 'y'.repeat(3 - first)),
    ];
    for (const route of routes) {
      const used = new Set<number>();
      let tile = 4;
      for (const step of route)
        used.add(2 * tile + Number(step === 'y')).add(2 * (tile += step === 'y' ? 5 : -1) + Number(step === 'y'));
      for (const at of used) counted[at]++;
    }
    expect([...congestion.demand]).toEqual([...counted].map((count) => expect.closeTo(count)));
  });

  it('widens a channel for its repeaters, and the pins go along', () => {
    const design = floorplan();
    const result = optimize(design, { algorithm: 'block-plan' });
    const { evaluation, plan, report } = result;
    const {
      netlist,
      floorplan: { die },
    } = evaluation.design;
    // Two of the five long wires have a region that lies wholly inside the core.
    expect([report.after.completionRate, detailOf(result, 'unplannedWires'), die!.x1 > 12_000]).toEqual([0.6, 2, true]);
    expect(detailOf(result, 'areaAdded')).toBeCloseTo(100 * (areaOf(die!) / 132e6 - 1));
    expect(
      overlappingPair([...plan!.blocks, ...movableBlocks(evaluation.design).map((block) => footprint(netlist, block))]),
    ).toBeNull();
    expect(netlist.pinX(netlist.findPort('pixels_source'))).toBe(
      netlist.instanceX[netlist.findInstance('cache')] + 2500,
    );
    expect(netlist.pinX(netlist.findPort('send_sink'))).toBe(die!.x1);
    expect(() => evaluate(design, { ...result.edits, die: undefined })).toThrow(/outside the die/);
  });

  it("keeps each block within its capacity, with a library's own buffers too", () => {
    const files = [
      ...Object.entries(BOOKSHELF).map(([kind, text]) => memoryFile(`chip.${kind}`, text)),
      demoFiles()[0],
    ];
    const { plan, report } = optimize(
      readDesign(files, {}, () => {}),
      { algorithm: 'block-plan', parameters: { blockCapacity: 1 } },
    );
    expect(plan!.blocks.map(({ repeaters }) => repeaters)).toEqual(report.buffers.map(() => 1));
    expect(report.buffers[0].cell).toMatch(/^BUF_X/);
  });

  it('buffers the long wires between the macros of a DEF', () => {
    const design = readDesign(demoFiles(600), { wireRc: { resistance: 30, capacitance: 0.2 } }, () => {});
    const { before, after } = optimize(design, { algorithm: 'block-plan' }).report;
    expect(after.totalNegativeSlack).toBeGreaterThan(0.9 * before.totalNegativeSlack!);
  });

  describeWith(['data'], 'on ami49', () => {
    slowIt('completes, and its weight trades congestion for blocks', () => {
      const design = readMcnc('ami49');
      const [few, calm] = [0, 1].map((congestionWeight) =>
        optimize(design, { algorithm: 'block-plan', parameters: { congestionWeight } }),
      );
      expect(calm.report.after.completionRate).toBeGreaterThan(0.9);
      expect(detailOf(calm, 'areaAdded')).toBeLessThan(1.25);
      expect(detailOf(calm, 'peakCongestion')).toBeLessThan(detailOf(few, 'peakCongestion'));
      expect(few.plan!.blocks.length).toBeLessThan(calm.plan!.blocks.length);
    });
  });
});

describe('global-route', () => {
  it("puts one buffer where the paper's theorem does, which a scan confirms", () => {
    const [wire, buffer] = [wireOf(8000, 0.5, 50), { intrinsic: 36.4, resistance: 0.2, inputCapacitance: 8 }];
    expect(bestBufferDistance(wire, buffer, DELAY_FORMS.sakurai)).toBeCloseTo(2026.1, 1);
    expect(bestBufferDistance(wire, buffer, DELAY_FORMS.elmore)).toBeCloseTo(
      leastBy(seeds(8000), (x) => wireDelay(wire, buffer, [x, 8000 - x])),
      0,
    );
  });

  slowIt('lowers overflow, never raises it for timing, and keeps its buffer budget', () => {
    const design = readDesign(demoFiles(600), {}, () => {});
    const run = (parameters: object) =>
      optimize(design, { algorithm: 'global-route', parameters: { trackShare: 0.04, ...parameters } });
    const [raw, relieved, rerouted, buffered] = [
      { ripUpRounds: 0, timingRounds: 0 },
      { timingRounds: 0 },
      { bufferShare: 0 },
      { maxBuffers: 30 },
    ].map(run);
    expect(detailOf(relieved, 'overflow')).toBeLessThan(detailOf(raw, 'overflow'));
    expect(detailOf(buffered, 'overflow')).toBeLessThanOrEqual(detailOf(relieved, 'overflow'));
    expect(buffered.report.after.worstSlack).toBeGreaterThan(rerouted.report.after.worstSlack! + 10);
    const nets = buffered.report.buffers.map(({ net }) => net);
    expect([new Set(nets).size, nets.length <= 30]).toEqual([nets.length, true]);
  });
});

describe('tree-layers', () => {
  slowIt('needs fewer buffers than the steps one after another, at no worse slack, on evenly used layers', () => {
    const [sequential, , sparing] = Object.values(layerFlows(globalNets(1, 200)));
    expect(sparing.report.after.bufferCount).toBeLessThan(sequential.report.after.bufferCount);
    expect(sparing.report.after.totalNegativeSlack).toBeGreaterThanOrEqual(sequential.report.after.totalNegativeSlack!);
    const lengths = sparing.plan!.layerUse.map(({ length }) => length);
    expect([lengths.length, Math.max(...lengths) / Math.min(...lengths) < 1.25]).toEqual([3, true]);
  });
});

it('block-plan leaves a tree with given sites alone, and says so', () => {
  const { report } = optimize(
    readDesign([diskFile('examples/tree.json')], {}, () => {}),
    { algorithm: 'block-plan' },
  );
  expect([report.buffers, report.warnings.map(({ code }) => code)]).toEqual([[], ['NET_SKIPPED']]);
});
