import { expect, it } from 'vitest';
import { compareWithOpenSta } from '../../bench/support/compareTimers.js';
import {
  compareScenes,
  filesOfScene,
  gpioCase,
  holdCases,
  readSceneCase,
  scanCase,
} from '../../bench/support/sceneCases.js';
import { inScene } from '../../src/design/scenes.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { measure } from '../../src/evaluation/measure.js';
import { detectFormat } from '../../src/formats/detectFormat.js';
import { asSourceFile } from '../../src/formats/input/sourceFile.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { IS_QUICK } from '../support/quick.js';

/** In percent of the critical delay, for setup and hold. One corner of these libraries is up to 0.82% off with SPEF. */
function expectAgreement({ ideal, spef }) {
  expect([ideal.unmatched, spef.unmatched]).toEqual([[], []]);
  for (const figure of ['worstSlack', 'percentile99', 'holdPercentile99']) {
    expect(100 * ideal[figure]).toBeLessThan(0.01);
    expect(100 * spef[figure]).toBeLessThan(0.3);
  }
}

describeWith(['data', 'sta'], "each scene's slacks are those of OpenSTA", () => {
  it.each([
    ['with three libraries and three SPEF files', gpioCase, 3],
    ['in a function and a scan mode, in two corners', scanCase, 4],
  ])('%s', (_, entry, count) => {
    const scenes = compareScenes(entry());
    expect(scenes).toHaveLength(count);
    for (const [, agreements] of scenes) expectAgreement(agreements);
  });

  it("on a solution's exported netlist and each scene's own exported wires", () => {
    const [hold] = holdCases(['gcd_setuphold_slowfast']);
    const wires = [
      { resistance: 6, capacitance: 0.12 },
      { resistance: 2, capacitance: 0.04 },
    ];
    const scenes = hold.options.scenes.map((scene, at) => ({ ...scene, wireRc: wires[at] }));
    const entry = { ...hold, options: { ...hold.options, scenes } };
    const design = readSceneCase(entry);
    const { edits, evaluation } = optimize(design, { algorithm: 'max-slack', parameters: {} });
    expect(evaluation.buffers.length).toBeGreaterThan(0);
    const exported = exportFiles(design, edits, evaluation).map(asSourceFile);
    for (const [at, scene] of evaluation.design.scenes!.entries()) {
      const inputs = filesOfScene(entry, entry.files(), scene.name).filter((file) => detectFormat(file) !== 'def');
      const own = exported.filter(
        ({ name }) => name === 'design.v' || name === ['design.spef', 'design.fast.spef'][at],
      );
      expect(own).toHaveLength(2);
      expectAgreement(compareWithOpenSta(inScene(evaluation.design, scene), [...inputs, ...own]));
    }
  });
});

describeWith(['data'], "before its hold repair, OpenROAD's figures are ours", () => {
  const names = ['gcd_hold_typ', 'gcd_hold_slowfast', 'gcd_setuphold_slowfast'];
  it.each([...names, ...(IS_QUICK ? [] : ['aes_hold_typ', 'aes_hold_slowfast'])])('%s', (name) => {
    const [entry] = holdCases([name]);
    const design = readSceneCase(entry);
    const { metrics } = measure(design);
    const { period } = design.constraints.clocks[0];
    for (const figure of ['worstSlack', 'worstHoldSlack'])
      expect(Math.abs(metrics[figure] - entry.before[figure])).toBeLessThan(0.001 * period);
    // OpenROAD's total is that of the worst corner.
    for (const figure of ['totalNegativeSlack', 'totalNegativeHoldSlack']) {
      const total = Math.min(...metrics.scenes.map((scene) => scene[figure]));
      expect(Math.abs(total - entry.before[figure])).toBeLessThanOrEqual(0.01 * Math.abs(total));
    }
    expect(metrics.cellArea).toBeCloseTo(entry.before.cellArea, 0);
  });
});
