import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { repeaterOf } from '../../src/design/cellClasses.js';
import { RISE } from '../../src/design/minMax.js';
import { lookup } from '../../src/design/table.js';
import { measure } from '../../src/evaluation/measure.js';
import { MIB } from '../../src/formats/input/limits.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { readLibrary } from '../../src/formats/readLibrary.js';
import { Timer } from '../../src/timing/timer.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';
import { companionsOf, connectivity, placement, readSample, SAMPLES, type SampleName } from './samples.js';

const { design, warnings } = readSample();
const { netlist } = design;
const cell = (name: string) => netlist.library.cells[netlist.findCell(name)];
const edited = (name: SampleName, from: string | RegExp, to: string) =>
  readSample(name, SAMPLES[name].replace(from, to));

describe('Liberty', () => {
  it('converts units, and turns a table whose first axis is the load', () => {
    expect(lookup(cell('QUICK').late.arcs[0].delay[RISE]!, 60, 51)).toBeCloseTo(125);
    expect(cell('QUICK').pins[1]).toMatchObject({ maxCapacitance: 200, maxSlew: 500 });
    expect(cell('QUICK')).toMatchObject({ leakage: 0.5, supplyPins: ['vdd!'], thresholds: { slewDerate: 0.5 } });
  });

  it('expands buses, and finds repeaters and senses by function', () => {
    expect(
      cell('BUF_IN_NAME_ONLY')
        .late.arcs.map(({ from, sense }) => `${from} ${sense}`)
        .sort(),
    ).toEqual(['0 negative', '1 negative']);
    expect(repeaterOf(cell('QUICK'))).toMatchObject({ inverting: false });
    expect(repeaterOf(cell('BUF_IN_NAME_ONLY'))).toBeNull();
  });

  it('warns of a limit that is orders of magnitude off', () => {
    const text = TINY_LIBRARY.replace('max_capacitance : 60', 'max_capacitance : 60000');
    const codes: string[] = [];
    readLibrary([memoryFile('a.lib', text)], {}, ({ code }) => codes.push(code));
    expect(codes).toContain('IMPLAUSIBLE_LOAD_LIMIT');
  });

  it('reads SDC in the units of the library with the most cells, and says that they differ', () => {
    const codes: string[] = [];
    const files = companionsOf('top.v').map((name) => memoryFile(name, SAMPLES[name]));
    const mixed = readDesign([...files, memoryFile('tiny.lib', TINY_LIBRARY)], {}, ({ code }) => codes.push(code));
    expect(mixed.constraints.clocks[0].period).toBe(0.5);
    expect(codes).toContain('LIBRARY_UNITS_DIFFER');
  });
});

describe('LEF and DEF', () => {
  it("derive a layer's figures, and keep rows, blockages and routes", () => {
    expect(design.wires.layers[0].resistance).toBeCloseTo(2);
    expect(design.wires.layers[0].capacitance).toBeCloseTo(0.2);
    expect(design.floorplan).toMatchObject({ die: { x1: 200 }, blockages: [{ blocks: 'buffers', x0: 50, x1: 60 }] });
    expect([...design.routes.keys()]).toEqual([netlist.findNet('in[-1]')]);
    expect(cell('FILL').placement).toBe('filler');
  });

  // The pin is at (0.2, 0.3) of a cell of 1.5 by 2.
  it.each([
    ['N', 0.2, 0.3],
    ['S', 1.3, 1.7],
    ['FN', 1.3, 0.3],
    ['FS', 0.2, 1.7],
    ['W', 1.7, 0.2],
    ['E', 0.3, 1.3],
    ['FW', 0.3, 0.2],
    ['FE', 1.7, 1.3],
  ])('place a pin in orientation %s', (orientation, x, y) => {
    const turned = edited('top.def', '( 10000 0 ) N', `( 10000 0 ) ${orientation}`).design.netlist;
    expect(turned.pinX(turned.findPin('sub/first/A'))).toBeCloseTo(10 + x);
    expect(turned.pinY(turned.findPin('sub/first/A'))).toBeCloseTo(y);
  });

  it('take the netlist from Verilog where the DEF has none', () => {
    const files = { ...SAMPLES, 'top.def': SAMPLES['top.def'].replace(/\nNETS 4[^]*END NETS/, '') };
    const joined = readDesign(
      Object.entries(files)
        .filter(([name]) => name !== 'c.bench')
        .map(([name, text]) => memoryFile(name, text)),
      {},
      () => {},
    );
    expect(connectivity(joined)).toEqual(connectivity(design));
    expect(placement(joined)).toEqual(placement(design));
  });
});

it('flattens Verilog to the same names as the DEF has', () => {
  const flat = readSample('top.v').design;
  expect(connectivity(flat)).toEqual(connectivity(design));
  expect([...flat.parasitics.keys()]).toEqual([flat.netlist.findNet('scalar[7]')]);
});

it('times a net with its SPEF: typical values, coupling grounded, and a loop opened', () => {
  const timer = new Timer({ ...design, delayModel: { wire: 'elmore', load: 'lumped' } });
  expect(timer.load(netlist.findPin('sub/first/Z'), RISE)).toBeCloseTo(15);
  expect(timer.wireDelay(netlist.findPin('gate$1/D[1]'), RISE)).toBeCloseTo(0.1 * 15 + 0.2 * 5);
  expect(warnings.map(({ message }) => message).join()).toMatch(/1 nets match/);
});

describe('SDC', () => {
  it('runs as Tcl', () => {
    expect(design.constraints.clocks).toMatchObject([{ name: 'virtual', period: 500, sources: [] }]);
    expect(design.constraints.inputDelays.map(({ port, delay }) => [port, delay[0]])).toEqual([
      ['in[-1]', 100],
      ['in[0]', 100],
    ]);
    expect(design.constraints.outputDelays[0].delay[0]).toBe(-50);
    expect(design.constraints.limits).toEqual([{ kind: 'slew', pin: null, value: 400 }]);
  });

  it.each(['exec touch x', 'open x w', 'set_data_check 1'])('names %s and its line, and runs nothing', (command) => {
    expect(edited('top.sdc', /$/, command).warnings).toContainEqual({
      code: 'SDC_UNSUPPORTED',
      message: expect.stringContaining(command.split(' ')[0]),
      place: { file: 'top.sdc', line: 9 },
    });
  });

  it.each(['while 1 {}', 'proc f {} { f }; f', 'set s x; while 1 { append s $s }'])('stops %s', (script) => {
    expect(() => edited('top.sdc', /$/, script)).toThrow(expect.objectContaining({ code: 'TCL_LIMIT' }));
  });
});

it('places a .bench circuit the same way for the same seed, and scales it', () => {
  const read = (options) => readDesign([memoryFile('c.bench', SAMPLES['c.bench'])], options, () => {});
  expect(placement(read({ seed: 4 }))).toEqual(placement(read({ seed: 4 })));
  expect(read({ scale: 3 }).floorplan.die!.x1).toBeCloseTo(3 * read({}).floorplan.die!.x1);
  expect(measure(read({})).endpoints).toHaveLength(2);
});

describe('bad input names its place and cause', () => {
  it.each<[SampleName, string | RegExp, string, RegExp]>([
    ['top.def', 'gate$1 BUF_IN_NAME_ONLY', 'gate$1 MISSING', /^top\.def:12: .*MISSING/],
    ['top.def', /END NETS[^]*/, '', /^top\.def:\d+: .*ends/],
    ['top.def', '( gate$1 Z )', '( nobody Z )', /^top\.def:30: .*nobody/],
    ['cells.lib', /\}\n$/, '', /^cells\.lib:\d+: .*ends/],
    ['cells.lib', '"0.22, 0.23"', '"0.22"', /^cells\.lib:1\d: /],
    ['cells.lef', /END QUICK[^]*/, '', /^cells\.lef:\d+: .*ends/],
    ['top.v', /endmodule\n$/, '', /^top\.v:\d+: .*ends/],
    ['top.spef', '0.2\n', 'much\n', /^top\.spef:22: .*much/],
    ['top.sdc', '$period\n', '$nothing\n', /^top\.sdc:3: .*nothing/],
    ['c.bench', 'XNOR(n', 'XNOR(m', /^c\.bench:7: .*m/],
  ])('in %s, where %s becomes "%s"', (name, from, to, message) => {
    expect(() => edited(name, from, to)).toThrow(message);
  });

  it('for a missing library', () => {
    expect(() => readDesign([memoryFile('top.def', SAMPLES['top.def'])], {}, () => {})).toThrow(/^top\.def: .*LEF/);
  });

  it('past the limits of nesting and decompression', () => {
    expect(() => edited('top.v', 'in[0]}', `${'{'.repeat(100)}in[0]${'}'.repeat(101)}`)).toThrow(/^top\.v:\d+: .*nest/);
    const bomb = gzipSync(Buffer.alloc(60 * MIB, '\n').fill('VERSION 5.8 ;', 0, 13));
    expect(() => readSample('cells.lef', bomb)).toThrow(expect.objectContaining({ code: 'GZIP_TOO_LARGE' }));
  });
});
