import { expect, it } from 'vitest';
import { contestCase, dataFile } from '../../bench/support/realDesigns.js';
import { thresholdVoltages } from '../../src/design/thresholdVoltages.js';
import { measure } from '../../src/evaluation/measure.js';
import { powerBreakdown } from '../../src/evaluation/powerBreakdown.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { readLibrary } from '../../src/formats/readLibrary.js';
import { describeWith } from '../support/available.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

/** The tiny library under another name, whose cells have a suffix and another leakage. */
const twin = (name: string, suffix: string, leakage: number, more = '') =>
  TINY_LIBRARY.replace('library (tiny) {', `library (${name}) { ${more}`)
    .replaceAll(/cell \((\w+)\)/g, `cell ($1${suffix})`)
    .replaceAll('cell_leakage_power : 2', `cell_leakage_power : ${leakage}`);

function breakdownOf(circuit: string, ...libraries: string[]) {
  const texts = [...libraries, tinyVerilog(circuit), 'create_clock -period 1000 clk\nset_load 10 [all_outputs]'];
  const { timer, metrics } = measure(
    readDesign(
      texts.map((text, at) => memoryFile(`${at}`, text)),
      {},
      () => {},
    ),
  );
  return { metrics, ...powerBreakdown(timer, 'default') };
}

const leakages = (shares) => shares.map(({ name, cellCount, leakage }) => [name, cellCount, leakage]);

it('puts each cell into one group', () => {
  const circuit = 'BUF c A=clk Z=a; ICG g CK=a E=in1 GCK=b; DFF r CK=b D=in2 Q=q; INV i A=q Z=out';
  const { groups, metrics, thresholdVoltages } = breakdownOf(circuit, TINY_LIBRARY);
  expect(leakages(groups)).toEqual([
    ['sequential', 1, 2],
    ['combinational', 1, 2],
    ['clock', 2, 4],
    ['macro', 0, 0],
  ]);
  expect(groups[1].switching).toBeCloseTo((0.1 * 10) / 2, 9);
  expect(groups.reduce((sum, { total }) => sum + total, 0)).toBeCloseTo(metrics.power, 9);
  expect(thresholdVoltages).toEqual([]);
});

const CIRCUIT = 'DFF1 r CK=clk D=in Q=a; BUF2 b A=a Z=b; INV2 i A=b Z=out';

it('orders threshold voltages by their leakage, whatever their names suggest', () => {
  const { thresholdVoltages } = breakdownOf(CIRCUIT, twin('x_hvt_01', '1', 9), twin('x_lvt_02', '2', 1));
  expect(leakages(thresholdVoltages)).toEqual([
    ['lvt', 2, 2],
    ['hvt', 1, 9],
  ]);
});

it('finds none where libraries differ only in their names', () =>
  expect(breakdownOf(CIRCUIT, twin('x_hvt', '1', 2), twin('x_lvt', '2', 2.1)).thresholdVoltages).toEqual([]));

it('takes the groups that a library states', () => {
  const stated = twin('a', '1', 3, 'default_threshold_voltage_group : usual;').replace(
    'cell (BUF1) { area : 1; cell_leakage_power : 3;',
    'cell (BUF1) { area : 1; cell_leakage_power : 30; threshold_voltage_group : quick;',
  );
  const { thresholdVoltages } = breakdownOf('DFF1 r CK=clk D=in Q=a; BUF1 b A=a Z=out', stated);
  expect(leakages(thresholdVoltages)).toEqual([
    ['usual', 1, 3],
    ['quick', 1, 30],
  ]);
});

describeWith(['data'], 'ASAP7', () => {
  it("has three threshold voltages, as its cells' names confirm", () => {
    const files = contestCase().files.filter((path) => /INVBUF|SEQ/.test(path));
    const { library } = readLibrary(files.map(dataFile), {}, () => {});
    const { names, ofCell } = thresholdVoltages(library);
    expect(names).toEqual(['RVT', 'LVT', 'SLVT']);
    expect(ofCell.map((index) => names[index])).toEqual(library.cells.map(({ name }) => `${name.split('_').at(-1)}VT`));
  });
});
