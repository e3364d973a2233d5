import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { staInputFor } from '../../bench/support/compareTimers.js';
import { openStaSlacks, type StaInput } from '../../bench/support/openSta.js';
import { dataFile, openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { useFolder } from '../support/server.js';
import { libertyFor } from '../support/smallNangate.js';

describeWith(['data', 'sta', 'yosys', 'berkeley-abc'], "auto's export of gcd", () => {
  const folder = useFolder();
  let input: StaInput;
  let exported: Record<string, string>;
  beforeAll(() => {
    const [entry] = openRoadCases(['gcd_nangate45']);
    const design = readCase(entry);
    const { edits, evaluation } = optimize(design, { algorithm: 'auto', parameters: { effort: 'low' } });
    expect(Math.min(edits.addedInstances.length, edits.removedInstances.length, edits.resized.length)).toBeGreaterThan(
      5,
    );
    input = staInputFor(design, [dataFile(entry.sdc)]);
    input.liberty = [libertyFor(input.verilog)];
    exported = Object.fromEntries(
      exportFiles(design, edits, evaluation).map((file) => [file.name, [...file.text()].join('')]),
    );
  });

  it('has a change list that gives its timing in OpenSTA', () => {
    const changed = openStaSlacks({ ...input, sdc: `${exported['eco.tcl']}\n${input.sdc}` }).setup;
    const whole = openStaSlacks({ ...input, verilog: exported['design.v'] }).setup;
    expect(Object.fromEntries(changed)).toEqual(
      Object.fromEntries([...whole].map(([name, slack]) => [name, expect.closeTo(slack, 2)])),
    );
    expect(whole).not.toEqual(openStaSlacks(input).setup);
  });

  it('is proved equivalent to its input, unlike a broken copy', () => {
    writeFileSync(join(folder, 'cells.lib'), input.liberty[0]);
    const versions = {
      before: input.verilog,
      after: exported['design.v'],
      broken: exported['design.v'].replace(/INV_X(\d+ sl_buf\d+ \([^;]*)\.ZN/, 'BUF_X$1.Z'),
    };
    for (const [name, text] of Object.entries(versions)) {
      writeFileSync(join(folder, `${name}.v`), text);
      const script = `read_liberty -ignore_miss_func cells.lib; read_verilog ${name}.v; synth -flatten -top ${input.top}; dffunmap; aigmap; setundef -init -zero; write_aiger -symbols ${name}.aig`;
      execFileSync('yosys', ['-q', '-p', script], { cwd: folder });
    }
    const verdict = (name: string) =>
      execFileSync('berkeley-abc', ['-c', `dsec before.aig ${name}.aig`], { cwd: folder, encoding: 'utf8' });
    expect(verdict('after')).toContain('Networks are equivalent');
    expect(verdict('broken')).toContain('NOT EQUIVALENT');
  });
});
