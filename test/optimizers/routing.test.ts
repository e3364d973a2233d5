import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lineErrors } from '../../bench/papers/inductance.js';
import { METAL_STACK } from '../../bench/papers/layerAssign.js';
import { randomMaze, randomMultigraph, type MazeRecipe } from '../../bench/support/randomMazes.js';
import { buffers180, designOf, WIRE_180 } from '../../bench/support/randomNets.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';
import { manySeeds } from '../support/quick.js';
import { example } from '../support/server.js';
import { plainPaths, plainTreeSlack } from './plainRouting.js';

function smallMaze(seed: number, more: Partial<MazeRecipe> = {}) {
  const random = seededRandom(seed + 500);
  const buffers = [0, 1].map((at) => ({
    name: `B${at}`,
    inputCapacitance: 3 + 30 * random(),
    outputResistance: 100 + 600 * random(),
    intrinsicDelay: 5 + 30 * random(),
    area: 1 + at,
    inverting: at === 1 && seed % 3 === 0,
  }));
  return randomMaze(seed, {
    columns: 7,
    rows: 5,
    pitch: 300 + 100 * (seed % 8),
    blocked: [0.4, 0.1],
    sinks: 1,
    layers: METAL_STACK.slice(1),
    buffers,
    driver: 100 + 1500 * random(),
    load: [5, 200],
    required: [0, 400],
    ...more,
  });
}
const run = (json, algorithm: string, parameters = {}) => optimize(designOf(json), { algorithm, parameters });
const deadline = (json) => json.nets[0].pins[1].sink.requiredTime;

describe('equal to a search without pruning', () => {
  it('maze', () => {
    for (const seed of manySeeds(200)) {
      const json = smallMaze(seed);
      expect(run(json, 'maze').report.after.worstSlack, `seed ${seed}`).toBeCloseTo(
        deadline(json) - plainPaths(json, true)[0][1],
        5,
      );
    }
  });

  it("maze-tradeoff's whole frontier", () => {
    for (const seed of manySeeds(200)) {
      const json = smallMaze(seed, { columns: 5, rows: 4 });
      expect(
        run(json, 'maze-tradeoff').curve!.points.map(({ values }) => values),
        `seed ${seed}`,
      ).toEqual(plainPaths(json, false).map((point) => point.map((value) => expect.closeTo(value, 5))));
    }
  });

  it('tree-fixed-sites, within the capacity of each site', () => {
    for (const seed of manySeeds(200)) {
      const json = smallMaze(seed, {
        columns: 4,
        rows: 3,
        sinks: 1 + (seed % 3),
        blocked: [0, 0.1],
        layers: [WIRE_180],
        pitch: 2000,
        buffers: buffers180([20 + (seed % 30)]),
      });
      const free = [
        [0, 0],
        [1, 1],
        [2, 0],
        [2, 2],
        [3, 1],
      ].map(([x, y]) => ({ x: 2000 * x, y: 2000 * y, capacity: 1 + ((seed + x) % 2) }));
      json.sites = free
        .filter(({ x, y }) => !json.blockages!.some(({ x0, y0, x1, y1 }) => x >= x0 && x <= x1 && y >= y0 && y <= y1))
        .slice(seed % 3, 2 + (seed % 3));
      expect(run(json, 'tree-fixed-sites').report.after.worstSlack, `seed ${seed}`).toBeCloseTo(
        plainTreeSlack(json),
        5,
      );
    }
  });
});

it.each([
  ['line', -128.308],
  ['maze', -447.03],
])('maze gives the known answer for %s.json', (name, slack) => {
  expect(
    optimize(
      readDesign([example(name)], {}, () => {}),
      { algorithm: 'maze' },
    ).report.after.worstSlack,
  ).toBeCloseTo(slack, 3);
});

const METHODS = ['maze', 'maze-slew', 'maze-tradeoff', 'tree-lookahead', 'tree-fixed-sites', 'tree-blockages'];

describe.each(METHODS)('%s', (method) => {
  it('routes round wire blockages, on a grid and without, and the evaluator accepts it', () => {
    for (const seed of manySeeds(12)) {
      const sinks = method.startsWith('tree') || (method === 'maze-slew' && seed % 3 === 0) ? 1 + (seed % 8) : 1;
      const json = {
        ...smallMaze(seed, { columns: 12, rows: 9, sinks, blocked: [0.3, 0.2] }),
        maxSlew: method === 'maze-slew' ? 500 : undefined,
      };
      const { edits, report } = run(
        seed % 2 === 0 ? json : { ...json, grid: undefined },
        method,
        method === 'tree-fixed-sites' ? { mode: 'fast', maxSinks: 4 } : {},
      );
      expect(report.warnings.map(({ code }) => code)).not.toContain('NET_FAILED');
      // Every piece of the net has a route, so none of them is a mere estimate through a wall.
      expect(
        edits.routes.filter(({ nodes }) => nodes.length > 0),
        `seed ${seed}`,
      ).toHaveLength(report.buffers.length + 1);
    }
  });

  it('names a pin that cannot be reached', () => {
    const json = smallMaze(1);
    const { x, y } = json.nets[0].pins[1];
    expect(() =>
      run({ ...json, blockages: [{ blocks: 'wires', x0: x - 1, y0: y - 1, x1: x + 1, y1: y + 1 }] }, method),
    ).toThrow(/reach p1/);
  });
});

it('maze-tradeoff takes the fastest route under a capacitance limit, and the converse', () => {
  const json = randomMultigraph(1, 12);
  const points = run(json, 'maze-tradeoff').curve!.points.map(({ values }) => values);
  const [capacitance, delay] = points[points.length >> 1];
  for (const limit of [{ maxCapacitance: capacitance + 1e-6 }, { maxDelay: delay + 1e-6 }])
    expect(run(json, 'maze-tradeoff', limit).report.after.worstSlack).toBeCloseTo(-delay);
});

it('maze with inductance needs no more repeaters, and promises less delay, than with Elmore', () => {
  const json = smallMaze(2, {
    columns: 30,
    layers: [{ ...WIRE_180, inductancePerUm: 0.7 }],
    buffers: buffers180([30]),
  });
  const [rlc, elmore] = ['rlc', 'elmore'].map((delayModel) => run(json, 'maze', { delayModel }));
  expect(rlc.report.after.bufferCount).toBeLessThanOrEqual(elmore.report.after.bufferCount);
  expect(rlc.details[0].value).toBeLessThan(elmore.details[0].value);
});

describe('maze-slew', () => {
  const wide = {
    columns: 20,
    rows: 14,
    pitch: 400,
    blocked: [0.15, 0.05] as [number, number],
    layers: [WIRE_180],
    buffers: buffers180([30, 60]),
    driver: 100,
    load: [10, 30] as [number, number],
  };

  it.each([1, 5])('keeps a limit that the fastest buffering breaks, with %i sinks', (sinks) => {
    const design = designOf({ ...smallMaze(4, { ...wide, sinks }), maxSlew: 90 }, { wireModel: 'moments' });
    const [ours, fastest] = ['maze-slew', 'max-slack'].map(
      (algorithm) => optimize(design, { algorithm }).report.after.slewViolations,
    );
    expect([ours, fastest > 0]).toEqual([0, true]);
  });

  it("follows a user's table, and refuses a broken one", () => {
    const json = { ...JSON.parse(readFileSync('examples/line.json', 'utf8')) };
    // Stages of over 1000 µm are too slow, and each stage costs 10 ps.
    const table = 'slew,length,delay,out\n0,0,10,0\n0,3000,40,300';
    expect(run(json, 'maze-slew', { table, maxSlew: 101 })).toMatchObject({
      report: { after: { bufferCount: 2 } },
      details: [{ value: 60 }, {}],
    });
    expect(() => run(json, 'maze-slew', { table: `${table}\n1,x,2,3` })).toThrow('Row 4');
  });
});

describeWith(['ngspice'], 'on an inductive line', () => {
  it('both models are near ngspice', () => {
    for (const { rlc, delay, slew } of lineErrors([1600, 6000])) {
      expect(Math.max(Math.abs(rlc), Math.abs(delay))).toBeLessThan(0.1);
      expect(Math.abs(slew)).toBeLessThan(0.2);
    }
  });
});

it('tree-lookahead keeps a power limit', () => {
  const json = smallMaze(5, { columns: 25, rows: 20, sinks: 6, layers: [WIRE_180], buffers: buffers180([20, 40]) });
  const free = run(json, 'tree-lookahead').report.after;
  const { after, before } = run(json, 'tree-lookahead', { powerLimit: free.bufferArea / 2 }).report;
  expect(after.bufferArea).toBeLessThanOrEqual(free.bufferArea / 2);
  expect(after.worstSlack).toBeGreaterThan(before.worstSlack!);
});

it('tree-fixed-sites uses a site up from net to net, and says when it clusters', () => {
  const json = smallMaze(1, {
    columns: 20,
    rows: 3,
    blocked: [0, 0],
    layers: [WIRE_180],
    buffers: buffers180([40]),
    pitch: 1000,
  });
  const nets = [0, 1, 2].map((at) => ({ ...json.nets[0], name: `n${at}` }));
  expect(
    run({ ...json, nets, sites: [{ x: 10_000, y: 1000, capacity: 2 }] }, 'tree-fixed-sites').report.after.bufferCount,
  ).toBe(2);
  expect(
    run(smallMaze(1, { sinks: 20, columns: 12 }), 'tree-fixed-sites').report.warnings.map(({ code }) => code),
  ).toContain('SINKS_CLUSTERED');
});
