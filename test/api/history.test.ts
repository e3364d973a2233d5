import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { demoFiles, pushFiles, queueRun, solve } from '../../bench/support/apiSteps.js';
import { sqlOn } from '../../bench/support/processes.js';
import { METRIC_FIELDS, PAGE_FIELDS } from '../../src/cli/client/remote.js';
import { centreOf } from '../../src/design/geometry.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { BOOKSHELF } from '../support/floorplans.js';
import { example, useFolder, useServer } from '../support/server.js';

const server = useServer();
const folder = useFolder();

const edit = (expectedHeadId: string, changes: object[], more = {}) =>
  server.admin.mutate(
    'revisionEdit',
    { expectedHeadId, changes, ...more },
    `merged revision { id number metrics ${METRIC_FIELDS} }`,
  );
const diff = async (id: string, against?: string) =>
  (
    await server.admin.all(
      `query ($id: ID!, $against: ID, $after: String) { revision(id: $id) { diff(against: $against, after: $after) { nodes { kind name after } ${PAGE_FIELDS} } } }`,
      { id, against },
    )
  ).map(({ kind, name }) => `${kind} ${name}`);
const move = (name: string, x: number) => ({ moveCell: { name, x, y: 0, orientation: 'N' } });

describe('revisions', () => {
  it('twenty writers on one branch lose no edit', async () => {
    const first = await pushFiles(server.admin, 'busy', demoFiles());
    const written = await Promise.all(Array.from({ length: 20 }, (_, at) => edit(first.id, [move(`u${at}`, 5 * at)])));
    expect(written.map(({ revision }) => revision.number).sort((a, b) => a - b)).toEqual(
      written.map((_, at) => at + 2),
    );
    const head = written.find(({ revision }) => revision.number === 21)!;
    expect(
      (await diff(head.revision.id, first.id))
        .filter((line) => line.startsWith('CELL'))
        .sort((a, b) => (a < b ? -1 : 1)),
    ).toEqual(written.map((_, at) => `CELL u${at}`).sort());
    const atOnce = await edit(
      first.id,
      written.map((_, at) => move(`u${at}`, 5 * at)),
      { branch: 'at-once' },
    );
    expect(await diff(atOnce.revision.id, head.revision.id)).toEqual([]);
  });

  it('lists true conflicts and stores nothing, but merges other nets, blockages and constraints', async () => {
    const { id } = await pushFiles(server.admin, 'conflict', demoFiles());
    await edit(id, [move('u1', 10), { removeNet: 'n5' }, { setConstraints: 'set_max_fanout 9 [current_design]' }]);
    let conflicts;
    const input = {
      expectedHeadId: id,
      changes: [move('u1', 20), move('u2', 30), { setNet: { name: 'n5', pins: ['u5/Z'] } }],
    };
    await expect(
      server.admin.mutate(
        'revisionEdit',
        input,
        'conflicts { kind name theirs }',
        (payload) => ({ conflicts } = payload),
      ),
    ).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(conflicts).toContainEqual({ kind: 'CELL', name: 'u1', theirs: expect.stringContaining('(10, 0)') });
    const merged = await edit(id, [
      { removeNet: 'out[7]' },
      { addBlockage: { blocks: 'BUFFERS', x0: 1, y0: 1, x1: 9, y1: 9 } },
      { removeConstraint: 'inputDelays in[0]' },
    ]);
    expect(merged).toMatchObject({ merged: true, revision: { number: 3 } });
    expect(await diff(merged.revision.id, id)).toEqual(
      expect.arrayContaining([
        'CELL u1',
        'NET n5',
        'NET out[7]',
        'BLOCKAGE buffers (1, 1) to (9, 9)',
        'CONSTRAINT limits fanout design',
        'CONSTRAINT inputDelays in[0]',
      ]),
    );
  });

  it('takes a push of only the changed file, and keeps the edits made since', async () => {
    const files = demoFiles();
    const { id } = await pushFiles(server.admin, 'partial', files);
    const moved = (await edit(id, [move('u1', 10)])).revision;
    const tighter = await pushFiles(server.admin, 'partial', [
      memoryFile('tight.sdc', readText(files[3]).replace(/-period \d+/, '-period 300')),
    ]);
    expect(tighter.changedNetCount).toBe(0);
    expect(await diff(tighter.id)).toEqual(['CONSTRAINT clocks clk']);
    expect(tighter.metrics.worstSlack).toBeLessThan(moved.metrics.worstSlack - 100);
  });

  it('keeps read options, shows them, and judges the warnings of a push with --strict', async () => {
    const paths = demoFiles().map((file) => {
      writeFileSync(join(folder, file.name), readText(file));
      return join(folder, file.name);
    });
    const first = await server.json('push', 'wired', ...paths, '--wire-rc', '8,0.4', '--wire-model', 'single-pole');
    const again = await server.json('push', 'wired', ...paths, '--dont-use', 'BUF_X1', '--strict');
    const readOptions = { wireRc: { resistance: 8, capacitance: 0.4 }, wireModel: 'single-pole', dontUse: ['BUF_X1'] };
    expect([again.metrics, again.readOptions]).toEqual([first.metrics, readOptions]);
    expect((await server.cli(['log', 'wired', '--limit', '1'])).stdout).toContain(
      '--wire-rc 8,0.4 --dont-use BUF_X1 --wire-model single-pole',
    );

    writeFileSync(paths[3], `${readText(demoFiles()[3])}set_false_path -to [get_ports nowhere]`);
    const strict = await server.cli(['push', 'wired', paths[3], '--reset-options', '--strict', '--json']);
    expect(strict).toMatchObject({ code: 1, stderr: expect.stringMatching(/SDC_NO_MATCH.*\[STRICT\]/) });
    expect(JSON.parse(strict.stdout).readOptions).toEqual({});

    await server.json('edit', 'wired', '--sdc', 'create_clock -name clk -period 540 [get_ports clk]');
    writeFileSync(paths[3], readText(demoFiles()[3]).replace('-period 600', '-period 700'));
    expect((await server.cli(['push', 'wired', paths[3]])).stderr).toMatch(/clocks clk; --override-edits/);
    expect((await server.json('push', 'wired', paths[3], '--override-edits')).number).toBe(5);
  });

  it('refuses a bad file with its line, and stores nothing', async () => {
    const files = demoFiles();
    const broken = memoryFile('demo.def', readText(files[2]).replace(/- u3 \w+/, '- u3 MISSING'));
    await expect(pushFiles(server.admin, 'broken', files.with(2, broken))).rejects.toThrow(
      /^demo\.def:\d+: .*"MISSING"/,
    );
    expect((await server.admin.query('{ team { circuit(name: "broken") { id } } }')).team.circuit).toBeNull();
  });

  it('makes one revision of a request that is sent twice, and pages through its nets', async () => {
    const [a, b] = await Promise.all(
      [1, 2].map(() => pushFiles(server.admin, 'twice', demoFiles(), { idempotencyKey: 'k' })),
    );
    expect(a.id).toBe(b.id);
    const nets = await server.admin.all(
      `query ($id: ID!, $after: String) { revision(id: $id) { nets(first: 40, after: $after, orderBy: PIN_COUNT, direction: DESC) { nodes { name pinCount } ${PAGE_FIELDS} } } }`,
      { id: a.id },
    );
    expect(new Set(nets.map(({ name }) => name)).size).toBe(a.changedNetCount);
    expect(nets).toEqual(nets.toSorted((x, y) => y.pinCount - x.pinCount));
  });

  it('gives a design a typed-in library', async () => {
    const { id } = await pushFiles(server.admin, 'typed', [example('tree')]);
    writeFileSync(
      join(folder, 'b.json'),
      JSON.stringify([
        { name: 'MINE', inputCapacitance: 2, outputResistance: 50, intrinsicDelay: 5, area: 1 },
        { name: 'NO', inputCapacitance: 1, outputResistance: 1, intrinsicDelay: 1, area: 1 },
      ]),
    );
    const { library, version } = await server.json(
      'library',
      'push',
      'typed',
      join(folder, 'b.json'),
      '--dont-use',
      'NO',
    );
    expect([
      version,
      (await server.json('library', 'show', library)).map(({ excludedBecause }) => excludedBecause),
    ]).toEqual([2, [null, '--dont-use NO']]);
    const { buffers } = await server.json('run', (await edit(id, [{ useLibrary: library }])).revision.id);
    expect(new Set(buffers.map(({ cell }) => cell))).toEqual(new Set(['MINE']));
  });

  it('frees the storage of a deleted circuit, and hides an archived one', async () => {
    const count = () =>
      sqlOn(
        server.databaseUrl,
        `SELECT ${['Net', 'DesignChunk', 'Buffer', 'RunEvent', 'File'].map((table) => `(SELECT count(*) FROM "${table}") AS "${table}"`).join()}`,
      );
    const before = await count();
    const { id } = await pushFiles(server.admin, 'doomed', demoFiles(150, 99));
    await server.json('export', (await solve(server.admin, id)).id, '--out', join(folder, 'doomed'));
    await server.json('circuit', 'archive', 'doomed');
    expect((await server.json('circuit', 'list')).map(({ name }) => name)).not.toContain('doomed');
    await expect(queueRun(server.admin, id)).rejects.toMatchObject({ code: 'CIRCUIT_ARCHIVED' });
    await server.json('circuit', 'delete', 'doomed', '--yes');
    expect(await count()).toEqual(before);
  });
});

describe('solutions', () => {
  it('starts from an earlier one, applies one, and compares across revisions', async () => {
    const { id } = await pushFiles(server.admin, 'flow', demoFiles(600));
    const cold = await solve(server.admin, id);
    const { revision } = await server.json('edit', 'flow', '--move', 'u300=20,0');
    const warm = await solve(server.admin, revision, { maxSlack: {} }, { fromSolutionId: cold.id });
    expect(warm.reusedNetCount).toBeGreaterThan(30);
    expect((await server.cli(['show', warm.id])).stdout).toMatch(
      new RegExp(`Reused [1-9]\\d+ of .* ${cold.metrics.bufferCount} cell changes, .* ${warm.reusedNetCount} nets`),
    );
    const { comparison } = await server.admin.query(`{ comparison(solutionIds: ["${cold.id}", "${warm.id}"]) {
      changedNets(first: 500) { totalCount nodes { buffersBefore buffersAfter bufferChanges { kind } } } nets { nodes { delta } } endpoints { nodes { delta } } } }`);
    expect(comparison.changedNets.totalCount).toBeLessThan(warm.reusedNetCount / 2);
    const kinds = comparison.changedNets.nodes.flatMap(({ bufferChanges }) => bufferChanges.map(({ kind }) => kind));
    expect(kinds.filter((kind) => kind === 'ADDED').length - kinds.filter((kind) => kind === 'REMOVED').length).toBe(
      warm.metrics.bufferCount - cold.metrics.bufferCount,
    );
    expect(comparison.nets.nodes[0].delta).toBeLessThan(0);
    expect(comparison.endpoints.nodes).toEqual(comparison.endpoints.nodes.toSorted((a, b) => a.delta - b.delta));

    const applied = await server.json('apply', warm.id);
    const { scenes: _, ...figures } = warm.metrics;
    expect(applied.metrics).toMatchObject({ ...figures, bufferCount: 0, bufferArea: 0 });
    expect(await server.json('apply', warm.id)).toMatchObject({ revision: applied.revision, unchanged: true });
    expect((await solve(server.admin, applied.revision)).metrics.worstSlack).toBeGreaterThanOrEqual(
      warm.metrics.worstSlack!,
    );
  });

  it('sweeps, ranks, adopts a point, checks against a baseline, and keeps labels as text in CSV', async () => {
    await pushFiles(server.admin, 'tree', [example('tree')]);
    const sweep = await server.json(
      'sweep',
      'tree',
      '--algorithm',
      'min-cost',
      '--algorithm',
      'max-slack',
      '--set',
      'targetSlack=0,1,200',
      '--set',
      'cost=area',
    );
    expect(sweep.solutions).toHaveLength(4);
    const ranked = await server.json('solutions', 'tree', '--order-by', 'worstSlack');
    expect(ranked[0].metrics.worstSlack).toBeCloseTo(313.378, 3);
    expect(sweep.paretoFront).toContain(ranked[0].solution);
    const paged = await server.admin.all(
      `query ($after: String) { team { circuit(name: "tree") { solutions(first: 1, after: $after, orderBy: POWER) { nodes { id } ${PAGE_FIELDS} } } } }`,
      {},
    );
    expect(new Set(paged.map(({ id }) => id)).size).toBe(4);

    const cheap = ranked[3].solution;
    const { points } = await server.json('curve', cheap);
    const adopted = await server.json('adopt', cheap, '5');
    expect([points.length, adopted.after.bufferArea, adopted.after.worstSlack]).toEqual([
      17,
      expect.closeTo(points[5][0], 6),
      expect.closeTo(points[5][1], 6),
    ]);

    await server.json('baseline', ranked[0].solution);
    expect((await server.cli(['check', cheap])).code).toBe(1);
    expect((await server.cli(['check', cheap, '--allow', 'worstSlack=95%'])).code).toBe(0);
    await server.json('label', cheap, '=1+1');
    await server.json('approve', cheap);
    expect((await server.cli(['solutions', 'tree', '--approved', '--csv'])).stdout.trim().split('\n').slice(1)).toEqual(
      [expect.stringContaining(`"'=1+1","yes"`)],
    );
    expect(await server.json('show', cheap, '--metrics21')).toMatchObject({
      timing__setup__ws: expect.closeTo(31.853, 3),
      design__instance__area: expect.closeTo(12.3),
    });

    const { thread } = await server.json('comment', 'add', cheap, 'Why so few?', '--net', 'n');
    await server.json('comment', 'add', thread, 'It meets timing.');
    expect((await server.json('comment', 'list', 'tree'))[0].comments).toHaveLength(2);
    await server.json('comment', 'resolve', thread);
    expect(await server.json('comment', 'list', 'tree')).toEqual([]);
  });

  it('repeats a run exactly, and records what it took', async () => {
    const { id } = await pushFiles(server.admin, 'again', demoFiles());
    const first = await server.json('run', id);
    const again = await server.json('repeat', first.run);
    expect([again.solution === first.solution, again.buffers, again.after]).toEqual([
      false,
      first.buffers,
      first.after,
    ]);
    const { run } = await server.admin.query(
      `{ run(id: "${again.run}") { peakMemoryBytes author { login } parameters { name value } } }`,
    );
    expect(run).toEqual({
      peakMemoryBytes: expect.any(Number),
      author: { login: 'admin' },
      parameters: expect.arrayContaining([{ name: 'seed', value: '1' }]),
    });
  });
});

it('stores a block plan, compares it, and makes its blocks the sites for tree-fixed-sites', async () => {
  const { revision } = await server.json(
    'push',
    'chip',
    ...Object.keys(BOOKSHELF).map((kind) => `examples/floorplan.${kind}`),
  );
  const planned = await server.json('run', revision, '--algorithm', 'block-plan');
  const single = await server.json('run', revision, '--algorithm', 'block-plan', '--set', 'blockCapacity=1');
  const { comparison } = await server.admin.query(
    `{ comparison(solutionIds: ["${planned.solution}", "${single.solution}"]) { solutions { plan { blocks { x0 y0 x1 y1 } congestion { columns rows values } } } } }`,
  );
  const { blocks, congestion } = comparison.solutions[0].plan;
  expect([planned.after.completionRate, congestion.values.length]).toEqual([0.6, congestion.columns * congestion.rows]);
  await server.json('export', planned.solution, '--out', join(folder, 'chip'));

  const sited = await server.json('apply', planned.solution, '--as-sites');
  const { buffers, before, after } = await server.json('run', sited.revision, '--algorithm', 'tree-fixed-sites');
  expect(after.completionRate).toBeGreaterThan(before.completionRate);
  for (const { x, y } of buffers) expect(blocks.map(centreOf)).toContainEqual({ x, y });
});

it('warns before it merges a solution into a later revision, and stores nothing with --no-merge', async () => {
  const first = await pushFiles(server.admin, 'moved on', demoFiles());
  const solution = await solve(server.admin, first.id);
  const { revision: head } = await edit(first.id, [{ setConstraints: 'set_clock_uncertainty 100 [get_clocks clk]' }]);
  const figures =
    `revision 1, where its worst slack is ${solution.metrics.worstSlack!.toFixed(1)} ps, ` +
    `but main is at revision 2, with ${head.metrics.worstSlack.toFixed(1)} ps`;

  const refused = await server.cli(['apply', solution.id, '--no-merge']);
  expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(figures) });
  expect(await server.json('apply', solution.id, '--no-merge', '--branch', 'as made')).toMatchObject({
    number: 3,
    merged: false,
    metrics: { worstSlack: solution.metrics.worstSlack },
  });

  const { code, stdout, stderr } = await server.cli(['apply', solution.id, '--json']);
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { number: 4, merged: true }]);
  expect(JSON.parse(stdout).metrics.worstSlack).toBeCloseTo(solution.metrics.worstSlack! - 100, 3);
  expect(stderr).toContain(figures);
  expect(stderr).toMatch(/^Warning: .*--branch NAME \[BRANCH_MOVED_ON\]\nWarning: .*\[SOLUTION_MERGED\]/);
  expect(await server.json('apply', solution.id, '--no-merge')).toMatchObject({ number: 4, unchanged: true });
});
