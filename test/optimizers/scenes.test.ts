import { describe, expect, it } from 'vitest';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { gpioCase, readSceneCase, scanCase } from '../../bench/support/sceneCases.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize, type Report } from '../../src/optimizers/optimize.js';
import type { Progress } from '../../src/optimizers/runControl.js';
import { describeWith } from '../support/available.js';
import { codesOf, quickly, TIGHT } from '../support/generated.js';
import { slowIt } from '../support/quick.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

/** Every delay, slew and check is so many times as long. */
const scaled = (liberty: string, factor: number) =>
  liberty.replace(/values\s*\([^)]*\)/g, (values) =>
    values.replace(/\d+(\.\d+)?/g, (value) => `${factor * Number(value)}`),
  );

function withScenes(
  common: Record<string, string>,
  liberty: string,
  scenes: Record<string, [factor: number, sdc: string]>,
) {
  const texts = Object.entries(scenes).flatMap(([name, [factor, sdc]]) => [
    [`${factor}.lib`, scaled(liberty, factor)],
    [`${name}.sdc`, sdc],
  ]);
  const files = Object.entries({ ...common, ...Object.fromEntries(texts) }).map(([name, text]) =>
    memoryFile(name, text),
  );
  const list = Object.entries(scenes).map(([name, [factor]]) => ({
    name,
    liberty: [`${factor}.lib`],
    sdc: [`${name}.sdc`],
  }));
  return readDesign(files, { scenes: list }, () => {});
}

function generatedIn(scenes: Record<string, [factor: number, sdc: string]>, cells = 60) {
  const texts = Object.fromEntries(demoFiles(cells).map((file) => [file.name, readText(file)]));
  const textOf = (end: string) => Object.entries(texts).find(([name]) => name.endsWith(end))![1];
  const own = Object.entries(scenes).map(([name, [factor, sdc]]) => [name, [factor, `${textOf('.sdc')}\n${sdc}`]]);
  return withScenes({ 'a.lef': textOf('.lef'), 'a.def': textOf('.def') }, textOf('.lib'), Object.fromEntries(own));
}

function expectNoSceneWorse({ before, after }: Report) {
  for (const [at, is] of after.scenes.entries()) {
    const was = before.scenes[at];
    for (const name of ['worstSlack', 'totalNegativeSlack', 'worstHoldSlack', 'totalNegativeHoldSlack'] as const)
      expect(is[name] ?? 0, `${name} in ${is.name}`).toBeGreaterThan(Math.min(0, was[name] ?? 0) - 1e-3);
    for (const name of ['slewViolations', 'capacitanceViolations', 'fanoutViolations'] as const)
      expect(is[name], `${name} in ${is.name}`).toBeLessThanOrEqual(was[name]);
  }
}

/** Each times half of the registers. */
const HALVES = ['[02468]', '[13579]'].map(
  (digits) => `${TIGHT}foreach pin [all_registers -data_pins] {
    if {[regexp {${digits}/} [get_full_name $pin]]} { set_false_path -to $pin }
  }\nset_false_path -to [all_outputs]`,
);

describe('auto in several scenes', () => {
  it.each(['minimal', 'full'])('serves two modes with different paths, with scope=%s', (scope) => {
    const result = quickly(generatedIn({ even: [1, HALVES[0]], odd: [1.2, HALVES[1]] }), { scope });
    const { before, after } = result.report;
    for (const at of [0, 1]) {
      expect(before.scenes[at].totalNegativeSlack).toBeLessThan(-50);
      expect(after.scenes[at].totalNegativeSlack).toBeGreaterThan(0.7 * before.scenes[at].totalNegativeSlack!);
    }
    expect(codesOf(result)).not.toContain('CHANGES_WITHDRAWN');
  });

  slowIt('leaves out a scene that never binds, and makes the same changes as without it', () => {
    const seen = new Set<string>();
    const onProgress = ({ scenes = [] }: Progress) => scenes.forEach(({ name }) => seen.add(name));
    const request = { algorithm: 'auto', parameters: { scope: 'minimal' } };
    const both = optimize(generatedIn({ typical: [0.9, TIGHT], slow: [1, TIGHT] }), request, { onProgress });
    expect([...seen]).toEqual(['slow']);
    expect(both.report.changes.resized + both.report.changes.added).toBeGreaterThan(0);
    expect(both.edits).toEqual(optimize(generatedIn({ slow: [1, TIGHT] }), request).edits);
  });

  const PAIR = { 'a.v': tinyVerilog('DFF s CK=clk D=in Q=a; DFF r CK=clk D=a Q=out') };
  const clock = (period: number, hold: number) =>
    `create_clock -name clk -period ${period} clk\nset_propagated_clock clk\nset_clock_uncertainty -hold ${hold} clk`;

  it('takes in a scene that its changes have made fail', () => {
    const phases: string[] = [];
    const onProgress = ({ scenes = [] }: Progress) => phases.push(scenes.map(({ name }) => name).join());
    const scenes = { tight: [1, clock(400, 0)], early: [1, clock(900, 150)], slow: [4, clock(900, 0)] } as const;
    const { report } = optimize(withScenes(PAIR, TINY_LIBRARY, scenes as never), { algorithm: 'auto' }, { onProgress });
    expect(phases.find(Boolean)).not.toContain('slow');
    expect(phases.at(-1)).toContain('slow');
    expectNoSceneWorse(report);
  });

  it.each(['minimal', 'full'])('keeps met setup in a scene that was left out, with scope=%s', (scope) => {
    const lines =
      'DFF s CK=clk D=in Q=a; DFF r CK=clk D=a Q=out; DFF u CK=clk D=in Q=b; SLOW g A=b Z=c; DFF x CK=clk D=c Q=out2';
    const design = withScenes({ 'a.v': tinyVerilog(lines) }, TINY_LIBRARY, {
      tight: [1, `${clock(150, 0)}\nset_false_path -to r/D`],
      early: [1, `${clock(2000, 150)}\nset_false_path -to x/D`],
      function: [1, clock(160, 0)],
    });
    const { report } = optimize(design, { algorithm: 'auto', parameters: { scope } });
    expect(report.after.worstSlack).toBeGreaterThan(0);
    expect(report.unfixed).toMatchObject([{ endpoint: 'r/D', scene: 'early', cause: 'sceneConflict' }]);
  });

  it('keeps holdMargin in a scene that passes by far', () => {
    const design = withScenes(PAIR, TINY_LIBRARY, { slow: [2, clock(3000, 200)], fast: [0.5, clock(300, 0)] });
    const { after } = optimize(design, { algorithm: 'auto', parameters: { holdMargin: 120 } }).report;
    expect(after.worstHoldSlack).toBeGreaterThanOrEqual(120);
  });

  it('names a conflict between scenes, and adds nothing for it', () => {
    const design = withScenes(PAIR, TINY_LIBRARY, { slow: [3, clock(500, 200)], fast: [0.5, clock(500, 200)] });
    const { report } = optimize(design, { algorithm: 'auto' });
    expect(report.unfixed).toMatchObject([
      {
        check: 'hold',
        scene: 'fast',
        cause: 'sceneConflict',
        reason: expect.stringMatching(/in fast, which is \d+ ps in slow/),
      },
    ]);
    expectNoSceneWorse(report);
  });
});

describe("the papers' methods", () => {
  const design = generatedIn({
    fast: [0.6, `${TIGHT}set_clock_uncertainty -hold 50 clk`],
    odd: [1, HALVES[1]],
    even: [1.3, HALVES[0]],
  });
  // One for each way in which a method reaches the design.
  for (const name of ['max-slack', 'multi-source', 'lagrangian', 'min-cut', 'global-route', 'tree-layers'])
    (name === 'max-slack' ? it : slowIt)(`${name} gains in the worst scene, and makes no other worse`, () => {
      const { report } = quickly(design, { maxBuffers: 10 }, name);
      expect(report.after.scenes[2].totalNegativeSlack).toBeGreaterThan(report.before.scenes[2].totalNegativeSlack!);
      const others = ({ scenes, ...rest }: Report['before']) => ({ ...rest, scenes: scenes.slice(0, 2) });
      expectNoSceneWorse({ ...report, before: others(report.before), after: others(report.after) });
    });
});

describeWith(['data'], 'auto on real designs in several scenes', () => {
  slowIt('closes a function and a scan mode in two corners', () => {
    const { report } = optimize(readSceneCase(scanCase()), { algorithm: 'auto' });
    expect([report.before.worstSlack! < 0, report.before.worstHoldSlack! < 0]).toEqual([true, true]);
    expect(report.stopReason).toBe('timingMet');
  });

  slowIt('makes no scene of gpio_control_block worse, whose rows are full', () => {
    const { report } = optimize(readSceneCase(gpioCase()), { algorithm: 'auto', parameters: { holdMargin: 600 } });
    expect(report.warnings.map(({ code }) => code)).toContain('HOLD_MARGIN_MISSED');
    expect(new Set(report.unfixed.map(({ cause }) => cause))).toEqual(new Set(['protected', 'noRoom']));
    expectNoSceneWorse(report);
  });
});
