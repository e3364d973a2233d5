import { describe, expect, it } from 'vitest';
import type { Design } from '../../src/design/design.js';
import { EARLY } from '../../src/design/minMax.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { OPTIMIZERS } from '../../src/optimizers/registry.js';
import { Cancelled } from '../../src/optimizers/runControl.js';
import { Timer } from '../../src/timing/timer.js';
import { codesOf, generated, quickly, TIGHT } from '../support/generated.js';
import { slowIt } from '../support/quick.js';

const constraints = (holdUncertainty: number) =>
  `${TIGHT}set_clock_uncertainty -hold ${holdUncertainty} [get_clocks clk]\nset_dont_touch [get_cells u1?]`;

/** `leastGain` is in ps of total negative slack. */
const USUAL = { design: generated(constraints(95), { cells: 150 }), leastGain: 500 };
/** The usual design's critical nets have more than two pins, or are too short for a block of repeaters. */
const SLOW_WIRES = {
  design: generated(constraints(900), { cells: 150, options: { wireRc: { resistance: 100, capacitance: 2 } } }),
  leastGain: 5,
};
const FOR_TWO_PINS = ['maze', 'maze-tradeoff', 'block-plan'];
const SLOW = ['maze', 'tree-blockages'];

const holdSlacks = (design: Design) =>
  new Map(new Timer(design).endpoints(EARLY).map(({ pin, slack }) => [design.netlist.pinName(pin), slack]));

describe.each(OPTIMIZERS.map(({ name }) => name))('%s on a placed circuit', (algorithm) => {
  const { design, leastGain } = FOR_TWO_PINS.includes(algorithm) ? SLOW_WIRES : USUAL;

  (SLOW.includes(algorithm) ? slowIt : it)(
    'gains slack within its budgets, keeps hold, and leaves untouchable cells alone',
    () => {
      const result = quickly(design, { maxBuffers: 25, areaBudget: 40 }, algorithm);
      const { before, after } = result.report;
      expect(codesOf(result)).toContain('NET_SKIPPED');
      expect(codesOf(result)).not.toContain('NET_FAILED');
      expect(after.totalNegativeSlack! - before.totalNegativeSlack!).toBeGreaterThan(leastGain);
      expect(after.bufferCount).toBeLessThanOrEqual(25);
      expect(after.cellArea - before.cellArea).toBeLessThanOrEqual(40 + 1e-6);

      const { resized, moved, removedInstances } = result.edits;
      const changed = [...removedInstances, ...[...resized, ...moved].map(({ instance }) => instance)];
      expect(changed.filter((name) => /^u1.$/.test(name))).toEqual([]);

      const was = holdSlacks(design);
      expect(Math.min(...was.values())).toBeLessThan(0);
      for (const [name, slack] of holdSlacks(result.evaluation.design))
        expect(slack, name).toBeGreaterThan(Math.min(0, was.get(name)!) - (algorithm === 'global-route' ? 0.1 : 0.05));
    },
  );

  it('can be cancelled', () => {
    expect(() => optimize(design, { algorithm }, { isCancelled: () => true })).toThrow(Cancelled);
  });
});
