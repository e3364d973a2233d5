import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode } from '@msgpack/msgpack';
import { beforeAll, expect, it } from 'vitest';
import { pushFiles, solve } from '../../bench/support/apiSteps.js';
import { EARLY } from '../../src/design/minMax.js';
import { measure } from '../../src/evaluation/measure.js';
import { leastBy } from '../../src/util/leastBy.js';
import {
  alone,
  COMMON_TEXTS,
  cornerText,
  FAST,
  filesOf,
  modeText,
  SCAN,
  SCENE_TEXTS,
  SLOW,
  spefText,
} from '../service/smallScenes.js';
import { useFolder, useTeam } from '../support/server.js';

const server = useTeam();
const folder = useFolder();

// Setup is worst in `scan` at one port, and in `slow` at all others. `fast` checks only hold.
const TEXTS = {
  ...COMMON_TEXTS,
  ...SCENE_TEXTS,
  'scan.sdc': `${modeText(900)}\nset_output_delay 9000 -clock clk [get_ports {out[3]}]`,
};
const SCENES = [SLOW, { ...FAST, checks: ['HOLD'] }, SCAN];
const [slow, fast, scan] = [SLOW, FAST, SCAN].map((scene) => measure(alone(scene, TEXTS)));

const push = (circuit: string, texts: object = TEXTS, scenes: object[] = SCENES) =>
  pushFiles(server.admin, circuit, filesOf({ ...texts }), { options: { scenes } });
const ask = async (id: string, fields: string) =>
  (await server.admin.query(`{ revision(id: "${id}") { ${fields} } }`)).revision;

let id: string;
beforeAll(async () => void ({ id } = await push('views')));

it('gives each endpoint, path and net in its worst scene, or in the one that is named', async () => {
  const views = (scene: string) => `
    endpoints(first: 1000, ${scene}) { nodes { name slack scene } }
    holdEndpoints(first: 1, ${scene}) { nodes { slack scene } }
    criticalPaths(count: 3, ${scene}) { endpoint slack scene }
    slackHistogram(bins: 1, ${scene}) { from count }
    netSlacks(nameMatches: "out[3]", ${scene}) { nodes { slack } }
    netTree(name: "out[3]", ${scene}) { pins { slack } }`;
  const inScenes = Object.entries({ slow, scan }).flatMap(([scene, each]) =>
    each.endpoints.map((endpoint) => ({ ...endpoint, scene })),
  );
  const worst = slow.endpoints
    .map(({ name }) =>
      leastBy(
        inScenes.filter((each) => each.name === name),
        ({ slack }) => slack,
      )!,
    )
    .sort((a, b) => a.slack - b.slack);
  expect(worst.slice(0, 2).map(({ scene }) => scene)).toEqual(['scan', 'slow']);

  const [ofSlow, ofScan] = [slow, scan].map(({ timer }) => {
    const { netlist } = timer.design;
    return timer.pinSlack(timer.graph.driversOf(netlist.findNet('out[3]'))[0]);
  });
  for (const [argument, slack, endpoints, holdSlack] of [
    [
      '',
      Math.min(ofSlow, ofScan),
      worst,
      Math.min(...[slow, fast, scan].map(({ metrics }) => metrics.worstHoldSlack!)),
    ],
    ['scene: "slow"', ofSlow, inScenes.filter(({ scene }) => scene === 'slow'), slow.metrics.worstHoldSlack],
    ['scene: "scan"', ofScan, inScenes.filter(({ scene }) => scene === 'scan'), scan.metrics.worstHoldSlack],
  ] as const) {
    const answer = await ask(id, views(argument));
    expect(answer.endpoints.nodes).toEqual(expect.arrayContaining([...endpoints]));
    expect(answer).toMatchObject({
      holdEndpoints: { nodes: [{ slack: holdSlack }] },
      criticalPaths: endpoints.slice(0, 3).map(({ name, ...rest }) => ({ endpoint: name, ...rest })),
      slackHistogram: [{ from: endpoints[0].slack, count: endpoints.length }],
      netSlacks: { nodes: [{ slack }] },
    });
    expect(answer.netTree.pins).toContainEqual({ slack });
  }
  expect(await ask(id, views('scene: "fast"'))).toMatchObject({
    endpoints: { nodes: [] },
    holdEndpoints: { nodes: [{ slack: fast.timer.endpoints(EARLY)[0].slack, scene: 'fast' }] },
    netSlacks: { nodes: [{ slack: null }] },
  });
  await expect(ask(id, views('scene: "cold"'))).rejects.toThrow('only slow, fast, scan');
});

it('colours a layout by one scene, or by the worst', async () => {
  const get = (search: string) =>
    fetch(`${server.url}/layouts/${id}${search}`, { headers: { authorization: `Bearer ${server.token}` } });
  const slacksOf = async (search: string) => {
    const { slacks } = decode(await (await get(search)).arrayBuffer()) as { slacks: Uint8Array };
    return [...new Float32Array(new Uint8Array(slacks).buffer)];
  };
  const [all, inSlow, inScan] = await Promise.all(['', '?scene=slow', '?scene=scan'].map(slacksOf));
  expect(all).toEqual(inSlow.map((slack, at) => Math.min(slack, inScan[at])));
  expect([inSlow, inScan]).not.toContainEqual(all);
  expect((await get('?scene=cold')).status).toBe(404);
});

it('`check` fails where only a scene that is not the worst has lost, and `compare` shows it', async () => {
  const scenes = [SLOW, FAST];
  const { 'scan.sdc': _, ...texts } = TEXTS;
  const tight = { ...texts, 'slow.lib': cornerText(3) };
  const [a, b] = [await push('judged', tight, scenes), await push('judged', { 'fast.lib': cornerText(0.9) }, scenes)];
  expect([b.metrics.worstSlack, b.metrics.totalNegativeSlack]).toEqual([
    a.metrics.worstSlack,
    a.metrics.totalNegativeSlack,
  ]);
  const [checked, compared] = await Promise.all([
    server.cli(['check', b.id, '--baseline', a.id]),
    server.json('compare', a.id, b.id),
  ]);
  expect(checked.code).toBe(1);
  expect(checked.stdout).toMatch(/^worst slack \(ps\) +\S+ +\S+ +0 +passed$[^]*^worst slack \(ps\) in fast .*FAILED$/m);
  expect(checked.stdout).toContain('Scenes: slow passed, fast FAILED');
  expect(compared.scenes).toMatchObject([
    { name: 'slow', worstSlack: { delta: 0 } },
    { name: 'fast', worstSlack: { a: fast.metrics.worstSlack, b: b.metrics.scenes[1].worstSlack, verdict: 'worse' } },
  ]);

  const { check, comparison } = await server.admin.query(`{
    check(id: "${b.id}", baselineId: "${a.id}", rules: [{ metric: WORST_SLACK, tolerance: 1000 }]) { passed warnings { code } }
    comparison(ids: ["${a.id}", "${id}"]) { csv warnings { code message } scenes { name metrics { values { value } } } }
  }`);
  expect(check).toEqual({ passed: true, warnings: [] });
  expect(comparison.warnings).toEqual([
    { code: 'SCENES_DIFFER', message: expect.stringContaining('fast, slow against fast (hold), scan, slow') },
  ]);
  expect(comparison.scenes[2].metrics[0].values).toEqual([{ value: null }, { value: scan.metrics.worstSlack }]);
  const [headings, ...rows] = comparison.csv
    .trim()
    .split('\n')
    .map((line: string) => line.split(','));
  expect(rows.map((row) => row[headings.indexOf('"worstSlack (ps) in scan"')])).toEqual([
    '',
    `${scan.metrics.worstSlack}`,
  ]);
});

it('warns of constraints that differ in a scene other than the first', async () => {
  const first = await push('modes');
  const { revision } = await server.json('edit', 'modes', '--scene', 'scan', '--sdc', 'set_clock_uncertainty 5 clk');
  expect(
    await ask(revision, 'diff { nodes { name scene } } constraints(nameMatches: "clocks*") { nodes { scene } }'),
  ).toEqual({
    diff: { nodes: [{ name: 'clocks clk', scene: 'scan' }] },
    constraints: { nodes: SCENES.map(({ name }) => ({ scene: name })) },
  });
  const { comparison } = await server.admin.query(
    `{ comparison(ids: ["${first.id}", "${revision}"]) { warnings { message } } }`,
  );
  expect(comparison.warnings).toEqual([
    { message: expect.stringMatching(/different constraints.*: clocks clk in scan$/) },
  ]);
});

it('pushes a scenes file, runs, exports, and starts again from that solution', async () => {
  const paths = { 'max.spef': 'max/design.spef', 'min.spef': 'min/design.spef' };
  const pathOf = (name: string) => join(folder, paths[name] ?? name);
  const scenes = [SLOW, { ...FAST, checks: ['hold'] }, SCAN].map((scene) => ({
    ...scene,
    spef: scene.spef!.map((name) => paths[name]),
  }));
  for (const [name, text] of Object.entries({ ...TEXTS, 'scenes.json': JSON.stringify({ scenes }) })) {
    mkdirSync(dirname(pathOf(name)), { recursive: true });
    writeFileSync(pathOf(name), text);
  }
  const pushed = await server.json(
    'push',
    'flow',
    pathOf('demo.lef'),
    pathOf('demo.def'),
    '--scenes',
    pathOf('scenes.json'),
  );
  expect(pushed.metrics.scenes.map(({ worstSlack }) => worstSlack)).toEqual([
    slow.metrics.worstSlack,
    null,
    scan.metrics.worstSlack,
  ]);
  expect(pushed.readOptions.scenes[1]).toMatchObject({ name: 'fast', liberty: ['fast.lib'], checks: ['hold'] });

  const report = await server.json('run', 'flow', '--algorithm', 'max-slack');
  expect(report.before).toEqual(pushed.metrics);
  expect(report.after.scenes[0].totalNegativeSlack).toBeGreaterThan(report.before.scenes[0].totalNegativeSlack);
  const { run } = await server.admin.query(
    `{ run(id: "${report.run}") { events(first: 1, direction: DESC) { nodes { scenes { name worstSlack worstHoldSlack } } } } }`,
  );
  expect(report.after.scenes).toMatchObject(run.events.nodes[0].scenes);

  await server.json('export', report.solution, '--out', join(folder, 'out'));
  expect(JSON.parse(readFileSync(join(folder, 'out/metrics.json'), 'utf8'))).toEqual(report.after);

  // It has the same base name as the other corner's.
  writeFileSync(pathOf('min.spef'), spefText(4));
  const next = await server.json('push', 'flow', pathOf('min.spef'));
  expect(next.metrics.scenes[0]).toEqual(pushed.metrics.scenes[0]);
  expect(next.metrics.scenes[2].worstSlack).toBe(
    measure(alone(SCAN, { ...TEXTS, 'min.spef': spefText(4) })).metrics.worstSlack,
  );
  const warm = await solve(server.admin, next.revision, { maxSlack: {} }, { fromSolutionId: report.solution });
  expect(warm.reusedNetCount).toBeGreaterThan(0);
  const { revision } = await server.admin.mutate(
    'solutionApply',
    { solutionId: warm.id },
    'revision { metrics { scenes { worstSlack worstHoldSlack } } }',
  );
  expect(warm.metrics.scenes).toMatchObject(revision.metrics.scenes);
});
