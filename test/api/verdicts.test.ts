import pg from 'pg';
import { beforeAll, describe, expect, it } from 'vitest';
import { demoFiles, pushFiles, solve } from '../../bench/support/apiSteps.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { checkRules, defaultRules } from '../../src/service/comparison/judgeMetrics.js';
import { once } from '../support/once.js';
import { useTeam } from '../support/server.js';

const server = useTeam();
const slowFiles = demoFiles().map((file) =>
  memoryFile(file.name, readText(file).replace('-period 600', '-period 9000')),
);
const ids = { met: '', hold: '', fanout: '', wires: '' };

beforeAll(async () => {
  const solveWith = async (sdc: string, more = {}) => {
    const files = sdc ? [...slowFiles, memoryFile('more.sdc', sdc)] : slowFiles;
    const { id } = await pushFiles(server.admin, 'chip', files, more);
    return (await solve(server.admin, id, { maxSlack: { nets: 'none' } })).id;
  };
  const fast = { options: { wireRc: { resistance: 0.1, capacitance: 0.01 } } };
  ids.met = await solveWith('', fast);
  ids.hold = await solveWith(`set_clock_uncertainty -hold 500 clk`, fast);
  ids.fanout = await solveWith(`set_max_fanout 2 [current_design]`, fast);
  ids.wires = await solveWith('', { options: { wireRc: { resistance: 0, capacitance: 0 } } });
  await solveWith('# nothing', fast);
});

const fieldsOf = async (id: string, fields: string) =>
  (await server.admin.query(`query ($id: ID!) { solution(id: $id) { ${fields} } }`, { id })).solution;
const shownMet = once(() => server.json('show', ids.met));
const check = (id: string, ...more: string[]) => server.cli(['check', id, '--baseline', ids.met, ...more]);

describe('timing is met', () => {
  it.each([
    ['met', 'TIMING_MET', []],
    ['hold', 'FINISHED', ['HOLD']],
    ['fanout', 'FINISHED', ['FANOUT']],
  ])('only if setup, hold and limits pass: %s', async (name, stopReason, failedChecks) => {
    expect(await fieldsOf(ids[name], 'stopReason metrics { timingMet failedChecks totalNegativeSlack }')).toEqual({
      stopReason,
      metrics: { timingMet: name === 'met', failedChecks, totalNegativeSlack: 0 },
    });
  });

  it('not in a solution that an older release stored as met, with a hold violation', async () => {
    const client = new pg.Client(server.databaseUrl);
    await client.connect();
    await client.query(`UPDATE "Solution" SET "stopReason" = 'timingMet' WHERE id = $1`, [ids.hold]);
    await client.end();
    expect(await server.json('show', ids.hold)).toMatchObject({ stopReason: 'finished', failedChecks: ['hold'] });
  });
});

it('lists the hold endpoints, worst first', async () => {
  const { holdEndpoints, metrics } = await fieldsOf(
    ids.hold,
    'holdEndpoints(first: 1) { nodes { slack } } metrics { worstHoldSlack }',
  );
  expect(holdEndpoints.nodes).toEqual([{ slack: metrics.worstHoldSlack }]);
});

describe('check', () => {
  it('fails on hold, and names the constraints that differ', async () => {
    const { code, stdout, stderr } = await check(ids.hold, '--json');
    const failed = JSON.parse(stdout).results.filter(({ passed }) => !passed);
    expect([code, failed.map(({ metric }) => metric)]).toEqual([1, ['worstHoldSlack']]);
    expect(stderr).toMatch(/Revisions 1 and 2 .*: clocks clk \[CONSTRAINTS_DIFFER\]/);
  });

  it.each([
    [60, 1, true],
    [60, -1, false],
    [-40, -39, true],
    [-40, -41, false],
  ])('on a hold slack that goes from %d to %d passes: %s', async (from, to, passes) => {
    const { after } = await shownMet();
    const [baseline, metrics] = [from, to].map((worstHoldSlack) => ({ ...after, worstHoldSlack }));
    expect(checkRules(baseline, metrics, defaultRules(baseline)).every(({ passed }) => passed)).toBe(passes);
  });

  it('says that the wire values differ, which fails it only with --strict', async () => {
    expect(await check(ids.met, '--strict')).toMatchObject({ code: 0, stderr: '' });
    const warned = { stderr: expect.stringMatching(/different wire values.*\[TIMING_MODELS_DIFFER\]/) };
    expect(await check(ids.wires)).toMatchObject({ code: 0, ...warned });
    expect(await check(ids.wires, '--strict')).toMatchObject({ code: 1, ...warned });
    expect(await server.cli(['compare', ids.met, ids.wires, '--strict'])).toMatchObject({ code: 1, ...warned });
  });
});

it.each([
  ['run', 'chip', '--algorithm', 'max-slack'],
  ['sweep', 'chip', '--algorithm', 'max-slack'],
])("%s --strict fails for a warning of the revision's files", async (...args) => {
  expect(await server.cli([...args, '--strict'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('EMPTY_SDC [STRICT]'),
  });
  expect((await server.cli(args)).code).toBe(0);
});
