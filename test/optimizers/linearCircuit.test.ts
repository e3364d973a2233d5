import { describe, expect, it } from 'vitest';
import { workspaceOf } from '../../bench/support/randomNets.js';
import { seeds } from '../../bench/support/statistics.js';
import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import { alignWithTimer, linearize } from '../../src/optimizers/circuit/linear/linearize.js';
import { FastestSweep } from '../../src/optimizers/circuit/linear/netByNet.js';
import { buildCircuit } from '../../src/optimizers/circuit/linear/solveOnCircuit.js';
import { generated, TIGHT } from '../support/generated.js';
import { smallCircuit } from './smallCircuit.js';

/** ps. The model has one line for each gate, and the slopes of a NAND's two arcs differ by 0.00001 ps/fF. */
const ONE_LINE_PER_GATE = 0.01;

function modelOf(design: Design) {
  const work = workspaceOf(design);
  const circuit = linearize(work, 'count', null);
  return {
    work,
    circuit,
    buffer() {
      new FastestSweep(circuit, () => {}).run();
      buildCircuit(work, circuit, circuit.bufferings);
      expect(circuit.cost).toBeGreaterThan(3);
    },
    /** ps: the most that the model's slack at any sink, or its worst slack, is off that of a fresh timer. */
    error() {
      const { timer, metrics } = measure(work.design);
      const worst = circuit.findArrivals();
      circuit.findRequired();
      const errors = circuit.nets.flatMap(({ problem }, net) =>
        problem.sinks.flatMap(({ pin, required }, sink) => {
          const slack = required - circuit.arrival[net] - circuit.delays[net][sink];
          return slack === timer.pinSlack(pin) ? 0 : Math.abs(slack - timer.pinSlack(pin));
        }),
      );
      expect(errors.length).toBeGreaterThan(40);
      return Math.max(...errors, Math.abs(worst - metrics.worstSlack!));
    },
  };
}

describe("the papers' linear timer gives the real timer's slack at every sink", () => {
  it.each(seeds(8))('where gates are linear, before and after buffering (seed %i)', (seed) => {
    const design = smallCircuit(seed, 30, 3);
    // To the model, a repeater is a point.
    for (const { pins, width, height } of design.netlist.library.cells)
      for (const pin of pins) Object.assign(pin, { x: width / 2, y: height / 2 });
    const model = modelOf(design);
    expect(model.error()).toBeLessThan(ONE_LINE_PER_GATE);
    model.buffer();
    expect(model.error()).toBeLessThan(ONE_LINE_PER_GATE);
  });

  it('with delay tables and slews, once it is aligned with it', () => {
    const model = modelOf(generated(TIGHT, { cells: 150 }));
    model.buffer();
    expect(model.error()).toBeGreaterThan(1);
    alignWithTimer(model.work, model.circuit, 1);
    expect(model.error()).toBeLessThan(1e-3);
  });
});
