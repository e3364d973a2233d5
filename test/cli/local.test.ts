import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli } from '../../bench/support/processes.js';
import { cliJson, useFolder } from '../support/server.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const folder = useFolder();

it('gives every command a help text', async () => {
  const { stdout } = await runCli(['--help']);
  for (const command of ['serve', 'worker', 'push', 'run', 'compare', 'export', 'timing', 'optimize', 'algorithms'])
    expect(stdout).toMatch(new RegExp(`^  ${command} `, 'm'));
});

it('prints one JSON value, with the worst endpoint first', async () => {
  const { worstSlack, endpoints } = await cliJson(['timing', 'examples/tree.json']);
  expect(worstSlack).toBeCloseTo(-727.983, 3);
  expect(endpoints[0].slack).toBe(worstSlack);
});

it('exits with 1 and one line for bad input, and with 2 for bad usage', async () => {
  writeFileSync(join(folder, 'cut.json'), '{\n"name": ');
  expect(await runCli(['timing', join(folder, 'cut.json')])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^[^\n]*cut\.json:2: [^\n]*\n$/),
  });
  expect((await runCli(['timing', join(folder, 'absent.def')])).code).toBe(1);
  expect((await runCli(['optimize', 'examples/tree.json', '--set', 'seed=x'])).code).toBe(2);
  expect((await runCli(['optimize', 'examples/tree.json', '--algorithm', 'none'])).code).toBe(2);
  expect((await runCli(['timing'])).code).toBe(2);
});

it('writes an export, and a table of before and after', async () => {
  const { stdout } = await runCli([
    'optimize',
    'examples/tree.json',
    '--algorithm',
    'max-slack',
    '--out',
    join(folder, 'out'),
  ]);
  expect(stdout).toMatch(/-728\.0.*313\.4/);
  expect(readdirSync(join(folder, 'out')).sort()).toEqual([
    'design.guide',
    'design.spef',
    'design.v',
    'eco.tcl',
    'metrics.json',
  ]);
});

describe('a register whose input comes too early', () => {
  const sdc = `create_clock -name clk -period 1000 clk
    set_input_delay -100 -clock clk in1
    set_output_delay 0 -clock clk out1`;
  const texts = { 'tiny.lib': TINY_LIBRARY, 'top.v': tinyVerilog('DFF r CK=clk D=in1 Q=out1'), 'top.sdc': sdc };
  const files = Object.keys(texts).map((name) => join(folder, name));
  Object.values(texts).forEach((text, at) => writeFileSync(files[at], text));

  it('is listed among the hold endpoints, and has not met timing', async () => {
    const json = await cliJson(['timing', ...files]);
    expect(json).toMatchObject({ timingMet: false, failedChecks: ['hold'], totalNegativeSlack: 0 });
    expect(json.holdEndpoints.map(({ name }) => name)).toEqual(['r/D', 'out1']);
    expect(json.holdEndpoints[0].slack).toBe(json.worstHoldSlack);
    const { stdout } = await runCli(['timing', ...files, '--hold']);
    expect(stdout).toMatch(/worst hold endpoints.*\nr\/D +-1\d\d[^]*Timing fails: hold/);
    expect(await cliJson(['optimize', ...files])).toMatchObject({ stopReason: 'finished', failedChecks: ['hold'] });
  });

  it("shows each scene's figures, and each endpoint and path in its worst scene", async () => {
    writeFileSync(join(folder, 'tight.sdc'), sdc.replace('1000', '800').replace('-100', '-400'));
    const scenes = [{ name: 'loose' }, { name: 'tight', sdc: ['tight.sdc'], checks: ['setup'] }];
    writeFileSync(join(folder, 'scenes.json'), JSON.stringify({ scenes }));
    const input = [...files, '--scenes', join(folder, 'scenes.json')];
    const json = await cliJson(['timing', ...input, '--paths', '2']);
    const worst = [
      { endpoint: 'out1', scene: 'tight', slack: json.scenes[1].worstSlack },
      { endpoint: 'r/D', scene: 'loose' },
    ];
    expect(json.paths).toMatchObject(worst);
    expect(json.endpoints).toMatchObject(worst.map(({ endpoint, ...rest }) => ({ name: endpoint, ...rest })));
    expect(json.scenes[1].worstHoldSlack).toBeNull();
    expect((await cliJson(['timing', ...input, '--scene', 'loose'])).scenes).toEqual([json.scenes[0]]);
    expect((await runCli(['timing', ...input, '--scene', 'none'])).code).toBe(2);
    expect((await runCli(['optimize', ...input])).stdout).toMatch(/^loose .* → .*\ntight .* → /m);
  });

  it.each(['timing', 'optimize'])(
    'fails %s --strict for a doubt, but not for a remark or a failed check',
    async (name) => {
      const doubtful = await runCli([name, ...files, '--strict', '--json']);
      expect(doubtful).toMatchObject({ code: 1, stderr: expect.stringMatching(/: IDEAL_WIRES \[STRICT\]\n$/) });
      expect(JSON.parse(doubtful.stdout).warnings).toContainEqual(expect.stringContaining('[IDEAL_WIRES]'));
      const sound = await runCli([name, ...files, '--strict', '--wire-rc', '0,0', '--dont-use', 'none']);
      expect(sound).toMatchObject({ code: 0, stderr: expect.stringContaining('[DONT_USE_UNMATCHED]') });
    },
  );
});
