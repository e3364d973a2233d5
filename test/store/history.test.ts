import { describe, expect, it } from 'vitest';
import { emptyConstraints } from '../../src/design/constraints.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { withItemsFrom } from '../../src/service/history/constraintItems.js';
import { differences } from '../../src/service/history/differences.js';
import type { WriteResult } from '../../src/service/revisions/writeToBranch.js';
import { restoreBackup } from '../../src/store/backup/restoreBackup.js';
import { idOf, timingOf, useStore } from '../support/store.js';
import {
  clockOf,
  defText,
  FALSE_PATH,
  fromScratch,
  LIBRARY_TEXTS,
  sdcText,
  type Edit,
  type Sdc,
} from './historyModel.js';

const store = useStore((url) => restoreBackup(url, 'test/released/0.1.0/database.backup'));

const SDC: Sdc = { period: 600, falsePath: false, cycles: [2, 3] };
const options = { wireRc: { resistance: 16, capacitance: 0.8 } };
const move = { name: 'u12', x: 19, y: 0 };
const moveCell = { ...move, orientation: 'N' as const };

const sdcFile = (change: Partial<Sdc> = {}) => ({ 'demo.sdc': sdcText({ ...SDC, ...change }) });
const allFiles = { ...LIBRARY_TEXTS, 'demo.def': defText(false), ...sdcFile() };
const start = async (circuit: string) => idOf(await store.push(circuit, allFiles, { options }));
const scratch = (change: Partial<Sdc> = {}, ...edits: Edit[]) =>
  fromScratch({ isTurned: false, sdc: { ...SDC, ...change }, options, edits });
const designOf = (result: WriteResult) => store.design(idOf(result));
const warningsOf = async (result: WriteResult) =>
  Object.fromEntries(((await store.revision(idOf(result))).warnings as []).map(({ code, message }) => [code, message]));

async function expectTiming(result: WriteResult, ...model: Parameters<typeof scratch>) {
  expect(timingOf(await designOf(result))).toEqual(timingOf(scratch(...model)));
}

describe('a push of only the SDC, after an edit', () => {
  it('is timed at its own period each time, and a false path that it removes is gone', async () => {
    await start('periods');
    const uncertainty = 'set_clock_uncertainty 20 [get_clocks clk]';
    await store.edit('periods', [{ moveCell }, { setConstraints: uncertainty }]);
    for (const change of [{ period: 700 }, { period: 800 }, {}, { falsePath: true }, {}, { cycles: [3, 2] }])
      await expectTiming(await store.push('periods', sdcFile(change)), change, { move }, { sdc: uncertainty });
  });

  it('is refused if the edit would hide its change, unless it overrides that edit', async () => {
    await start('hidden');
    await store.edit('hidden', [{ setConstraints: clockOf(540) }, { moveCell }]);
    await expectTiming(
      await store.push('hidden', sdcFile({ falsePath: true })),
      { period: 540, falsePath: true },
      { move },
    );
    const [base, ours, theirs] = [600, 700, 540].map((period) => expect.stringContaining(`"period":${period}`));
    expect(await store.push('hidden', sdcFile({ period: 700 }))).toMatchObject({
      conflicts: [{ kind: 'CONSTRAINT', name: 'clocks clk', base, ours, theirs }],
    });
    const forced = await store.push('hidden', sdcFile({ period: 700 }), { overrideEdits: true });
    await expectTiming(forced, { period: 700 }, { move });
    expect((await warningsOf(forced)).EDITS_REPLACED).toContain('clocks clk');
  });

  it('takes over an edit that was copied into the file', async () => {
    await start('copied');
    await store.edit('copied', [{ setConstraints: clockOf(700) }, { setConstraints: FALSE_PATH }]);
    for (const change of [{ period: 700, falsePath: true }, { period: 800 }])
      await expectTiming(await store.push('copied', sdcFile(change)), change);
  });

  it('leaves a constraint removed that an edit removed', async () => {
    await start('removed');
    await store.edit('removed', [{ removeConstraint: 'outputDelays out[6]' }]);
    const { 'out[6]': _, ...others } = timingOf(scratch({ period: 700 }));
    expect(timingOf(await designOf(await store.push('removed', sdcFile({ period: 700 }))))).toEqual(others);
  });

  it("is merged with another writer's version of that file, and can be followed by more", async () => {
    const expectedHeadId = await start('rivals');
    await store.push('rivals', sdcFile({ period: 700 }));
    const change = { period: 700, cycles: [3, 2] };
    await expectTiming(await store.push('rivals', sdcFile({ cycles: [3, 2] }), { expectedHeadId }), change);
    await expectTiming(await store.push('rivals', sdcFile({ falsePath: true })), { period: 700, falsePath: true });
    for (const period of [700, 800]) await expectTiming(await store.push('rivals', sdcFile({ period })), { period });
  });

  it.each(['main', 'applied'])('keeps the edits that 0.1.0 stored on the branch %s', async (branch) => {
    const { prisma } = store.database();
    const { revisionId } = await prisma.ref.findFirstOrThrow({ where: { name: branch, circuit: { name: 'chip' } } });
    const head = await store.design(revisionId);
    for (const period of [700, 800, 600]) {
      const design = await designOf(await store.push('chip', sdcFile({ period, cycles: [] }), { branch }));
      head.constraints.clocks[0] = { ...head.constraints.clocks[0], period, waveform: [0, period / 2] };
      expect(differences(head, design, true).filter(({ kind }) => kind !== 'TECHNOLOGY')).toEqual([]);
      expect(timingOf(design)).toEqual(timingOf(head));
    }
  });
});

describe('a push of other files', () => {
  it('keeps the wire values, and says that a new design replaces the edits', async () => {
    await start('whole');
    await store.edit('whole', [{ moveCell }]);
    const again = await store.push('whole', allFiles);
    await expectTiming(again);
    expect(await warningsOf(again)).toHaveProperty('EDITS_REPLACED');
    expect(timingOf(await designOf(await store.push('whole', allFiles, { resetOptions: true })))).toEqual(
      timingOf(fromScratch({ isTurned: false, sdc: SDC, options: {}, edits: [] })),
    );
  });

  it('replaces a solution that the writer saw, also where the branch applied it by itself', async () => {
    const solution = await store.solve(await start('twice'), { nets: 'ram1_q2' });
    await store.apply('twice', solution);
    const expectedHeadId = idOf(await store.apply('twice', solution, { branch: 'other' }));
    await expectTiming(await store.push('twice', allFiles, { expectedHeadId }));
  });

  it('is refused if an edit would hide its wire values', async () => {
    await start('wires');
    await store.edit('wires', [{ setConstraints: 'set_wire_rc -resistance 1 -capacitance 0.1' }]);
    expect(
      await store.push('wires', sdcFile(), { options: { wireRc: { resistance: 2, capacitance: 0.2 } } }),
    ).toMatchObject({
      conflicts: [{ kind: 'TECHNOLOGY', name: 'wires' }],
    });
  });

  it('keeps, replaces and drops the libraries for hold together with their option', async () => {
    const filesAfter = async (texts: Record<string, string>, more = {}) => {
      const { files, options } = await store.database().prisma.revision.findUniqueOrThrow({
        where: { id: idOf(await store.push('hold', texts, more)) },
        select: { options: true, files: { orderBy: { position: 'asc' } } },
      });
      return [files.map(({ name }) => name).filter((name) => name.endsWith('.lib')), options];
    };
    const holding = (name: string) => [['demo.lib', name], { minLiberty: [name] }];
    const liberty = LIBRARY_TEXTS['demo.lib'];
    await filesAfter({ ...allFiles, 'fast.lib': liberty }, { options: { minLiberty: ['fast.lib'] } });
    expect(await filesAfter(allFiles)).toEqual(holding('fast.lib'));
    expect(await filesAfter({ 'fast.lib': `${liberty}\n` })).toEqual(holding('fast.lib'));
    expect(await filesAfter({ 'ff.lib': liberty }, { options: { minLiberty: ['ff.lib'] } })).toEqual(holding('ff.lib'));
    expect(await filesAfter(sdcFile(), { resetOptions: true })).toEqual([['demo.lib'], {}]);
  });

  it('takes a SPEF, except for the nets of a cell that an edit has moved', async () => {
    const { netlist } = await store.design(await start('extracted'));
    await store.edit('extracted', [{ moveCell }]);
    const nets = ['ram1_q2', 'out[11]'].map((name) => {
      const pins = netlist.pinsOf(netlist.findNet(name)).map((pin) => netlist.pinName(pin).replace('/', ':'));
      const connections = pins.map((pin) => `${pin.includes(':') ? '*I' : '*P'} ${pin} B`);
      const resistors = pins.slice(1).map((pin, at) => `${at + 1} ${pins[0]} ${pin} 100`);
      return [`*D_NET ${name} 9`, '*CONN', ...connections, '*CAP', `1 ${pins[0]} 9`, '*RES', ...resistors, '*END'];
    });
    const header = [
      '*SPEF "IEEE 1481-1998"',
      '*DIVIDER /',
      '*DELIMITER :',
      '*BUS_DELIMITER []',
      '*C_UNIT 1 FF',
      '*R_UNIT 1 OHM',
    ];
    const result = await store.push('extracted', { 'demo.spef': [header, ...nets].flat().join('\n') });
    expect([...(await designOf(result)).parasitics.keys()]).toEqual([netlist.findNet('out[11]')]);
    expect((await warningsOf(result)).PARASITICS_DROPPED).toContain('changed 1 of');
  });
});

it("an edit keeps the doubts about its revision's files, but for those that it mends", async () => {
  const unplaced = defText(false).replace(/(- u12 \S+ \+) PLACED [^;]*/, '$1 UNPLACED ');
  await store.push('doubts', { ...allFiles, 'demo.def': unplaced, 'more.sdc': 'no_such_command' });
  const codesAfter = async (name: string) =>
    Object.keys(await warningsOf(await store.edit('doubts', [{ moveCell: { ...moveCell, name } }])));
  expect(await codesAfter('u13')).toEqual(['SDC_UNSUPPORTED', 'IDEAL_WIRES']);
  expect(await codesAfter('u12')).toEqual(['SDC_UNSUPPORTED']);
});

describe('applying a solution', () => {
  const asEdit = (solution: NonNullable<Edit['solution']>) => ({ solution });

  it('merges those of different nets, although they use the same names, and each only once', async () => {
    const id = await start('names');
    const [a, b] = [await store.solve(id, { nets: 'ram1_q2' }), await store.solve(id, { nets: 'out?11?' })];
    expect([a.edits.addedNets[0], b.edits.addedNets[0]]).toEqual(['sl_net1', 'sl_net1']);
    const first = await store.apply('names', a);
    expect(await warningsOf(first)).not.toHaveProperty('SOLUTION_MERGED');
    const both = await store.apply('names', b);
    await expectTiming(both, {}, asEdit(a), asEdit(b));

    const twin = await store.solve(id, { nets: 'ram1_q2' });
    const empty = await store.solve(id, { nets: 'nosuchnet' });
    for (const solution of [a, b, twin, empty])
      expect(await store.apply('names', solution)).toEqual({ revisionId: idOf(both), merged: false, unchanged: true });
    await expectTiming(await store.push('names', sdcFile({ period: 700 })), { period: 700 }, asEdit(a), asEdit(b));
  });

  it("starts a run from one whose names the design has since given to another's cells", async () => {
    const id = await start('carried');
    const [a, b] = [await store.solve(id, { nets: 'ram1_q2' }), await store.solve(id, { nets: 'out?11?' })];
    const from = { design: await store.design(id), edits: b.edits, endpoints: b.evaluation.endpoints };
    const request = { algorithm: 'max-slack', parameters: { nets: 'out?11?' }, from };
    expect(optimize(await designOf(await store.apply('carried', a)), request).reusedNets).toBe(1);
  });

  it('warns with both slacks when the branch has moved on, and is as it was made on a new branch', async () => {
    const solution = await store.solve(await start('moved'), {});
    await store.edit('moved', [{ setConstraints: 'set_clock_uncertainty 167 [get_clocks clk]' }]);
    const slack = solution.report.after.worstSlack!;
    expect((await warningsOf(await store.apply('moved', solution))).SOLUTION_MERGED).toContain(
      `revision 1, and is merged into revision 2: its worst slack was ${slack.toFixed(1)} ps, and the merged design's is ${(slack - 167).toFixed(1)} ps`,
    );
    await expectTiming(await store.apply('moved', solution, { branch: 'as-made' }), {}, asEdit(solution));
  });

  it('warns of a place that was taken since, and refuses a route to a pin that has moved', async () => {
    const id = await start('taken');
    const buffered = await store.solve(id, { nets: 'out?11?' });
    const [{ name, position }] = buffered.edits.addedInstances;
    await store.edit('taken', [{ moveCell: { name: 'u12', ...position! } }]);
    expect((await warningsOf(await store.apply('taken', buffered))).MERGED_PLACEMENT_ILLEGAL).toContain(
      `${name} overlaps u12`,
    );

    const routed = await store.solve(id, { nets: 'ram1_q2' }, 'global-route');
    expect(routed.edits.routes).not.toEqual([]);
    expect(await store.apply('taken', routed)).toMatchObject({ conflicts: [{ kind: 'NET' }] });
  });
});

describe('the items of constraints', () => {
  it('keep their order when one is removed or taken from another design', () => {
    const read = (...cycles: number[]) => {
      const texts = { ...allFiles, ...sdcFile({ cycles }) };
      return readDesign(
        Object.entries(texts).map(([name, text]) => memoryFile(name, text)),
        {},
        () => {},
      );
    };
    const [{ name }] = differences(read(2, 3, 2), read(2, 3, 4, 2), false);
    const [without, within] = [read(2, 3, 2).constraints, read(2, 3, 4, 2).constraints];
    expect(withItemsFrom(within, emptyConstraints(), new Set([name]))).toEqual(without);
    expect(withItemsFrom(without, within, new Set([name]))).toEqual(within);
    expect(differences(read(2, 3), read(3, 2), false)).toMatchObject([{ name: 'order of exceptions' }]);
  });

  it('include a list that only one side has', () => {
    const more = { ...emptyConstraints(), others: [{ pin: 'a' }, { pin: 'b' }] };
    expect(withItemsFrom(emptyConstraints(), more, new Set(['others a', 'others b']))).toEqual(more);
  });
});
