import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { designInput } from '../../src/cli/inputs/designInput.js';
import type { ReadFlags } from '../../src/cli/support/options.js';
import { formatWarning } from '../../src/design/diagnostics.js';
import { inScene } from '../../src/design/scenes.js';
import { measure } from '../../src/evaluation/measure.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { describeWith } from '../support/available.js';
import { clockSdc, flowScripts, libreLaneRun, writeTree } from '../support/flowFolders.js';
import { useFolder } from '../support/server.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const folder = useFolder();
afterAll(() => vi.unstubAllEnvs());

function inputOf(paths: string[], flags: ReadFlags = {}) {
  let said = '';
  const stderr = vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((said += text)));
  try {
    const { files, options } = designInput(paths, flags, (warning) => (said += `Warning: ${formatWarning(warning)}\n`));
    return { files, options, said, names: files.map(({ name }) => basename(name)).sort() };
  } finally {
    stderr.mockRestore();
  }
}

function read(paths: string[], flags: ReadFlags = {}) {
  const input = inputOf(paths, flags);
  const codes: string[] = [];
  const design = readDesign(input.files, input.options, ({ code }) => codes.push(code));
  const { cells, voltage } = design.netlist.library;
  return {
    ...input,
    design,
    codes,
    voltage,
    clock: design.constraints.clocks[0],
    wire: design.wires.layers[design.wires.signalLayer],
    barred: cells.filter(({ dontUse }) => dontUse?.startsWith('set_dont_use')).map(({ name }) => name),
    slack: () => measure(design, () => {}).metrics.worstSlack!,
  };
}

const env = (values: Record<string, string>) => ({
  env: Object.entries(values).map(([name, value]) => ({ name, value })),
});

describeWith(['data'], "a LibreLane run's folder", () => {
  let run: string;
  beforeAll(() => void (run = libreLaneRun(join(folder, 'lane'))));

  it('gives the design that its files give one by one, with the wires and the barred cells', () => {
    const found = read([join(run, 'final')], { corner: 'nom_tt' });
    writeTree(folder, { 'propagate.sdc': 'set_propagated_clock [all_clocks]' });
    const files = [
      'final/def/gcd.def',
      'final/sdc/gcd.sdc',
      'final/spef/nom/gcd.nom.spef',
      '../../../../propagate.sdc',
    ];
    const libraries = ['tt.lib', 'cells.lef'].map((name) => join(folder, 'lane/pdk/free45', name));
    expect(found.slack()).toBe(read([...files.map((path) => join(run, path)), ...libraries]).slack());
    expect(found.codes).toEqual(['WIRES_AVERAGED', 'WIRES_AVERAGED']);
    expect(found.wire).toMatchObject({ resistance: expect.closeTo(3), capacitance: expect.closeTo(0.09) });
    expect(found.barred).toEqual(['BUF_X32', 'CLKBUF_X1', 'CLKBUF_X2', 'CLKBUF_X3', 'INV_X32']);
    expect(found.said).toMatch(/corners +nom_tt; not timed: max_ss\n[^]*SPEF .*gcd\.nom\.spef/);
    expect(found.said).not.toContain('Warning');
  });

  it("is found from the run's and the design's folder too, and through a link", () => {
    symlinkSync(join(run, 'final'), join(folder, 'link'));
    for (const path of [run, join(folder, 'link/'), join(folder, 'lane/gcd')])
      expect(inputOf([path]).said).toBe(inputOf([join(run, 'final')]).said);
  });

  it('has a scene for each corner, with the figures of that corner alone', () => {
    const figures = (flags: ReadFlags) => measure(read([run], flags).design).metrics.scenes;
    const scenes = figures({});
    expect(scenes).toEqual([...figures({ corner: 'nom_tt' }), ...figures({ corner: 'max_ss' })]);
    expect(scenes[1].worstSlack).toBeLessThan(scenes[0].worstSlack!);
    expect(inputOf([run], { corner: 'max_ss' }).names).toEqual(expect.arrayContaining(['ss.lib', 'gcd.max.spef']));
    expect(() => inputOf([run], { corner: 'hot' })).toThrow('no corner "hot", but nom_tt, max_ss');
  });

  it('gives each corner its own wires, under one SDC', () => {
    const LAYERS_RC = { 'nom_*': { metal2: { res: 0.004, cap: 0.08 } }, 'max_*': { metal2: { res: 0.008, cap: 0.1 } } };
    const other = libreLaneRun(join(folder, 'wires'), { LAYERS_RC, SIGNAL_WIRE_RC_LAYERS: ['metal2'] });
    const { design, wire, barred } = read([join(other, '34-openroad-detailedplacement')]);
    const { wiring, constraints } = design.scenes![1];
    expect([wire.resistance, wiring!.wires.layers[wiring!.wires.signalLayer].resistance]).toEqual([4, 8]);
    expect([constraints, design.constraints.clocks[0].period, barred.length]).toEqual([undefined, 1500, 5]);
  });

  it('stands for the command line beside a scenes file, with its default corner and its settings', () => {
    const modes = writeTree(join(folder, 'modes'), {
      'scenes.json': '{"scenes": [{"name": "own"}, {"name": "tight", "sdc": ["tight.sdc"]}]}',
      'tight.sdc': clockSdc(0.4),
    });
    const { design, names } = read([run], { scenes: join(modes, 'scenes.json') });
    expect(names).not.toContain('ss.lib');
    expect(design.scenes![1].constraints!.clocks[0].period).toBe(400);
    expect(design.scenes![1].wiring).toBeUndefined();
  });

  it("gives a step's design, and the flow's values to the design's own SDC", () => {
    const step = join(run, '34-openroad-detailedplacement');
    const found = read([step]);
    expect(found.design.routes.size).toBe(0);
    expect(found.clock.period).toBe(1500);
    expect(read([step], env({ CLOCK_PERIOD: '4' })).clock.period).toBe(2000);
  });

  it('gives way to the files beside it, and is completed by them', () => {
    const at = writeTree(join(folder, 'beside'), {
      'tight.sdc': clockSdc(0.4),
      'more.sdc': 'set_clock_uncertainty 0.1 clk',
      'macro.lef': 'MACRO ram\n SIZE 10 BY 10 ;\nEND ram\n',
    });
    const tight = read([run, join(at, 'tight.sdc'), join(folder, 'lane/pdk/free45/ss.lib'), join(at, 'macro.lef')]);
    expect([tight.clock.period, tight.voltage, tight.barred.length]).toEqual([400, 0.95, 5]);
    expect(tight.names).not.toContain('gcd.sdc');
    expect(read([run, join(at, 'more.sdc')]).slack()).toBeCloseTo(read([run]).slack() - 100, 2);
    const placed = inputOf([run, join(run, '34-openroad-detailedplacement/gcd.def')]);
    expect(placed.names.filter((name) => /\.(def|spef)$/.test(name))).toEqual(['gcd.def']);
  });

  it('says what is missing after a move, and finds the PDK under PDK_ROOT', () => {
    const moved = libreLaneRun(join(folder, 'moved'), { SIGNOFF_SDC_FILE: '/container/gcd/own.sdc' }, '/container');
    const { said } = inputOf([moved]);
    expect(said).toMatch(/Liberty file is not there: \/container\/pdk\/free45\/tt\.lib \[FLOW_INCOMPLETE]/);
    expect(said).toContain('barred cells is not there');
    const found = read([moved], env({ PDK_ROOT: join(folder, 'moved/pdk') }));
    expect([found.clock.period, found.barred.length]).toEqual([1500, 5]);
  });

  it('is completed by libraries where only `final` was copied', () => {
    const copy = join(folder, 'a/b/final');
    cpSync(join(run, 'final'), copy, { recursive: true });
    expect(inputOf([copy]).said).toMatch(/no resolved\.json[^]*it has no Liberty file/);
    const libraries = ['tt.lib', 'cells.lef'].map((name) => join(folder, 'lane/pdk/free45', name));
    expect(read([copy, ...libraries]).slack()).toBe(read([run]).slack());
  });

  it('names the line of a fault in its configuration', () => {
    const broken = writeTree(join(folder, 'broken'), { 'resolved.json': '{\n"LIB": 3\n}' });
    expect(() => inputOf([broken])).toThrow(/resolved\.json:2: LIB/);
  });
});

describeWith(['data', 'make'], 'a design of OpenROAD-flow-scripts', () => {
  let flow: string;
  const at = (path: string) => join(flow, path);
  beforeAll(() => void (flow = flowScripts(join(folder, 'scripts'))));

  it('gives its last results, from their folder or from that of its config.mk', () => {
    const found = read([at('results/nangate45/gcd/base')]);
    const files = [
      '6_final.def',
      '6_final.sdc',
      '6_final.spef',
      'cells.lef',
      'setRC.tcl',
      'slackline-flow.tcl',
      'typical.lib',
    ];
    expect(found.names).toEqual(files);
    expect(found.wire).toMatchObject({ name: 'metal3', resistance: 3.5, capacitance: 0.1 });
    expect(found.barred).toEqual(['BUF_X32', 'CLKBUF_X1', 'CLKBUF_X2', 'CLKBUF_X3']);
    expect([found.codes, found.said.includes('Warning')]).toEqual([[], false]);
    for (const path of ['designs/nangate45/divisor', 'results/nangate45/gcd'])
      expect(inputOf([at(path)]).said).toBe(found.said);
  });

  it("takes no later stage's SDC, and says that a later stage has no DEF", () => {
    const found = read([at('designs/nangate45/divisor')], env({ FLOW_VARIANT: 'placed' }));
    expect(found.clock).toMatchObject({ period: 700, propagated: false });
    expect(found.said).toMatch(/4_cts\.odb .*make all_defs/);
  });

  it("takes make's variables, and corners", () => {
    const design = [at('designs/nangate45/divisor')];
    vi.stubEnv('A_PROMPT', '$(unclosed');
    expect(inputOf(design, env({ CORNER: 'slow' })).names).toContain('slow.lib');
    const corners = read(design, env({ CORNERS: 'slow typ' }));
    expect(corners.design.scenes!.map(({ name }) => name)).toEqual(['slow', 'typ']);
    expect([corners.voltage, corners.design.scenes![1].library!.voltage]).toEqual([0.95, 1.1]);
    expect(inputOf(design, { ...env({ CORNERS: 'slow typ' }), corner: 'typ' }).names).toContain('typical.lib');
  });

  it('says what is missing, and what make refuses', () => {
    rmSync(at('platforms/nangate45/setRC.tcl'));
    expect(inputOf([at('results/nangate45/gcd')]).said).toMatch(/script is not there: .*setRC\.tcl/);
    writeTree(flow, { 'designs/nangate45/bad/config.mk': 'ifeq (a,b)\n' });
    expect(() => inputOf([at('designs/nangate45/bad')])).toThrow(/config\.mk:2: .*endif/);
  });
});

describe('any other folder', () => {
  it("stands for the design's files in it, and the files that they source are collected", () => {
    const plain = writeTree(join(folder, 'plain'), {
      'top.v': 'module top; endmodule',
      'main.sdc': `source [file dirname [info script]]/../shared/first.inc
        foreach port [all_inputs] { if {[get_property $port name] eq "a"} { source $::env(NAME).sdc } }`,
      'common.sdc': 'set a 1',
      'eco.tcl': 'set a 2',
      'metrics.json': '{}',
      '../shared/first.inc': 'puts [expr $unknown * 2]; source second.inc',
      '../shared/second.inc': '',
    });
    const { names, options, said } = inputOf([plain], env({ NAME: 'common' }));
    expect(names).toEqual(['common.sdc', 'first.inc', 'main.sdc', 'second.inc', 'top.v']);
    expect(options.sourced!.map((path) => basename(path))).toEqual(['first.inc', 'second.inc', 'common.sdc']);
    expect(said).toContain('left out: eco.tcl, metrics.json');
  });
});

describe('a scenes file', () => {
  const sdc = (period: number) => `create_clock -name clk -period ${period} clk\nset_output_delay 0 -clock clk out1\n`;
  const chip = writeTree(join(folder, 'chip'), {
    'top.v': tinyVerilog('DFF r CK=clk D=out1 Q=out1'),
    'slow/cells.lib': TINY_LIBRARY,
    'fast/cells.lib': TINY_LIBRARY.replace('cell_leakage_power : 2', 'cell_leakage_power : 3'),
    'function/main.sdc': 'source clocks.tcl',
    'function/clocks.tcl': sdc(1000),
    'scan/main.sdc': 'source clocks.tcl',
    'scan/clocks.tcl': sdc(9000),
    'plain.sdc': sdc(500),
    'uncertain.sdc': 'source plain.sdc\nset_clock_uncertainty 100 clk',
  });
  const scenesFile = (scenes: object[] | string) => {
    const text = typeof scenes === 'string' ? scenes : JSON.stringify({ scenes }, null, 1);
    return { scenes: join(writeTree(join(chip, 'setup'), { 'scenes.json': text }), 'scenes.json') };
  };
  const at = (...names: string[]) => names.map((name) => join(chip, name));
  const periods = ({ design }) => design.scenes.map((scene) => inScene(design, scene).constraints.clocks[0].period);

  it('names files from its own folder, where they and what they source may be namesakes', () => {
    const found = read(
      at('top.v'),
      scenesFile([
        { name: 'a', liberty: ['../slow/cells.lib'], sdc: ['../function/main.sdc'], wireRc: [3, 0.1] },
        { name: 'b', liberty: ['../fast/cells.lib'], sdc: ['../scan/main.sdc'], checks: ['hold'] },
      ]),
    );
    expect(periods(found)).toEqual([1000, 9000]);
    expect(found.wire).toMatchObject({ resistance: 3, capacitance: 0.1 });
    expect(found.design.scenes![1]).toMatchObject({ checks: ['hold'], library: expect.anything() });
  });

  it("leaves the command line's files to the other scenes, even where one names or sources them", () => {
    const scenes = [{ name: 'a', liberty: ['../slow/cells.lib'], sdc: ['../uncertain.sdc'] }, { name: 'b' }];
    const flags = { ...scenesFile(scenes), wireRc: { resistance: 0, capacitance: 0 } };
    const { design, codes } = read([...at('top.v', 'slow/cells.lib', 'plain.sdc'), flags.scenes], flags);
    const [a, b] = measure(design).metrics.scenes;
    expect([b.worstSlack! - a.worstSlack!, codes]).toEqual([100, []]);
  });

  it.each([
    [
      [{ name: 'a', liberty: ['none.lib'] }],
      /scenes\.json:6: scenes\[0]\.liberty\[0]: .*setup\/none\.lib: there is no such file/,
    ],
    [[{ name: 'a' }, { name: 'A' }], /scenes\.json:7: scenes\[1]\.name: two scenes are named A/],
    [[{ name: '../a' }], /scenes\.json:4: scenes\[0]\.name: a name has/],
    [[{ name: 'a', wireRc: '3,0.1' }], /scenes\.json:5: scenes\[0]\.wireRc: give .* as a pair/],
    [[{ name: 'a', libs: [] }], /scenes\.json:3: scenes\[0]: unrecognized key: "libs"/],
    [[{ name: 'a', spef: ['../plain.sdc'] }], /plain\.sdc: the scene a names it, but it is not among the SPEF files/],
    [[], /scenes\.json:2: scenes: give at least one scene/],
    ['{"scenes": [\n{"name": "a",}]}', /scenes\.json:2: this is not JSON/],
  ])('is refused with its place: %j', (scenes, message) => {
    expect(() => read(at('top.v', 'slow/cells.lib'), scenesFile(scenes))).toThrow(message);
  });
});
