import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Warning } from '../../src/design/diagnostics.js';
import { inScene, scenesOf } from '../../src/design/scenes.js';
import { measure } from '../../src/evaluation/measure.js';
import type { SceneOptions } from '../../src/formats/scenes/sceneOptions.js';
import { loadDesign } from '../../src/service/designs/loadDesign.js';
import { differences, partKey } from '../../src/service/history/differences.js';
import type { WriteResult } from '../../src/service/revisions/writeToBranch.js';
import { allMetricsOf } from '../../src/service/storedMetrics.js';
import { restoreBackup } from '../../src/store/backup/restoreBackup.js';
import { writeBackup } from '../../src/store/backup/writeBackup.js';
import { Database } from '../../src/store/database.js';
import { seededRandom } from '../../src/util/random.js';
import {
  alone,
  COMMON_TEXTS,
  cornerText,
  FAST,
  modeText,
  read,
  SCAN,
  SCENE_TEXTS,
  SCENES,
  SLOW,
  spefText,
  type SceneEdit,
  type Texts,
} from '../service/smallScenes.js';
import { freshDatabase, useFolder } from '../support/server.js';
import { idOf, timingOf, useStore } from '../support/store.js';
import { clockOf, defText, FALSE_PATH } from './historyModel.js';

const store = useStore();
const folder = useFolder();
const TEXTS = { ...COMMON_TEXTS, ...SCENE_TEXTS };
const UNCERTAINTY = 'set_clock_uncertainty 30 [get_clocks clk]';

/** With only the files that its scenes name. */
async function start(circuit: string, scenes = SCENES) {
  const names = scenes.flatMap(({ liberty, sdc, spef }) => [liberty, sdc, spef].flat());
  const own = Object.fromEntries(Object.entries(SCENE_TEXTS).filter(([name]) => names.includes(name)));
  return idOf(await store.push(circuit, { ...COMMON_TEXTS, ...own }, { options: { scenes } }));
}

const codesOf = async (result: WriteResult) =>
  ((await store.revision(idOf(result))).warnings as unknown as Warning[]).map(({ code }) => code);

/** Both the stored design and the stored figures. */
async function expectScenes(
  result: WriteResult,
  scenes: SceneOptions[],
  texts: Texts,
  edits: SceneEdit[] = [],
  story = '',
) {
  const design = await store.design(idOf(result));
  const expected = scenes.map((scene) => alone(scene, texts, edits));
  expect(
    scenesOf(design).map((scene) => timingOf(inScene(design, scene))),
    story,
  ).toEqual(expected.map(timingOf));
  expect((await allMetricsOf(store.database(), await store.revision(idOf(result)))).scenes, story).toMatchObject(
    expected.map((each, at) => ({
      name: scenes[at].name,
      worstSlack: expect.closeTo(measure(each).metrics.worstSlack!, 3),
    })),
  );
}

it('stores what scenes share once, and loads it shared, also from a backup', async () => {
  const id = await start('shared');
  const { prisma, url } = store.database();
  const rows = await prisma.scene.findMany({
    where: { revisionId: id },
    orderBy: { position: 'asc' },
    include: { library: { include: { files: true } } },
  });
  expect(rows.map(({ library }) => [library.name, ...library.files.map(({ name }) => name)])).toEqual([
    ['shared', 'demo.lef', 'slow.lib'],
    ['shared fast', 'demo.lef', 'fast.lib'],
    ['shared fast', 'demo.lef', 'fast.lib'],
  ]);
  await start('again', [SCAN, SLOW]);
  expect(await prisma.bufferLibrary.count()).toBe(2);
  const { manifest } = await prisma.revision.findUniqueOrThrow({ where: { id }, select: { manifest: true } });
  expect(JSON.stringify(manifest).match(/"(constraints|wiring)[ \d]*"/g)).toHaveLength(3);

  const copy = new Database(await freshDatabase());
  await writeBackup(url, join(folder, 'backup'));
  await restoreBackup(copy.url, join(folder, 'backup'));
  const [loaded, metrics] = [await loadDesign(copy, id), await allMetricsOf(copy, await store.revision(id))];
  await copy.close();
  const original = read(TEXTS, { scenes: SCENES });
  expect(loaded.scenes).toEqual(original.scenes);
  const [, fast, scan] = loaded.scenes!;
  expect([fast.library === scan.library, fast.wiring === scan.wiring]).toEqual([true, true]);
  expect(metrics).toEqual(measure(original).metrics);
});

it.each([
  ['fast.lib', cornerText(0.6), ['TECHNOLOGY library in fast', 'TECHNOLOGY library in scan']],
  ['scan.sdc', modeText(950), ['CONSTRAINT clocks clk in scan']],
  ['min.spef', spefText(4), expect.arrayContaining(['NET in[9]'])],
])('a push of %s changes only its scenes, and the difference says so', async (name, text, parts) => {
  const id = await start(name);
  const result = await store.push(name, { [name]: text });
  await expectScenes(result, SCENES, { ...TEXTS, [name]: text });
  expect(differences(await store.design(id), await store.design(idOf(result)), true).map(partKey)).toEqual(parts);
  expect((await store.revision(idOf(result))).hash).not.toBe((await store.revision(id)).hash);
});

it('a new placement keeps the scenes, and each corner gets its parasitics back by their name', async () => {
  await start('moved');
  const { 'max.spef': _max, 'min.spef': _min, ...kept }: Texts = { ...TEXTS, 'demo.def': defText(true) };
  for (const pushed of [['demo.def'], ['demo.def', 'demo.lef', 'slow.lib']]) {
    const result = await store.push('moved', Object.fromEntries(pushed.map((name) => [name, kept[name]])));
    await expectScenes(result, SCENES, kept);
  }
  const half = await store.push('moved', { 'min.spef': spefText(4) });
  await expectScenes(half, SCENES, { ...kept, 'min.spef': spefText(4) });
  expect(await codesOf(half)).toContain('PARASITICS_DROPPED');
  expect(await codesOf(await store.push('moved', { 'max.spef': spefText(16) }))).not.toContain('PARASITICS_DROPPED');
  await expect(store.push('moved', {}, { options: { scenes: [{ ...SLOW, spef: ['mx.spef'] }] } })).rejects.toThrow(
    'mx.spef',
  );
});

it('a design gains and loses scenes, with its edits and without the files that it no longer needs', async () => {
  const plain = { ...COMMON_TEXTS, 'typical.lib': cornerText(1), 'func.sdc': TEXTS['func.sdc'] };
  await store.push('growing', plain);
  await store.edit('growing', [{ setConstraints: UNCERTAINTY }]);
  const { 'func.sdc': _, ...more } = SCENE_TEXTS;
  const grown = await store.push('growing', more, { options: { scenes: SCENES } });
  await expectScenes(grown, SCENES, TEXTS, [{ sdc: UNCERTAINTY }]);
  expect(await codesOf(grown)).not.toContain('FILE_IN_NO_SCENE');
  expect(await codesOf(await store.push('growing', { 'other.sdc': modeText(5) }))).toContain('FILE_IN_NO_SCENE');

  const shrunk = await store.push('growing', {}, { options: { scenes: [SCAN] } });
  await expectScenes(shrunk, [SCAN], TEXTS, [{ sdc: UNCERTAINTY }]);
  const files = await store.database().prisma.revisionFile.findMany({ where: { revisionId: idOf(shrunk) } });
  expect(files.map(({ name }) => name).sort()).toEqual(['demo.def', 'demo.lef', 'fast.lib', 'min.spef', 'scan.sdc']);

  const texts = { 'slow.lib': TEXTS['slow.lib'], 'func.sdc': TEXTS['func.sdc'] };
  const reset = await store.push('growing', texts, { resetOptions: true });
  await expectScenes(reset, [{ ...SLOW, name: 'default', spef: [] }], TEXTS, [{ sdc: UNCERTAINTY }]);
});

it('a mode that sources the common SDC can be pushed by itself', async () => {
  const scenes = [{ ...SLOW, sdc: undefined }, SCAN];
  const scanText = (text: string) => `source func.sdc\n${text}`;
  await store.push('sourcing', { ...TEXTS, 'scan.sdc': scanText('') }, { options: { scenes } });
  const texts = { 'scan.sdc': scanText(UNCERTAINTY), 'func.sdc': TEXTS['func.sdc'] };
  const result = await store.push('sourcing', texts, { options: { sourced: ['func.sdc'] } });
  await expectScenes(result, [SLOW, { ...SCAN, sdc: SLOW.sdc }], TEXTS, [{ sdc: UNCERTAINTY, scene: 'scan' }]);
});

it('an edit never hides what a push sets in any scene, old or new', async () => {
  await start('hiding', [SLOW, FAST]);
  await store.edit('hiding', [{ setConstraints: clockOf(700) }]);
  const addScan = (overrideEdits: boolean) =>
    store.push('hiding', { 'scan.sdc': TEXTS['scan.sdc'] }, { options: { scenes: SCENES }, overrideEdits });
  expect(await addScan(false)).toHaveProperty('conflicts');
  await expectScenes(await addScan(true), SCENES, TEXTS);

  const edits = [{ sdc: clockOf(800), scene: 'scan' }];
  await store.edit('hiding', [{ setConstraints: clockOf(800), scene: 'scan' }]);
  await expectScenes(
    await store.push('hiding', { 'func.sdc': modeText(650) }),
    SCENES,
    { ...TEXTS, 'func.sdc': modeText(650) },
    edits,
  );
  expect(await store.push('hiding', { 'scan.sdc': modeText(950) })).toMatchObject({
    conflicts: [{ name: 'clocks clk', scene: 'scan' }],
  });
  expect(await store.push('hiding', {}, { options: { scenes: [SLOW] } })).toMatchObject({
    conflicts: [{ ours: expect.stringContaining('no scene "scan"') }],
  });
});

it('two pushes of one mode’s SDC merge in that mode, and are not lost in a later push', async () => {
  const expectedHeadId = await start('clash');
  await store.push('clash', { 'scan.sdc': `${modeText(900)}\n${FALSE_PATH}` });
  const merged = await store.push('clash', { 'scan.sdc': modeText(950) }, { expectedHeadId });
  const texts = { ...TEXTS, 'scan.sdc': `${modeText(950)}\n${FALSE_PATH}` };
  await expectScenes(merged, SCENES, texts);
  await expectScenes(await store.push('clash', { 'min.spef': spefText(4) }), SCENES, {
    ...texts,
    'min.spef': spefText(4),
  });
  expect(await store.push('clash', {}, { options: { scenes: [{ ...SCAN, name: 'shift' }] } })).toHaveProperty(
    'conflicts',
  );
});

it('a library is changed for one scene, and what one scene bars or protects holds in all', async () => {
  const other = await store.push('donor', { ...COMMON_TEXTS, 'other.lib': cornerText(0.5) });
  const { libraryId: useLibrary } = await store.revision(idOf(other));
  await start('corners');
  await expect(store.edit('corners', [{ useLibrary }])).rejects.toThrow('name the scene');
  await expect(store.edit('corners', [{ removeNet: 'in[3]', scene: 'fast' }])).rejects.toThrow('All scenes share');
  await expect(store.edit('corners', [{ useLibrary, scene: 'cold' }])).rejects.toThrow('only slow, fast, scan');
  const changed = await store.edit('corners', [{ useLibrary, scene: 'slow' }]);
  await expectScenes(changed, SCENES, { ...TEXTS, 'slow.lib': cornerText(0.5) });

  const setConstraints =
    'set_dont_use [get_lib_cells BUF*]; set_dont_touch [get_cells u3]; set_wire_rc -resistance 5 -capacitance 1';
  const design = await store.design(idOf(await store.edit('corners', [{ setConstraints, scene: 'scan' }])));
  const rules = design.scenes!.map((scene) => {
    const { netlist, constraints, wires } = inScene(design, scene);
    const buffers = netlist.library.cells.filter(({ name }) => name.startsWith('BUF'));
    return [
      new Set(buffers.map(({ dontUse }) => dontUse !== null)),
      constraints.dontTouchInstances,
      wires.layers.length,
      wires.layers[wires.signalLayer].resistance === 5,
    ];
  });
  expect(rules).toEqual(
    [false, false, true].map((hasWires) => [new Set([true]), ['u3'], design.wires.layers.length, hasWires]),
  );
});

interface Model {
  scenes: SceneOptions[];
  texts: Texts;
  edits: SceneEdit[];
}

const SEQUENCES = Number(process.env.SLACKLINE_TEST_SEQUENCES ?? 3);
const FIRST_SEED = Number(process.env.SLACKLINE_TEST_SEED ?? 1);
const ESTIMATED = { ...FAST, name: 'estimated', spef: [], wireRc: { resistance: 10, capacitance: 0.5 } };
const LISTS = [SCENES, [SCAN, SLOW, FAST], [...SCENES, ESTIMATED], [FAST, SLOW, { ...SCAN, spef: SLOW.spef }]];

it.each(Array.from({ length: SEQUENCES }, (_, at) => FIRST_SEED + at))(
  'every scene of every head times as its files and edits do by themselves, in sequence %i',
  async (seed) => {
    const [random, circuit] = [seededRandom(seed), `seed ${seed}`];
    const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)];
    const history = [{ id: await start(circuit), model: { scenes: SCENES, texts: TEXTS, edits: [] } as Model }];
    const log: string[] = [];

    type Write = [what: unknown, result: WriteResult, next: Partial<Model>];
    const writes: Record<string, (head: Model, seen: Model, expectedHeadId: string) => Promise<Write | null>> = {
      async file(head, seen, expectedHeadId) {
        const name = pick(Object.keys(SCENE_TEXTS));
        const size = pick([1, 2, 3]);
        const text = { lib: cornerText(size / 2), sdc: modeText(500 + 100 * size), spef: spefText(4 * size) }[
          name.split('.')[1]
        ]!;
        // Two versions of one file merge into what no file says.
        if (seen.texts[name] !== head.texts[name]) return null;
        return [
          `${name} ${size}`,
          await store.push(circuit, { [name]: text }, { expectedHeadId }),
          { texts: { ...head.texts, [name]: text } },
        ];
      },
      async list(head, seen, expectedHeadId) {
        const scenes = pick(LISTS);
        const result = await store.push(circuit, {}, { expectedHeadId, options: { scenes } });
        return [LISTS.indexOf(scenes), result, { scenes: scenes === seen.scenes ? head.scenes : scenes }];
      },
      async edit(head, _seen, expectedHeadId) {
        const [amount, scene] = [pick([10, 20, 30]), pick([undefined, 'slow', 'fast', 'scan'])];
        const edit = pick<SceneEdit>([
          { move: { name: `u${amount}`, x: pick([0, 19, 38]), y: 14 } },
          { sdc: `set_clock_uncertainty ${amount} [get_clocks clk]`, scene },
          { sdc: `set_load ${amount} [get_ports {out[1]}]`, scene },
        ]);
        const change = edit.move
          ? { moveCell: { ...edit.move, orientation: 'N' as const } }
          : { setConstraints: edit.sdc, scene };
        return [edit, await store.edit(circuit, [change], { expectedHeadId }), { edits: [...head.edits, edit] }];
      },
      async apply(head, _seen, revisionId) {
        if (head.edits.some(({ solution }) => solution)) return null;
        const solution = await store.solve(revisionId, {});
        return [
          solution.edits.addedInstances.length,
          await store.apply(circuit, solution),
          { edits: [...head.edits, { solution }] },
        ];
      },
    };

    while (history.length < 9) {
      const head = history.at(-1)!;
      const seen = random() < 0.35 ? pick(history.slice(-3)) : head;
      const kind = pick(['file', 'file', 'list', 'edit', 'edit', 'apply']);
      const write = await writes[kind](head.model, seen.model, seen.id);
      if (!write) continue;
      const [what, result, next] = write;
      log.push(
        `${kind} ${JSON.stringify(what)} on ${history.indexOf(seen)} of ${history.length}: ${JSON.stringify(result).slice(0, 200)}`,
      );
      if ('conflicts' in result && seen !== head) continue;
      expect(result, log.join('\n')).not.toHaveProperty('conflicts');
      const model = { ...head.model, ...next };
      await expectScenes(result, model.scenes, model.texts, model.edits, log.join('\n'));
      history.push({ id: idOf(result), model });
    }
  },
);
