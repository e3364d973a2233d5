import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { caseOptions, dataFile, openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import { writeDef } from '../../src/formats/def/writeDef.js';
import { tclWord } from '../../src/formats/eco/tclWord.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { writeSpef } from '../../src/formats/spef/writeSpef.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { dataPath, describeWith } from '../support/available.js';
import { readFence } from '../support/exportCases.js';
import { slowIt } from '../support/quick.js';
import { connectivity, placement, readSample, SAMPLES } from './samples.js';

const text = (pieces: Iterable<string>) => [...pieces].join('');

/** Writes the design in each format, and reads it back with the same libraries and constraints. */
function expectRoundTrips(design: Design, others: SourceFile[], options = {}) {
  const read = (...files: SourceFile[]) => readDesign([...others, ...files], options, () => {});
  const { timer, metrics } = measure(design);
  const spef = memoryFile('a.spef', text(writeSpef(design, (net) => timer.netParasitics(net))));
  const def = text(writeDef(design));
  const fromDef = read(memoryFile('a.def', def), spef);
  const fromVerilog = read(memoryFile('a.v', text(writeVerilog(design))), spef);
  expect(placement(fromDef)).toEqual(placement(design));
  expect(fromDef.floorplan).toEqual(design.floorplan);
  for (const copy of [fromDef, fromVerilog]) {
    expect(connectivity(copy)).toEqual(connectivity(design));
    expect(measure(copy).metrics.worstSlack).toBeCloseTo(metrics.worstSlack!, 1);
  }
}

const sampleFiles = (['cells.lib', 'cells.lef', 'top.sdc'] as const).map((name) => memoryFile(name, SAMPLES[name]));

it('reads back what it wrote, awkward names too', () => expectRoundTrips(readSample().design, sampleFiles));

it('reads back an optimized design', () => {
  const files = demoFiles(300);
  const { evaluation } = optimize(
    readDesign(files, {}, () => {}),
    { algorithm: 'max-slack' },
  );
  expectRoundTrips(
    evaluation.design,
    files.filter(({ name }) => name !== 'demo.def'),
  );
});

it('keeps what it does not model', () => {
  const words = text(writeDef(readSample().design)).replace(/\s+/g, ' ');
  for (const kept of [
    'TRACKS Y 100 DO 20',
    '+ SOURCE TIMING',
    '+ ROUTED m1 200 ( 0 2000 ) ( 200000 * )',
    '+ ROUTED m1 ( 0 300 ) ( 10200 * )',
  ])
    expect(words).toContain(kept);
});

describeWith(['tclsh'], 'a name in Tcl', () => {
  it('stays text', () => {
    const names = ['a[0]', '[exit 3]', '$x', '{', '"; puts no', 'a b\\', 'µ', '-option'];
    const input = `fconfigure stdout -encoding utf-8\n${names.map((name) => `puts stdout ${tclWord(name)}\n`).join('')}`;
    expect(execFileSync('tclsh', { input, encoding: 'utf8' }).trimEnd().split('\n')).toEqual(names);
  });
});

describeWith(['data'], 'a DEF with two supplies', () => {
  it("lists a new cell under its neighbours' supply, unless a pattern covers it", () => {
    const { design } = optimize(readFence(), { algorithm: 'max-slack' }).evaluation;
    const listed = (net: string) => new RegExp(`- ${net} [^;]*`).exec(text(writeDef(design)))![0].match(/sl_buf\d+/g);
    const added = design.netlist.instanceNames.filter((name) => name.startsWith('sl_buf'));
    expect(listed('VDDL')).toEqual(added.filter((name) => design.regionOf.has(name)));
    expect(listed('VDD')).toEqual(added.filter((name) => !design.regionOf.has(name)));
    expect(listed('VSS')).toBeNull();
  });
});

describeWith(['data'], 'real designs', () => {
  slowIt('survive writing and reading', () => {
    for (const entry of openRoadCases(['gcd_nangate45', 'gcd_sky130hd']))
      expectRoundTrips(readCase(entry), [...entry.files, entry.sdc].map(dataFile), caseOptions(entry));
  });

  slowIt('mgmt_protect loads with its black boxes, and is timed with its SPEF', () => {
    const folder = 'designs/mgmt_protect_sky130hd';
    const own = readdirSync(dataPath(folder), { recursive: true, encoding: 'utf8' }).filter((name) =>
      /\.(def|lef|spef|sdc)(\.gz)?$/.test(name),
    );
    const library = ['sky130hd_tt.lib.gz', 'sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef.gz'].map(
      (name) => `tech/sky130hd/${name}`,
    );
    const design = readDesign([...library, ...own.map((name) => `${folder}/${name}`)].map(dataFile), {}, () => {});
    expect(design.netlist.instanceCount).toBe(16_295);
    expect(design.parasitics.size).toBeGreaterThan(2900);
    expect(measure(design).endpoints.length).toBeGreaterThan(100);
  });

  slowIt('every ISCAS circuit loads', () => {
    for (const path of ['iscas85', 'iscas89'].flatMap((folder) =>
      readdirSync(dataPath(folder)).map((name) => `${folder}/${name}`),
    )) {
      if (/\.bench/.test(path) && statSync(dataPath(path)).size < 50_000)
        expect(measure(readDesign([dataFile(path)], {}, () => {})).metrics.worstSlack, path).toBeTypeOf('number');
    }
  });
});
