import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { runOpenSta } from '../../bench/support/openSta.js';
import type { Warning } from '../../src/design/diagnostics.js';
import { castsDoubt } from '../../src/design/warningKinds.js';
import { findUnconstrained } from '../../src/evaluation/findUnconstrained.js';
import { measure } from '../../src/evaluation/measure.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { describeWith } from '../support/available.js';
import { floorplan } from '../support/floorplans.js';
import { tinyDesign, tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

function warningsOf(files: SourceFile[], options: ReadOptions = {}) {
  const warnings: Warning[] = [];
  const warn = (warning: Warning) => warnings.push(warning);
  measure(readDesign(files, options, warn), warn);
  return warnings;
}
const codesOf = (files: SourceFile[], options?: ReadOptions) => warningsOf(files, options).map(({ code }) => code);
const demoWith = (ending: string, change: (text: string) => string) =>
  demoFiles().map((file) => (file.name.endsWith(ending) ? memoryFile(file.name, change(readText(file))) : file));

describe('a design that is whole', () => {
  it('gets no warning, in any format', () => {
    const examples = ['tree', 'bus', 'line', 'maze'].map((name) => [
      memoryFile('design.json', readFileSync(`examples/${name}.json`)),
    ]);
    expect([demoFiles(), ...examples].flatMap((files) => warningsOf(files))).toEqual([]);
    measure(floorplan(), ({ code }) => expect.fail(code));
  });
});

describe('a cell without Liberty', () => {
  it('is named, with the count of its instances', () => {
    const files = demoWith('.lib', (text) => text.replace(/cell \("?INV_X1"?\)/, 'cell (RENAMED)'));
    const count = readText(files.find(({ name }) => name.endsWith('.def'))!).match(/ INV_X1 /g)!.length;
    expect(warningsOf(files)).toContainEqual({
      code: 'CELL_WITHOUT_LIBERTY',
      message: expect.stringMatching(new RegExp(`: INV_X1 \\(${count}\\)$`)),
    });
  });
});

describe('ideal wires', () => {
  const unplaced = demoWith('.def', (text) => text.replace(/(- u7 \S+ \+) PLACED [^;]*/, '$1 UNPLACED '));

  it('are named where a pin has no place, whatever the wire values', () => {
    const { netlist } = readDesign(unplaced, {}, () => {});
    const instance = netlist.findInstance('u7');
    const net = netlist.netNames[netlist.pinNet[netlist.instanceFirstPin[instance]]];
    for (const options of [{}, { wireRc: { resistance: 3, capacitance: 0.1 } }])
      expect(warningsOf(unplaced, options)).toEqual([{ code: 'IDEAL_WIRES', message: expect.stringContaining(net) }]);
  });

  it('are named where the LEF has no wire values', () => {
    expect(codesOf(demoWith('.lef', (text) => text.replace(/^\s*(RESISTANCE|\w*CAPACITANCE) .*$/gm, '')))).toEqual([
      'NO_WIRE_RC',
    ]);
  });

  it('are no fault where they were asked for', () => {
    expect(codesOf(unplaced, { wireRc: { resistance: 0, capacitance: 0 } })).toEqual([]);
  });
});

describe('an empty SDC', () => {
  it.each(['', '\r\n', '# to do\n', 'set period 500\n'])('is named: %j', (text) => {
    expect(codesOf(demoWith('.sdc', () => text))).toEqual(['EMPTY_SDC', 'NOTHING_CONSTRAINED']);
  });

  it('is named beside one that is not', () => {
    expect(warningsOf([...demoFiles(), memoryFile('io.sdc', '  # nothing\n')])).toMatchObject([
      { code: 'EMPTY_SDC', place: { file: 'io.sdc' } },
    ]);
  });
});

describe('what is unconstrained', () => {
  const circuit = `DFF r1 CK=clk D=in1 Q=a; DFF r2 CK=clk D=in2 Q=out1; AND g A=a B=in2 Z=b; DFF r3 CK=clk D=b Q=out2
    DFF r4 CK=clk2 D=a Q=c; DFF r5 CK=clk D=c Q=d; BUF f A=in2 Z=out3; TIE0 t Z=low; DFF r6 CK=clk D=low Q=e`;
  const sdc = `create_clock -name clk -period 1000 clk
    set_input_delay 0 -clock clk {in1 clk2}
    set_output_delay 0 -clock clk {out1 out3}\n`;
  const found = (more = '') => {
    const { timer } = measure(tinyDesign(circuit, sdc + more));
    return Object.values(findUnconstrained(timer)).map((pins: number[]) =>
      pins.map((pin) => timer.design.netlist.pinName(pin)),
    );
  };

  it('is each port without a delay, and each endpoint that no constrained path reaches', () => {
    expect(found()).toEqual([['in2'], ['out2'], ['out3', 'r2/D', 'r4/D', 'r5/D']]);
    const codes: string[] = [];
    measure(tinyDesign(circuit, sdc), ({ code }) => codes.push(code));
    expect(codes).toEqual(['REGISTER_UNCLOCKED', 'UNCONSTRAINED_PORT', 'UNCONSTRAINED_PORT', 'UNCONSTRAINED_ENDPOINT']);
  });

  it.each([
    ['set_false_path -from in2', [[], ['out2'], ['r4/D', 'r5/D']]],
    ['set_case_analysis 1 in2', [[], ['out2'], ['r4/D', 'r5/D']]],
    ['set_max_delay 500 -from in2 -to out3', [[], ['out2'], ['r2/D', 'r4/D', 'r5/D']]],
    ['set_false_path -to {out2 r4/D}', [['in2'], [], ['out3', 'r2/D', 'r5/D']]],
    ['set_false_path -from [get_clocks clk]', [['in2'], ['out2'], ['out3', 'r2/D', 'r4/D', 'r5/D']]],
    ['set_input_delay -min 0 -clock clk in2', [['in2'], ['out2'], ['out3', 'r2/D', 'r4/D', 'r5/D']]],
  ])('is not what the user left untimed on purpose: %s', (more, expected) => expect(found(more)).toEqual(expected));

  describeWith(['sta'], "against OpenSTA's check_setup", () => {
    it('is the same, but for a pin that is tied off, which OpenSTA 2.0 lists too', () => {
      const input = { liberty: [TINY_LIBRARY], verilog: tinyVerilog(circuit), top: 'top', sdc };
      const listed = (option: string) =>
        [...runOpenSta(input, `check_setup -verbose ${option}`).matchAll(/^ {2}(\S+)$/gm)].map(([, name]) => name);
      const [inputs, outputs, endpoints] = found();
      expect([inputs, outputs]).toEqual([listed('-no_input_delay'), listed('-no_output_delay')]);
      expect([...outputs, ...endpoints, 'r6/D'].sort()).toEqual(listed('-unconstrained_endpoints').sort());
    });
  });
});

describe('a constraint on an object that it does not fit', () => {
  const messagesOf = (sdc: string) => {
    const messages: string[] = [];
    tinyDesign(
      'BUF u A=in1 Z=n; DFF r CK=clk D=n Q=out1',
      `create_clock -name clk -period 1000 clk\n${sdc}`,
      ({ code, place, message }) => messages.push(`${code} ${place?.line} ${message}`),
    );
    return messages.filter((message) => message.startsWith('SDC_'));
  };

  it.each([
    ['set_input_delay 5 -clock clk {in1 out1}', 'an output: out1'],
    ['set_output_delay 5 -clock clk {in1 out1}', 'an input: in1'],
    ['set_input_transition 5 out1', 'an output: out1'],
    ['set_drive 5 out1', 'an output: out1'],
    ['set_driving_cell -lib_cell BUF out1', 'an output: out1'],
    ['set_max_capacitance 1 [get_ports {in1 out1}]', 'what drives no net: out1'],
    ['set_max_fanout 1 [get_pins u/*]', 'what drives no net: u/A'],
    ['set_disable_timing -from Z -to A [get_cells u]', 'a cell without such an arc: BUF'],
  ])('gets a warning: %s', (sdc, place) =>
    expect(messagesOf(sdc)).toEqual([`SDC_IGNORED 2 ${sdc.split(' ')[0]} has no effect on ${place}`]),
  );

  it.each([
    'set_max_transition 1 [get_ports out1]',
    'set_max_fanout 1 [get_cells u]',
    'set_max_capacitance 1 [current_design]',
    'set_disable_timing -from A [get_cells u]',
    'set_disable_timing -from CK -to D [get_cells r]',
  ])('is not one that it fits: %s', (sdc) => expect(messagesOf(sdc)).toEqual([]));
});

it('the manual says of each code whether it fails --strict', () => {
  const rows = [...readFileSync('docs/warnings.md', 'utf8').matchAll(/^\| `([A-Z_]+)` +\| (\w+)/gm)];
  const remarks = [...readFileSync('src/design/warningKinds.ts', 'utf8').matchAll(/'([A-Z_]+)'/g)];
  expect(rows.filter(([, code, strict]) => strict !== (castsDoubt({ code }) ? 'fails' : 'passes'))).toEqual([]);
  expect(rows.map(([, code]) => code)).toEqual(expect.arrayContaining(remarks.map(([, code]) => code)));
});
