import { expect, it } from 'vitest';
import { againstRecord, closeWithAuto, recordedClosure } from '../../bench/support/closureRecord.js';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { describeWith } from '../support/available.js';
import { IS_QUICK } from '../support/quick.js';

const CASES = [
  ['gcd_nangate45', true],
  ['gcd_nangate45', false],
  ['gcd_sky130hd', true],
  ['gcd_sky130hd', false],
] as const;

describeWith(['data'], "auto's recorded slack and area", () => {
  // A gain fails too, so that it is recorded and cannot be lost again unseen.
  it.each(IS_QUICK ? CASES.slice(0, 1) : CASES)('hold on %s, with sizing=%s', (name, sizing) => {
    const [entry] = openRoadCases([name]);
    const recorded = Object.entries(recordedClosure(name, sizing)!);
    expect(
      closeWithAuto(entry, readCase(entry), sizing),
      'If this change is meant, run `npx tsx bench/closure.ts --record`',
    ).toEqual(Object.fromEntries(recorded.map(([figure, value]) => [figure, expect.closeTo(value, 6)])));
  });
});

it.each([
  [{}, 'same'],
  [{ worstSlack: -9 }, 'better'],
  [{ worstSlack: -10.001 }, 'worse'],
  [{ totalNegativeSlack: -51, worstSlack: -9 }, 'worse'],
  [{ cellArea: 101 }, 'worse'],
  [{ violations: 1 }, 'worse'],
  [{ worstSlack: NaN }, 'worse'],
])('the benchmark finds a result with %o %s', (change, verdict) => {
  const recorded = { worstSlack: -10, totalNegativeSlack: -50, cellArea: 100, violations: 0 };
  expect(againstRecord({ ...recorded, ...change }, recorded)).toBe(verdict);
});
