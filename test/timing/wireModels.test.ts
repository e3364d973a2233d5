import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { measureWithNgspice } from '../../bench/support/ngspice.js';
import type { DelayModel } from '../../src/design/design.js';
import { DEFAULT_THRESHOLDS } from '../../src/design/library.js';
import { RISE } from '../../src/design/minMax.js';
import { NONE } from '../../src/design/netlist.js';
import { linearTable } from '../../src/design/table.js';
import { DriverOutput } from '../../src/timing/delay/driverOutput.js';
import { Moments } from '../../src/timing/delay/moments.js';
import { RcTree } from '../../src/timing/delay/rcTree.js';
import { spanParasitics } from '../../src/timing/delay/spanParasitics.js';
import { swingOf } from '../../src/timing/delay/swing.js';
import { wireModels } from '../../src/timing/delay/wireModels.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';

const swing = swingOf(DEFAULT_THRESHOLDS, RISE);

function line(segments: number, ohms: number, femtofarads: number, picohenries = 0) {
  const tree = new RcTree();
  const capacitance = femtofarads / segments;
  tree.add(NONE, NONE, 0, 0, capacitance / 2);
  for (let node = 1; node <= segments; node++) {
    tree.add(node - 1, NONE, ohms / segments, picohenries / segments, node < segments ? capacitance : capacitance / 2);
  }
  return tree;
}

function momentsOf(tree: RcTree) {
  const moments = new Moments();
  moments.compute(tree, tree.capacitance);
  return moments;
}

function respond(model: DelayModel['wire'], tree: RcTree, node: number, slew: number) {
  const moments = momentsOf(tree);
  const output = new DriverOutput(swing);
  output.setStraightEdge(slew, 0);
  const response = { delay: 0, slew: 0 };
  wireModels[model].respond(output, moments.first[node], moments[wireModels[model].higherMoment][node], response);
  return response;
}

function simulate(tree: RcTree, node: number, slew: number, duration: number) {
  const deck = [`v1 n0 0 pwl(0 0 ${slew / 0.8}p 1)`, `.tran ${duration / 2000}p ${duration}p`];
  for (let each = 1; each < tree.size; each++) {
    deck.push(
      `r${each} n${tree.parent[each]} m${each} ${tree.resistance[each]}k`,
      `c${each} n${each} 0 ${tree.capacitance[each]}f`,
    );
    deck.push(`l${each} m${each} n${each} ${tree.inductance[each]}n`);
  }
  deck.push(`.measure tran delay trig v(n0) val=0.5 rise=1 targ v(n${node}) val=0.5 rise=1`);
  deck.push(`.measure tran slew trig v(n${node}) val=0.1 rise=1 targ v(n${node}) val=0.9 rise=1`);
  return measureWithNgspice(deck);
}

describe('moments', () => {
  it('of a uniform line are those of the closed forms', () => {
    const moments = momentsOf(line(400, 1000, 600));
    expect(moments.first[400]).toBeCloseTo(600 / 2, 6);
    expect(moments.second[400] / 600 ** 2).toBeCloseTo(5 / 24, 5);
    expect(moments.near).toBeCloseTo(600 / 6, 1);
    expect(moments.far).toBeCloseTo((5 * 600) / 6, 1);
    expect(moments.resistance).toBeCloseTo(12 / 25, 4);
  });
});

describe('extracted wiring', () => {
  const parasitics = {
    pin: Int32Array.of(8, NONE, 7, 9),
    capacitance: Float64Array.of(1, 2, 3, 4),
    from: Int32Array.of(2, 1, 2),
    to: Int32Array.of(1, 0, 0),
    resistance: Float64Array.of(100, 200, 5000),
    inductance: null,
  };

  it('keeps the path of least resistance round a loop, and all capacitance', () => {
    const tree = new RcTree();
    spanParasitics(parasitics, 7, tree);
    const moments = momentsOf(tree);
    expect(moments.first[tree.pin.indexOf(8)]).toBeCloseTo(0.1 * 3 + 0.2 * 1, 9);
    expect(moments.first[tree.pin.indexOf(9)]).toBe(0);
    expect(moments.near + moments.far).toBeCloseTo(10, 9);
  });
});

describe('the effective load', () => {
  it('lies between the near and the whole capacitance, and falls as the wire shields more', () => {
    const size = fc.double({ min: 0.5, max: 200, noNaN: true });
    const property = fc.property(size, size, size, (near, far, ratio) => {
      const load = (resistance: number) =>
        new DriverOutput(swing).findCeff(linearTable(10, 0, 1), linearTable(8, 0, 2), 0, {
          near,
          far,
          resistance,
        });
      expect(load(ratio / 20)).toBeLessThanOrEqual(near + far);
      expect(load(ratio / 5)).toBeLessThanOrEqual(load(ratio / 20) * 1.005);
      expect(load(ratio / 5)).toBeGreaterThan(near * 0.995);
    });
    fc.assert(property, { seed: 1 });
  });
});

describeWith(['ngspice'], 'against ngspice', () => {
  it.each([1, 2, 3, 4])('two moments time the slowest sink of random RC tree %i within 5%%', (seed) => {
    const random = seededRandom(seed);
    const tree = new RcTree();
    tree.add(NONE, NONE, 0, 0, 0);
    for (let node = 1; node < 30; node++)
      tree.add(Math.max(0, node - 1 - Math.floor(4 * random())), NONE, 20 + 100 * random(), 0, 2 + 20 * random());
    const { first } = momentsOf(tree);
    const sink = first.indexOf(Math.max(...first));
    const slew = 20 * seed ** 2;
    const simulated = simulate(tree, sink, slew, 2 * slew + 6 * first[sink]);
    const { delay, slew: sinkSlew } = respond('moments', tree, sink, slew);
    expect(Math.abs(delay / simulated.delay - 1)).toBeLessThan(0.05);
    expect(Math.abs(sinkSlew / simulated.slew - 1)).toBeLessThan(0.05);
    expect(respond('elmore', tree, sink, slew).delay).toBeGreaterThan(simulated.delay);
  });

  it.each([20, 100, 400])('the RLC model times a step through %i Ω, 2 nH and 200 fF within 5%%', (ohms) => {
    const tree = new RcTree();
    tree.add(tree.add(NONE, NONE, 0, 0, 0), NONE, ohms, 2000, 200);
    const simulated = simulate(tree, 1, 0.01, 400);
    expect(Math.abs(respond('rlc', tree, 1, 0.01).delay / simulated.delay - 1)).toBeLessThan(0.05);
  });
});
