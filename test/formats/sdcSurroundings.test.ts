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

describe('source', () => {
  const clock = 'create_clock -name c -period $period clk';

  it('runs a sourced file there and nowhere else, until its `return`', () => {
    const scripts = {
      'clock.inc': `${clock}; return; error never`,
      'a.sdc': 'set period 300; source /flow/platform/clock.inc',
    };
    expect(read(scripts, { sourced: ['clock.inc'] })).toEqual({ periods: [300], warnings: [] });
  });

  it('does not run a later file a second time', () => {
    expect(read({ 'a.sdc': 'set period 300; source b.sdc; set period 9', 'b.sdc': clock }).periods).toEqual([300]);
  });

  it('tells namesakes apart by their folders, and refuses to guess', () => {
    const files = { 'slow/p.sdc': 'set period 900', 'fast/p.sdc': 'set period 100' };
    const options = { sourced: Object.keys(files) };
    expect(read({ ...files, 'a.sdc': `source /x/fast/p.sdc; ${clock}` }, options).periods).toEqual([100]);
    expect(() => read({ ...files, 'a.sdc': 'source p.sdc' }, options)).toThrow('may be slow/p.sdc or fast/p.sdc');
  });

  it("names the sourced file's line for a fault there", () => {
    expect(() => read({ 'a.sdc': 'source b.sdc', 'b.sdc': '\n\nset a $b' })).toThrow('b.sdc:3');
  });

  it('reads no disk, and not the running file', () => {
    expect(() => read({ 'a.sdc': `\nsource ${import.meta.filename}` })).toThrow(/a\.sdc:2: there is no other file/);
    expect(() => read({ 'a.sdc': 'source a.sdc' })).toThrow('no other file');
  });

  it('skips a missing file in what version 0.1.0 has stored, as that did', () => {
    const files = Object.entries({ ...DESIGN, 'a.sdc': `source gone.sdc; set period 300; ${clock}` });
    const sources = files.map(([name, text]) => memoryFile(name, text));
    expect(readDesign(sources, {}, () => {}, { skipsMissingFiles: true }).constraints.clocks).toHaveLength(1);
  });

  it('says what a script tests for in vain', () => {
    const sdc = `set period [expr 100 + [file exists ${import.meta.filename}] + [info exists ::env(PATH)]]; ${clock}`;
    const { periods, warnings } = read({ 'a.sdc': sdc });
    expect([periods, warnings.map(({ code }) => code)]).toEqual([[100], ['SDC_NOT_GIVEN', 'SDC_NOT_GIVEN']]);
  });
});
