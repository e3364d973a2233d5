import { expect, it } from 'vitest';
import { changesOf } from '../../src/design/applyEdits.js';
import { noEdits } from '../../src/design/edits.js';
import { replay } from '../../src/evaluation/evaluate.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { applyChanges } from '../../src/service/history/applyChanges.js';
import { differences } from '../../src/service/history/differences.js';
import { moving, readChip } from '../service/smallChip.js';

const design = readChip();

it.each(['auto', 'max-slack', 'global-route'])(
  "a solution of %s is a list of changes that a revision's edit can make",
  (algorithm) => {
    const { edits, evaluation } = optimize(design, { algorithm, parameters: {} });
    const changes = JSON.parse(JSON.stringify([...changesOf(edits)]));
    expect(changes.length).toBeGreaterThan(0);
    const edited = applyChanges(design, changes, new Map(), () => {});
    expect(differences(evaluation.design, edited, true)).toEqual([]);
  },
);

it('a change that does not fit has one cause, and the code of whoever made it', () => {
  const message = expect.stringContaining('The design has no cell "ghost"');
  expect(() => applyChanges(design, [moving('u12', 1), moving('ghost', 1)], new Map(), () => {})).toThrow(
    expect.objectContaining({ code: 'NOT_FOUND', message, field: ['changes', '1'] }),
  );
  expect(() => replay(design, { ...noEdits(), moved: [{ instance: 'ghost', x: 1, y: 0, orientation: 'N' }] })).toThrow(
    expect.objectContaining({ code: 'ILLEGAL_EDIT', message }),
  );
});

it("a user's move goes to the grid, keeps the orientation, and must lie on the die", () => {
  const { netlist } = applyChanges(design, [moving('u12', 1.000001)], new Map(), () => {});
  const cell = netlist.findInstance('u12');
  expect([netlist.instanceX[cell], netlist.instanceOrientation[cell]]).toEqual([
    1,
    design.netlist.instanceOrientation[cell],
  ]);
  expect(() => applyChanges(design, [moving('u12', -5)], new Map(), () => {})).toThrow('outside the die');
});
