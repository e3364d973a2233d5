import { describe, expect, it } from 'vitest';
import { workspaceOf } from '../../bench/support/randomNets.js';
import { seeds } from '../../bench/support/statistics.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { partitionCircuit } from '../../src/optimizers/circuit/criticalPath/partitionCircuit.js';
import { linearize } from '../../src/optimizers/circuit/linear/linearize.js';
import { minVertexCut } from '../../src/optimizers/circuit/minVertexCut.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { editsOfPoint } from '../../src/optimizers/tradeOffCurve.js';
import { seededRandom } from '../../src/util/random.js';
import { manySeeds } from '../support/quick.js';
import { fewestBuffers } from './exhaustiveCircuit.js';
import { smallCircuit } from './smallCircuit.js';

it('critical-path uses as few buffers as exhaustive search on small circuits', () => {
  for (const seed of manySeeds(40)) {
    const design = smallCircuit(seed);
    for (const cell of design.netlist.library.cells) if (cell.name !== 'BUF_X4') cell.dontUse = 'not in this test';
    const circuit = linearize(workspaceOf(design), 'count', null);
    const random = seededRandom(seed);
    const sites = circuit.nets.flatMap(({ tree }) =>
      [...tree.isSite.keys()].filter((node) => tree.isSite[node]).map((node) => ({ tree, node })),
    );
    while (sites.length > 9)
      for (const { tree, node } of sites.splice(Math.floor(random() * sites.length), 1)) tree.isSite[node] = false;
    const slacks = fewestBuffers(circuit, 0);
    const target = slacks[0] + (0.5 + 0.499 * random()) * (Math.max(...slacks) - slacks[0]);
    for (const net of circuit.nets) net.deadlines = net.deadlines.map((time) => time - target);
    partitionCircuit(circuit, 12, () => {});
    expect([circuit.cost, circuit.findArrivals() > -1e-6], `seed ${seed}`).toEqual([
      slacks.findIndex((slack) => slack >= target - 1e-9),
      true,
    ]);
  }
});

it('finds the least vertex cut that trying all sets finds', () => {
  for (const seed of seeds(100)) {
    const random = seededRandom(seed);
    const capacities = seeds(8).map(() => 1 + Math.floor(5 * random()));
    const edges = capacities.flatMap((_, to) =>
      seeds(to).flatMap((next): [number, number][] => (random() < 0.4 ? [[next - 1, to]] : [])),
    );
    const separates = (cut: number[]) => {
      const reached = new Set([0, 1].filter((vertex) => !cut.includes(vertex)));
      for (const [from, to] of edges) if (reached.has(from) && !cut.includes(to)) reached.add(to);
      return !reached.has(6) && !reached.has(7);
    };
    const costOfCut = (cut: number[]) => cut.reduce((sum, vertex) => sum + capacities[vertex], 0);
    const all = seeds(256).map((mask) => [...capacities.keys()].filter((vertex) => mask & (1 << vertex)));
    const found = minVertexCut(capacities, edges, [0, 1], [6, 7]);
    expect([separates(found), costOfCut(found)]).toEqual([true, Math.min(...all.filter(separates).map(costOfCut))]);
  }
});

describe('at a tenth more than the least delay', () => {
  const design = smallCircuit(7, 60, 3);
  // min-cut knows one kind of buffer.
  for (const cell of design.netlist.library.cells) if (cell.name !== 'BUF_X4') cell.dontUse = 'not in this test';
  const fastest = optimize(design, { algorithm: 'max-slack', parameters: { slackThreshold: 1e6 } }).report.after;
  const targetSlack = fastest.worstSlack! - 0.1 * (design.constraints.clocks[0].period - fastest.worstSlack!);

  it.each([
    ['critical-path', {}],
    ['min-cut', {}],
    ['lagrangian', {}],
    ['lagrangian', { refinement: 'free' }],
  ])('%s %j meets it with a fifth fewer repeaters than net by net', (algorithm, more) => {
    const { after } = optimize(design, { algorithm, parameters: { targetSlack, ...more } }).report;
    expect(after.worstSlack).toBeGreaterThan(targetSlack - 0.01);
    expect(after.bufferCount).toBeLessThan((algorithm === 'min-cut' ? 0.8 : 0.7) * fastest.bufferCount);
  });

  it("lagrangian's curve rises in area and slack, and each point is what it says", () => {
    const { curve } = optimize(design, { algorithm: 'lagrangian', parameters: { targetSlack } });
    expect(curve!.points.length).toBeGreaterThan(3);
    curve!.points.forEach(({ values }, at) =>
      expect(evaluate(design, editsOfPoint(design, curve!, at)).metrics).toMatchObject({
        bufferArea: expect.closeTo(values[0]),
        worstSlack: expect.closeTo(values[1]),
      }),
    );
  });
});
