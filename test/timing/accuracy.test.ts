import { expect, it } from 'vitest';
import { compareTimers } from '../../bench/support/compareTimers.js';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { timerCases } from '../../bench/support/timerCases.js';
import { measure } from '../../src/evaluation/measure.js';
import { describeWith } from '../support/available.js';

describeWith(['data', 'sta'], 'on public designs, slacks are those of OpenSTA', () => {
  it.each(['gcd_sky130hd_spef', 'gcd_nangate45_routed', 'tau2015/c432', 'flow/gcd_sky130hd', 'gcd_nangate45'])(
    '%s',
    (name) => {
      const { ideal, spef, spefAsSta2 } = compareTimers(timerCases().find((entry) => entry.name === name)!);
      expect(ideal.unmatched).toEqual([]);
      expect(Math.max(ideal.worstSlack, ideal.percentile99)).toBeLessThan(0.001);
      for (const wired of spef ? [spef, spefAsSta2!] : [])
        expect(Math.max(wired.worstSlack, wired.percentile99)).toBeLessThan(0.02);
    },
  );
});

describeWith(['data'], "with estimated wires, the worst slack is OpenROAD's", () => {
  it.each(['gcd_nangate45', 'gcd_sky130hd', 'aes_asap7'])('%s', (name) => {
    const [entry] = openRoadCases([name]);
    const { worstSlack } = measure(readCase(entry)).metrics;
    expect(Math.abs(worstSlack! - entry.before.worstSlack) / (entry.period - entry.before.worstSlack)).toBeLessThan(
      0.005,
    );
  });
});
