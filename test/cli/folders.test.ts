import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { designInput } from '../../src/cli/inputs/designInput.js';
import type { ReadFlags } from '../../src/cli/support/options.js';
import { formatWarning } from '../../src/design/diagnostics.js';
import { measure } from '../../src/evaluation/measure.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { describeWith } from '../support/available.js';
import { clockSdc, flowScripts, libreLaneRun, writeTree } from '../support/flowFolders.js';
import { useFolder } from '../support/server.js';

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
    const found = read([join(run, 'final')]);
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
    expect(found.said).toMatch(/corner +nom_tt; .*max_ss\n[^]*SPEF .*gcd\.nom\.spef/);
    expect(found.said).not.toContain('Warning');
  });

  it("is found from the run's and the design's folder too, and through a link", () => {
    symlinkSync(join(run, 'final'), join(folder, 'link'));
    for (const path of [run, join(folder, 'link/'), join(folder, 'lane/gcd')])
      expect(inputOf([path]).said).toBe(inputOf([join(run, 'final')]).said);
  });

  it('has other corners', () => {
    expect(inputOf([run], { corner: 'max_ss' }).names).toEqual(expect.arrayContaining(['ss.lib', 'gcd.max.spef']));
    expect(() => inputOf([run], { corner: 'hot' })).toThrow('no corner "hot", but nom_tt, max_ss');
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
    expect(inputOf(design, env({ CORNERS: 'slow typ' })).names).toContain('slow.lib');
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
