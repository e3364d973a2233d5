import { describe, expect, it } from 'vitest';
import { noEdits } from '../../src/design/edits.js';
import { formatWarning } from '../../src/design/diagnostics.js';
import { inScene } from '../../src/design/scenes.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { measure } from '../../src/evaluation/measure.js';
import { metricsOf } from '../../src/evaluation/metrics.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const HEADER = TINY_LIBRARY.slice(0, TINY_LIBRARY.indexOf('cell ('));
const cellText = (name: string) => new RegExp(`cell \\(${name}\\)[^]*?(?=cell \\()`).exec(TINY_LIBRARY)![0];
const changed = (name: string, change: (text: string) => string) => TINY_LIBRARY.replace(cellText(name), change);
const sdc = (period: number) => `create_clock -name clk -period ${period} clk
  set_input_delay 0 -clock clk in1
  set_output_delay 0 -clock clk out1\n`;
const spef = (load: number) => `*SPEF "IEEE 1481-1999"\n*C_UNIT 1 FF\n*R_UNIT 1 OHM
*D_NET q ${load}\n*CONN\n*I r:Q O\n*I b:A I\n*CAP\n1 b:A ${load}\n*RES\n1 r:Q b:A 10\n*END\n`;

const TEXTS = {
  'top.v': tinyVerilog('DFF r CK=clk D=in1 Q=q; BUF b A=q Z=out1'),
  'fast.lib': TINY_LIBRARY,
  'slow.lib': changed('BUF', () => cellText('SLOW').replace('SLOW', 'BUF')),
  'function.sdc': sdc(1000),
  'scan.sdc': sdc(5000),
  'max.spef': spef(8),
  'min.spef': spef(2),
};
const IDEAL = { resistance: 0, capacitance: 0 };

function read(names: string[], options: ReadOptions = {}, more: Record<string, string> = {}) {
  const texts: Record<string, string> = { ...TEXTS, ...more };
  const opened: string[] = [];
  const files = ['top.v', ...names].map((name) => ({
    name,
    chunks: () => (opened.push(name), memoryFile(name, texts[name]).chunks()),
  }));
  const warnings: string[] = [];
  const design = readDesign(files, { wireRc: IDEAL, ...options }, (warning) => warnings.push(formatWarning(warning)));
  const figures = measure(design).metrics.scenes.map(metricsOf);
  return { design, warnings, opened: opened.sort(), figures };
}

const CORNERS = ['fast', 'slow'].map((name) => ({ name, liberty: [`${name}.lib`] }));
const inCorners = (slow: string, options: ReadOptions = {}, more = {}) =>
  read(['fast.lib', 'slow.lib', 'function.sdc'], { scenes: CORNERS, ...options }, { 'slow.lib': slow, ...more });

describe('two corners in two modes', () => {
  const lists = ['function.sdc', 'scan.sdc'].flatMap((mode) => [
    ['slow.lib', mode, 'max.spef'],
    ['fast.lib', mode, 'min.spef'],
  ]);
  const scenes = lists.map(([liberty, mode, wires], at) => ({
    name: `s${at}`,
    liberty: [liberty],
    sdc: [mode],
    spef: [wires],
  }));
  const all = read([...new Set(lists.flat())], { scenes });

  it('have the figures that each has alone', () => {
    expect(all.figures).toEqual(lists.flatMap((names) => read(names).figures));
    expect(new Set(all.figures.map(({ worstSlack }) => worstSlack)).size).toBe(4);
  });

  it('share their parts, and no file is read or warned of more often than for one scene', () => {
    const [first, second, third, fourth] = all.design.scenes!;
    expect([first, third].map(Object.keys)).toEqual([
      ['name', 'checks'],
      ['name', 'checks', 'constraints'],
    ]);
    expect(fourth.library).toBe(second.library);
    expect(fourth.wiring).toBe(second.wiring);
    expect(fourth.constraints).toBe(third.constraints);
    const alone = read(lists[0]);
    expect(all.opened.filter((name) => alone.opened.includes(name))).toEqual(alone.opened);
    expect(all.warnings).toEqual([...alone.warnings, ...read(lists[1]).warnings]);
  });

  it('export the wires of each scene that has others than the first', () => {
    const spefs = exportFiles(all.design, noEdits()).filter(({ name }) => name.endsWith('.spef'));
    const loads = spefs.map((file) => [file.name, /^\*D_NET q (\S+)/m.exec([...file.text()].join(''))![1]]);
    expect(Object.fromEntries(loads)).toEqual({ 'design.spef': '8', 'design.s1.spef': '2', 'design.s3.spef': '2' });
  });
});

it("exports the wires of a mode that sets a net's load", () => {
  const scenes = [{ name: 'a' }, { name: 'b', sdc: ['scan.sdc'] }];
  const { design } = read(
    ['fast.lib', 'function.sdc', 'scan.sdc'],
    { scenes },
    { 'scan.sdc': `${sdc(5000)}set_load 3 [get_nets q]` },
  );
  expect(exportFiles(design, noEdits()).map(({ name }) => name)).toContain('design.b.spef');
});

describe('a cell that differs between corners', () => {
  it.each([
    [
      'is missing',
      () => '',
      /cell "BUF" is in the libraries of the scene fast, but not in those of slow; the design uses it/,
    ],
    [
      'has other pins',
      (text: string) => text.replace(/\bA\b/g, 'I'),
      /cell "BUF" has the pins \(input A, output Z\) in the scene fast, but \(input I, output Z\) in slow/,
    ],
  ])('is named if it %s, even where it is barred', (_, change, message) => {
    expect(() => inCorners(changed('BUF', change), { dontUse: ['BUF'] })).toThrow(message);
  });

  it('is named if it drives a port', () => {
    const more = { 'function.sdc': `${sdc(1000)}set_driving_cell -lib_cell INV in1` };
    expect(() =>
      inCorners(
        changed('INV', () => ''),
        { dontUse: ['INV'] },
        more,
      ),
    ).toThrow(/"INV" .* the design uses it/);
  });

  it('may be barred if the design does not use it, and then shifts no id', () => {
    const more = { 'fast.lib': changed('AND', () => '') };
    expect(() => inCorners(TEXTS['slow.lib'], {}, more)).toThrow(
      /"AND" .* scene slow, but not in those of fast; .*--dont-use/,
    );
    expect(inCorners(TEXTS['slow.lib'], { dontUse: ['AND'] }, more).figures).toEqual(
      inCorners(TEXTS['slow.lib']).figures,
    );
  });

  it('may have inner pins of its own, beside a black box', () => {
    const slow = changed('DFF', (text) => text.replace('pin (', 'pin (AA) { direction : internal; } pin ('));
    const top = `${TEXTS['top.v'].replace('endmodule', 'BOX x (.I(in1));\nendmodule')}module BOX (input I); endmodule\n`;
    const { figures, design } = inCorners(slow, {}, { 'top.v': top });
    const pinsOf = ({ cells }) => cells.map(({ name, pins }) => [name, pins.map((pin) => pin.name)]);
    expect(pinsOf(inScene(design, design.scenes![1]).netlist.library)).toEqual(pinsOf(design.netlist.library));
    expect(figures[1]).toEqual(read(['fast.lib', 'function.sdc'], {}, { 'top.v': top }).figures[0]);
  });
});

it('bars and protects in all scenes what any of them does', () => {
  const slow = TEXTS['slow.lib']
    .replace('cell (INV) {', '$& dont_use : true;')
    .replace('cell (OR) {', '$& dont_touch : true;');
  const scenes = [CORNERS[0], { ...CORNERS[1], sdc: ['scan.sdc'] }];
  const more = { 'slow.lib': slow, 'scan.sdc': `${sdc(5000)}set_dont_use AND\nset_dont_touch [get_nets q]` };
  const { design } = read(['fast.lib', 'slow.lib', 'function.sdc', 'scan.sdc'], { scenes }, more);
  for (const { netlist, constraints } of design.scenes!.map((scene) => inScene(design, scene))) {
    const [inverter, and, or, buffer] = ['INV', 'AND', 'OR', 'BUF'].map(
      (name) => netlist.library.cells[netlist.findCell(name)],
    );
    expect([inverter.dontUse, and.dontUse, or.dontTouch, buffer.dontUse].map(Boolean)).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect(constraints.dontTouchNets).toEqual(['q']);
  }
});

describe('a file that no scene names', () => {
  const macro = `${HEADER}${cellText('BUF').replace('BUF', 'RAM')}}`;
  const more = { 'ram.lib': macro, 'ram_slow.lib': macro, 'top.v': TEXTS['top.v'].replace('BUF', 'RAM') };

  it("joins each scene's own libraries, or gives way to them", () => {
    const scenes = [{ name: 'fast' }, CORNERS[1]];
    const { figures, warnings } = read(['fast.lib', 'slow.lib', 'ram.lib', 'function.sdc'], { scenes }, more);
    expect([figures[1], warnings]).toEqual([read(['slow.lib', 'ram.lib', 'function.sdc'], {}, more).figures[0], []]);
  });

  it('is named where it stands in for what only one scene forgot, or is in no scene', () => {
    const scenes = [CORNERS[0], { name: 'slow', liberty: ['slow.lib', 'ram_slow.lib'] }].map((scene) => ({
      ...scene,
      sdc: ['scan.sdc'],
    }));
    const names = ['fast.lib', 'slow.lib', 'ram.lib', 'ram_slow.lib', 'function.sdc', 'scan.sdc'];
    expect(read(names, { scenes }, more).warnings).toEqual([
      expect.stringMatching(/^function\.sdc: .*FILE_IN_NO_SCENE/),
      expect.stringMatching(/^ram\.lib: the scene slow .*"RAM", but fast .*CORNERS_MIXED/),
    ]);
  });

  it('times hold in every scene if it is a `minLiberty`', () => {
    const options = { minLiberty: ['fast.lib'] };
    const names = ['slow.lib', 'fast.lib', 'function.sdc'];
    const late = { 'function.sdc': `${sdc(1000)}set_false_path -from in1` };
    const [split] = read(names, options, late).figures;
    expect(read(names, { ...options, scenes: [CORNERS[1]] }, late).figures).toEqual([split]);
    expect(split.worstHoldSlack).toBe(read(names.slice(1), {}, late).figures[0].worstHoldSlack);
  });
});

it("gives all scenes the layer that one mode's set_wire_rc adds", () => {
  const scenes = [{ name: 'a' }, { name: 'b', sdc: ['scan.sdc'] }];
  const more = { 'scan.sdc': `${sdc(5000)}set_wire_rc -resistance 1 -capacitance 0.5` };
  const { design, warnings } = read(['fast.lib', 'function.sdc', 'scan.sdc'], { scenes, wireRc: undefined }, more);
  const { wires } = design.scenes![1].wiring!;
  expect(wires.layers.map(({ name }) => name)).toEqual(design.wires.layers.map(({ name }) => name));
  expect([design.wires, wires].map((each) => each.layers[each.signalLayer].capacitance)).toEqual([0, 0.5]);
  expect(warnings).toEqual([expect.stringMatching(/^These nets .*IDEAL_WIRES/)]);
});

describe('without scenes, a message shows a scenes file that works', () => {
  const scenesIn = (message: string) => JSON.parse(/\{"scenes".*\]\}/.exec(message)![0]);

  it('for two corners', () => {
    const names = ['fast.lib', 'slow.lib', 'function.sdc'];
    let message = '';
    try {
      read(names);
    } catch (error) {
      message = (error as Error).message;
    }
    expect(read(names, scenesIn(message)).figures).toEqual(inCorners(TEXTS['slow.lib']).figures);
  });

  it.each([
    ['two modes', ['function.sdc', 'scan.sdc'], 'CLOCK_REDEFINED'],
    ['two extractions', ['function.sdc', 'max.spef', 'min.spef'], 'PARASITICS_REPLACED'],
  ])('for %s', (_, others, code) => {
    const names = ['fast.lib', ...others];
    const { figures, warnings } = read(names, scenesIn(read(names).warnings.find((text) => text.includes(code))!));
    expect(figures[0].worstSlack).toBeLessThan(figures[1].worstSlack!);
    expect(warnings.join()).not.toContain(code);
  });
});
