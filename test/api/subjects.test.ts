import pg from 'pg';
import { beforeAll, describe, expect, it } from 'vitest';
import { demoFiles, pushFiles, solve } from '../../bench/support/apiSteps.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { asSourceFile, memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { checkLimits } from '../../src/service/comparison/judgeMetrics.js';
import { packValue } from '../../src/store/packing/packedValue.js';
import { useTeam } from '../support/server.js';

const server = useTeam();
const files = [...demoFiles(), memoryFile('tight.sdc', 'create_clock -name clk -period 350 clk')];
const design = readDesign(files, {}, () => {});
const { report, edits, evaluation } = optimize(design, { algorithm: 'auto', parameters: { effort: 'low' } });
const ids = { input: '', ours: '', theirs: '' };

// The same result twice: as a solution, and as a DEF that might have come from another tool.
beforeAll(async () => {
  ids.input = (await pushFiles(server.admin, 'chip', files)).id;
  ids.ours = (await solve(server.admin, ids.input, { auto: { effort: 'LOW' } })).id;
  const def = exportFiles(design, edits, evaluation).find(({ name }) => name === 'design.def')!;
  ids.theirs = (await pushFiles(server.admin, 'chip', [asSourceFile(def)], { branch: 'theirs' })).id;
});

const compared = async (subjects: string[], fields: string) =>
  (await server.admin.query(`query ($ids: [ID!]) { comparison(ids: $ids) { ${fields} } }`, { ids: subjects }))
    .comparison;

async function store(id: string, changes: object | null, unfixed: object[] | null) {
  const client = new pg.Client(server.databaseUrl);
  await client.connect();
  const values = [id, changes, unfixed && packValue(unfixed)];
  await client.query('UPDATE "Solution" SET changes = $2, unfixed = $3 WHERE id = $1', values);
  await client.end();
}

describe('a comparison', () => {
  it('finds a pushed result equal to the solution that it was exported from', async () => {
    const { metrics, changes, changedNets, parameters } = await server.json('compare', ids.ours, 'chip@theirs');
    expect(metrics.worstSlack.b).toBeCloseTo(report.after.worstSlack!, 6);
    expect(metrics.logicArea.verdict).toBe('same');
    expect(metrics.bufferCount).toMatchObject({ a: report.buffers.length, b: 0, verdict: null });
    expect(report.changes.added * report.changes.resized).toBeGreaterThan(0);
    for (const [name, value] of Object.entries(report.changes))
      expect(changes[name], name).toMatchObject({ a: value, b: expect.closeTo(value, 6) });
    expect([changedNets, parameters]).toEqual([0, {}]);
  });

  it('counts the nets in which two revisions differ as a push does', async () => {
    const { revision } = await server.admin.query(`{ revision(id: "${ids.theirs}") { changedNetCount } }`);
    const fields = 'solutions { id } changedNets(first: 2) { totalCount nodes { bufferChanges { kind } } } csv';
    const { solutions, changedNets, csv } = await compared([ids.input, ids.theirs], fields);
    expect([solutions, changedNets.totalCount]).toEqual([[], revision.changedNetCount]);
    expect(csv.split('\n')[2]).toMatch(new RegExp(`^,"${ids.theirs}",[^,]+,,,,,,-\\d`));
  });

  it('shows a solution against its own revision as the report does', async () => {
    const fields = 'metrics { name values { value verdict } } changedNets(first: 999) { nodes { buffersAfter } }';
    const { metrics, changedNets } = await compared([ids.input, ids.ours], fields);
    for (const { name, values } of metrics)
      expect(values.map(({ value }) => value)).toEqual([report.before[name], report.after[name]]);
    expect(changedNets.nodes.reduce((sum, { buffersAfter }) => sum + buffersAfter, 0)).toBe(report.buffers.length);
  });
});

describe('check', () => {
  it('takes a revision, and a revision as the baseline', async () => {
    const better = await server.json('check', 'chip@theirs', '--baseline', 'chip', '--allow', 'worstSlack=0');
    expect(better).toMatchObject({ passed: true, baseline: ids.input, limits: [] });
    const worse = await server.cli(['check', 'chip', '--baseline', ids.ours, '--max', 'logicArea=1e9']);
    expect(worse).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/worst slack.*FAILED[^]*logic area.*passed/),
    });
  });

  it('takes limits without a baseline', async () => {
    const { logicArea, worstSlack } = report.after;
    const limits = ['--min', 'worstSlack=0', '--max', `logicArea=${logicArea}`];
    const { code, stdout } = await server.cli(['check', ids.ours, ...limits, '--json']);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      baseline: null,
      results: [],
      limits: [
        { metric: 'worstSlack', min: 0, max: null, value: worstSlack, passed: false },
        { metric: 'logicArea', min: null, max: logicArea, passed: true },
      ],
    });
  });

  it('fails a limit on a figure that is missing', () => {
    const [result] = checkLimits({ ...report.after, worstSlack: null }, [{ metric: 'worstSlack', min: -1e9 }]);
    expect(result.passed).toBe(false);
  });

  it('refuses what it cannot judge', async () => {
    const codeOf = async (more: string) => (await server.post(`{ check(id: "${ids.input}" ${more}) { passed } }`)).code;
    expect(await codeOf('')).toBe('NO_BASELINE');
    expect(await codeOf('limits: [{ metric: POWER }]')).toBe('BAD_VALUE');
    expect(await server.cli(['check', 'chip', '--min', 'worstSlack=5%'])).toMatchObject({ code: 2 });
  });
});

describe('a stored solution', () => {
  it('has the changes and the violations of its report', async () => {
    expect(await server.json('show', ids.ours)).toMatchObject({ changes: report.changes, unfixed: report.unfixed });
  });

  it('pages and counts its violations', async () => {
    const { id } = await solve(server.admin, ids.input, { maxSlack: { nets: 'none' } });
    const unfixed = Array.from({ length: 1200 }, (_, at) => ({
      endpoint: `r${at}/D`,
      check: at < 1198 ? 'setup' : 'hold',
      scene: 'default',
      slack: at - 1200,
      cause: 'noRoom',
      reason: `no room: beside r${at}`,
    }));
    await store(id, report.changes, unfixed);
    expect((await server.json('show', id)).unfixed).toEqual(unfixed);
    expect((await server.cli(['show', id])).stdout).toMatch(/^hold +2 +r1198\/D +-2 ps +no room: beside r1198$/m);
    const { solution } = await server.admin.query(`{ solution(id: "${id}") { unfixed(check: HOLD) { totalCount } } }`);
    expect(solution.unfixed.totalCount).toBe(2);
    expect((await compared([ids.input, id], 'unfixed { check cause counts }')).unfixed).toEqual([
      { check: 'SETUP', cause: 'NO_ROOM', counts: [null, 1198] },
      { check: 'HOLD', cause: 'NO_ROOM', counts: [null, 2] },
    ]);

    // As version 0.1.0 stored it.
    await store(id, null, null);
    expect(await server.json('show', id)).toMatchObject({ changes: null, unfixed: null });
    const { changes } = await compared([id, ids.ours], 'changes { values { value verdict } }');
    expect(changes[0].values).toEqual([null, report.changes.added].map((value) => ({ value, verdict: null })));
  });
});
