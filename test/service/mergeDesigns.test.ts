import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { DesignChange } from '../../src/design/changes.js';
import { applyChanges } from '../../src/service/history/applyChanges.js';
import { differences } from '../../src/service/history/differences.js';
import { mergeDesigns } from '../../src/service/history/mergeDesigns.js';
import { clockOf } from '../store/historyModel.js';
import { timingOf } from '../support/store.js';
import { moving, readChip } from './smallChip.js';

const base = readChip();
const edited = (...changes: DesignChange[]) => applyChanges(base, changes, new Map(), () => {});
const conflictsIn = (...parts: [string, string][]) =>
  expect.objectContaining({ conflicts: parts.map(([kind, name]) => expect.objectContaining({ kind, name })) });

it('changes to different parts merge into what making them all gives', () => {
  const independent: DesignChange[] = [
    moving('u12', 19),
    moving('u13', 3),
    moving('u7', 8),
    { removeNet: 'out[11]' },
    { setNet: { name: 'spare', pins: [] } },
    { addBlockage: { blocks: 'buffers', layer: null, x0: 0, y0: 0, x1: 2, y1: 2 } },
    { setConstraints: clockOf(540) },
    { setConstraints: 'set_false_path -to [get_ports {out[2]}]' },
    { removeConstraint: 'outputDelays out[6]' },
  ];
  const sides = fc.array(fc.constantFrom('ours', 'theirs', 'ours and theirs', 'neither'), {
    minLength: 9,
    maxLength: 9,
  });
  const property = fc.property(sides, (makers) => {
    const madeBy = (who: RegExp) => edited(...independent.filter((_, at) => who.test(makers[at])));
    const [merged, expected] = [mergeDesigns(base, madeBy(/ours/), madeBy(/theirs/)), madeBy(/ours|theirs/)];
    expect(differences(expected, merged, true)).toEqual([]);
    expect(timingOf(merged)).toEqual(timingOf(expected));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
  expect(differences(readChip(), base, true)).toEqual([]);
});

it('a part that both sides changed in different ways is a conflict', () => {
  const [ours, theirs] = [1, 2].map((x) =>
    edited(moving('u12', x), moving('u13', 5), { setConstraints: clockOf(500 + x) }),
  );
  expect(() => mergeDesigns(base, ours, theirs)).toThrow(conflictsIn(['CELL', 'u12'], ['CONSTRAINT', 'clocks clk']));
  const merged = mergeDesigns(base, ours, theirs, ['CELL u12', 'CONSTRAINT clocks clk']);
  expect(differences(ours, merged, true)).toEqual([]);
});

it('a pin that the two sides put on different new nets is a conflict', () => {
  const pins = [base.netlist.pinName(base.netlist.instanceFirstPin[base.netlist.findInstance('u12')])];
  const [ours, theirs] = ['a', 'b'].map((name) => edited({ setNet: { name, pins } }));
  expect(() => mergeDesigns(base, ours, theirs)).toThrow(conflictsIn(['NET', 'a']));
});
