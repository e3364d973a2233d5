import { expect, it } from 'vitest';
import { pushFiles } from '../../bench/support/apiSteps.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { useTeam } from '../support/server.js';
import { tinyVerilog } from '../timing/tinyCircuit.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const server = useTeam();

const sdc = (load: number) => memoryFile('a.sdc', `create_clock -period 1000 clk\nset_load ${load} out`);
const saif = (name: string, transitions: number) =>
  memoryFile(
    name,
    `(SAIFILE (TIMESCALE 1 ns) (DURATION 100) (INSTANCE idle (NET (out (TC 0)))) (INSTANCE busy (NET (out (T1 50) (TC ${transitions})))))`,
  );

it('keeps a pushed simulation until another comes, and breaks the power down', async () => {
  const design = [memoryFile('a.lib', TINY_LIBRARY), memoryFile('a.v', tinyVerilog('DFF r CK=clk D=in Q=out'))];
  const push = async (files, options = {}) =>
    (await pushFiles(server.admin, 'one', files, { options })).metrics.dynamicPower;
  expect(await push([...design, sdc(10), saif('a.saif', 40)], { activityScope: 'busy' })).toBeCloseTo(2, 9);
  expect(await push([sdc(20)])).toBeCloseTo(4, 9);
  expect(await push([saif('b.saif', 80)])).toBeCloseTo(8, 9);

  const { stdout } = await server.cli(['power', 'one', '--json']);
  const { scene, groups } = JSON.parse(stdout);
  expect([scene, groups[0]]).toEqual([
    'default',
    {
      name: 'sequential',
      cellCount: 1,
      internal: 0,
      switching: expect.closeTo(8, 9),
      leakage: 2,
      total: expect.closeTo(10, 9),
    },
  ]);
});
