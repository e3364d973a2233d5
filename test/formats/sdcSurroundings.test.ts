import { describe, expect, it } from 'vitest';
import type { Warning } from '../../src/design/diagnostics.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const DESIGN = { 'tiny.lib': TINY_LIBRARY, 'top.v': tinyVerilog('DFF r1 CK=clk D=in Q=out') };

function read(scripts: Record<string, string>, options: ReadOptions = {}) {
  const warnings: Warning[] = [];
  const files = Object.entries({ ...DESIGN, ...scripts }).map(([name, text]) => memoryFile(name, text));
  const { constraints } = readDesign(files, { wireRc: { resistance: 0, capacitance: 0 }, ...options }, (warning) =>
    warnings.push(warning),
  );
  return { periods: constraints.clocks.map(({ period }) => period), warnings };
}

describe('::env', () => {
  it('holds the given values, as text', () => {
    const env = [
      { name: 'PERIOD', value: '400' },
      { name: 'NAME', value: '[error no]' },
    ];
    const sdc = 'proc half {} { expr $::env(PERIOD) / 2 }; create_clock -name $env(NAME) -period [half] clk';
    expect(read({ 'a.sdc': sdc }, { env }).periods).toEqual([200]);
  });

  it("holds none of the process's own", () => {
    expect(() => read({ 'a.sdc': '\nputs $::env(PATH)' })).toThrow(/a\.sdc:2: .*::env\(PATH\).*--env/);
  });
});
