import { expect, it } from 'vitest';
import { compareTimers } from '../../bench/support/compareTimers.js';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { timerCases } from '../../bench/support/timerCases.js';
import { measure } from '../../src/evaluation/measure.js';
import { describeWith } from '../support/available.js';
import { IS_QUICK } from '../support/quick.js';

/** The limits are in percent of the critical delay: the figures of docs/benchmarks.md, and one in their last digit. */
function expectWithin(agreement, [worstSlack, percentile99]: number[]) {
  expect(100 * agreement.worstSlack).toBeLessThan(worstSlack);
  expect(100 * agreement.percentile99).toBeLessThan(percentile99);
}

describeWith(['data', 'sta'], 'on public designs, slacks are those of OpenSTA', () => {
  it.each([
    ['gcd_sky130hd_spef', { spef: [0.8, 0.83], spefAsSta2: [0.03, 0.15] }],
    ['gcd_nangate45_routed', { spef: [0.06, 0.13], spefAsSta2: [0.09, 0.09] }],
    ['tau2015/c432', { spef: [0.02, 0.03], spefAsSta2: [0.02, 0.04] }],
    ['flow/gcd_sky130hd', {}],
    ['gcd_nangate45', { spef: [0.14, 0.14], spefAsSta2: [0.02, 0.02] }],
  ])('%s', (name, withWires) => {
    const agreements = compareTimers(timerCases().find((entry) => entry.name === name)!);
    expect(agreements.ideal.unmatched).toEqual([]);
    for (const [wires, limits] of Object.entries({ ideal: [0.01, 0.01], ...withWires }))
      expectWithin(agreements[wires], limits);
  });
});

describeWith(['data'], "with estimated wires, the worst slack is OpenROAD's, to the README's 0.05%", () => {
  it.each(['gcd_nangate45', 'gcd_sky130hd', ...(IS_QUICK ? [] : ['aes_asap7'])])('%s', (name) => {
    const [entry] = openRoadCases([name]);
    const { worstSlack } = measure(readCase(entry)).metrics;
    expect(Math.abs(worstSlack! - entry.before.worstSlack) / (entry.period - entry.before.worstSlack)).toBeLessThan(
      0.0005,
    );
  });
});
