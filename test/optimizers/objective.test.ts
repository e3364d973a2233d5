import { describe, expect, it } from 'vitest';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { codesOf } from '../support/generated.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

/** The same cells at half the delay, and twenty times the leakage. */
const FAST_LIBRARY = TINY_LIBRARY.replace('library (tiny)', 'library (tiny_fast)')
  .replace(/cell \((\w+)\)/g, 'cell ($1_F)')
  .replaceAll('cell_leakage_power : 2', 'cell_leakage_power : 40')
  .replace(/values\s*\([^)]*\)/g, (values) => values.replace(/\d+\.\d+/g, (value) => `${Number(value) / 2}`));

/** Two chains of fast gates. Only the long one needs them. */
function run(parameters: object, libraries = [TINY_LIBRARY, FAST_LIBRARY], gate = 'NAND_F') {
  const chain = (name: string, length: number) =>
    Array.from({ length }, (_, at) => {
      const [from, to] = [at === 0 ? 'in' : `${name}${at}`, at === length - 1 ? `out_${name}` : `${name}${at + 1}`];
      return `${gate} ${name}_${at} A=${from} B=in2 Z=${to}`;
    });
  const sdc =
    'create_clock -name c -period 150\nset_input_delay 0 -clock c [all_inputs]\nset_output_delay 0 -clock c [all_outputs]';
  const files = [
    ...libraries.map((text, at) => memoryFile(`${at}.lib`, text)),
    memoryFile('a.v', tinyVerilog([...chain('long', 8), ...chain('short', 3)].join('\n'))),
    memoryFile('a.sdc', sdc),
  ];
  return optimize(
    readDesign(files, {}, () => {}),
    { algorithm: 'auto', parameters: { effort: 'low', ...parameters } },
  );
}

describe('objective', () => {
  it('prices leakage where there are several threshold voltages, and recovers it with timing met', () => {
    const { report, edits } = run({});
    expect([report.before.worstSlack! > 0, report.stopReason]).toEqual([true, 'timingMet']);
    const slowed = edits.resized.map(({ instance }) => instance);
    expect(slowed.filter((name) => name.startsWith('short'))).toHaveLength(3);
    expect(slowed.filter((name) => name.startsWith('long')).length).toBeLessThan(8);
    expect(report.after.leakagePower).toBeLessThan(0.8 * report.before.leakagePower!);
  });

  it('leaves the thresholds alone where it is area', () => {
    expect(run({ objective: 'area' }).edits.resized).toEqual([]);
  });

  it('says so where the library gives no leakage', () => {
    const library = TINY_LIBRARY.replaceAll('cell_leakage_power : 2;', '');
    expect(codesOf(run({ objective: 'leakage' }, [library], 'NAND'))).toContain('NO_POWER_DATA');
  });
});
