import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { measure } from '../../src/evaluation/measure.js';
import { optimize } from '../../src/optimizers/optimize.js';
import type { WriteResult } from '../../src/service/revisions/writeToBranch.js';
import { loadEndpoints } from '../../src/store/packing/loadPacked.js';
import { moveBranch } from '../../src/store/revisions/saveRevision.js';
import { seededRandom } from '../../src/util/random.js';
import { idOf, slacksOf, useStore } from '../support/store.js';
import {
  clockOf,
  defText,
  FALSE_PATH,
  fromScratch,
  LIBRARY_TEXTS,
  sdcText,
  type Edit,
  type Model,
} from './historyModel.js';

const SEQUENCES = Number(process.env.SLACKLINE_TEST_SEQUENCES ?? 8);
const FIRST_SEED = Number(process.env.SLACKLINE_TEST_SEED ?? 1);
const OPERATIONS = 12;

const PERIODS = [600, 700, 800];
const WIRES = [8, 16].map((resistance) => ({ resistance, capacitance: resistance / 20 }));
const START: Model = {
  isTurned: false,
  sdc: { period: 600, falsePath: false, cycles: [2, 3] },
  options: { wireRc: WIRES[1] },
  edits: [],
};

const store = useStore();
const outcomes = new Map<string, number>();
const { buffers } = optimize(fromScratch(START), { algorithm: 'max-slack' }).report;
const NETS_TO_BUFFER = [...new Set(buffers.map(({ net }) => net))];

/** One circuit, written to at random, beside the model of each of its revisions. */
class Sequence {
  private readonly random;
  private readonly circuit;
  private readonly models = new Map<string, Model>();
  private readonly heads = new Map<string, string>();
  private readonly solutions: { id: string; revisionId: string; edit: Edit }[] = [];
  private readonly log: string[] = [];

  constructor(seed: number) {
    this.random = seededRandom(seed);
    this.circuit = `seed ${seed}`;
  }

  async run() {
    const texts = { ...LIBRARY_TEXTS, 'demo.def': defText(false), 'demo.sdc': sdcText(START.sdc) };
    await this.check('first push', 'main', await store.push(this.circuit, texts, { options: START.options }), START);
    const operations = [
      'push',
      'push',
      'push',
      'edit',
      'edit',
      'edit',
      'solve',
      'apply',
      'apply',
      'apply',
      'branch',
    ] as const;
    for (let count = 0; count < OPERATIONS; count++) {
      const branch = this.pick([...this.heads.keys()]);
      const headId = this.heads.get(branch)!;
      await this[this.pick(operations)](branch, headId, this.random() < 0.25 ? this.anyRevision() : headId);
    }
  }

  async push(branch: string, headId: string, seenId: string) {
    const kind = this.pick(['sdc', 'sdc', 'sdc', 'sdc', 'def', 'all']);
    const head = this.models.get(headId)!;
    // Two versions of one SDC merge into what no file says, which the model cannot follow.
    if (!isDeepStrictEqual(this.models.get(seenId)!.sdc, head.sdc)) seenId = headId;
    const seen = this.models.get(seenId)!;
    const change = this.pick<object>([
      { period: this.pick(PERIODS) },
      { period: this.pick(PERIODS) },
      { falsePath: !head.sdc.falsePath },
      { cycles: head.sdc.cycles.toReversed() },
    ]);
    const sdc = kind === 'def' ? head.sdc : { ...head.sdc, ...change };
    const isTurned = kind === 'sdc' ? seen.isTurned : this.random() < 0.5;
    const options = this.random() < 0.2 ? { wireRc: this.pick(WIRES) } : {};
    const texts = {
      ...(kind === 'all' && LIBRARY_TEXTS),
      ...(kind !== 'sdc' && { 'demo.def': defText(isTurned) }),
      ...(kind !== 'def' && { 'demo.sdc': sdcText(sdc) }),
    };

    const staying = head.edits.filter((edit) => kind === 'sdc' || !seen.edits.includes(edit));
    const overruled = staying.filter(
      ({ period, isFalsePath }) =>
        (period && sdc.period !== head.sdc.period && period !== sdc.period) ||
        (isFalsePath && sdc.falsePath !== head.sdc.falsePath),
    );
    const next = {
      sdc,
      isTurned: isTurned === seen.isTurned ? head.isTurned : isTurned,
      options: isDeepStrictEqual({ ...seen.options, ...options }, seen.options) ? head.options : options,
      edits: staying.filter((edit) => !overruled.includes(edit)),
    };
    const send = (overrideEdits: boolean) =>
      store.push(this.circuit, texts, { branch, expectedHeadId: seenId, options, overrideEdits });
    const what = `push ${kind}${seenId === headId ? '' : ', stale'}`;
    this.log.push(JSON.stringify({ sdc, isTurned, options, seenId }));
    const result = await send(false);
    await this.check(what, branch, result, next, seenId !== headId || overruled.length > 0);
    const editedPeriod = staying.findLast(({ period }) => period)?.period ?? head.sdc.period;
    if (sdc.period !== head.sdc.period && ![sdc.period, head.sdc.period].includes(editedPeriod))
      expect(result, this.story()).toHaveProperty('conflicts');
    if ('conflicts' in result && seenId === headId)
      await this.check('push, overriding', branch, await send(true), next);
  }

  async edit(branch: string, headId: string, seenId: string) {
    const head = this.models.get(headId)!;
    const [period, amount] = [this.pick([...PERIODS, 650]), this.pick([10, 20, 30])];
    const move = { name: `u${Math.floor(this.random() * 50)}`, x: this.pick([0, 19, 38]), y: this.pick([0, 14, 28]) };
    const edit = this.pick<Edit>([
      { move, touches: [move.name] },
      { move, touches: [move.name] },
      { sdc: `set_clock_uncertainty ${amount} [get_clocks clk]` },
      { sdc: `set_load ${amount} [get_ports {out[1]}]` },
      { sdc: `set_multicycle_path ${amount} -setup -to [get_ports {out[4]}]` },
      {
        sdc: 'create_generated_clock -name half -source clk -divide_by 2 [get_ports {out[0]}]\nset_output_delay 900 -clock half [get_ports {out[5]}]',
      },
      { sdc: FALSE_PATH, isFalsePath: true },
      { sdc: clockOf(period), period },
    ]);
    const change = edit.move ? { moveCell: { ...move, orientation: 'N' as const } } : { setConstraints: edit.sdc };
    this.log.push(JSON.stringify({ change, seenId }));
    const result = await store.edit(this.circuit, [change], { branch, expectedHeadId: seenId });
    const next = { ...head, edits: [...head.edits, edit] };
    await this.check(seenId === headId ? 'edit' : 'edit, stale', branch, result, next, seenId !== headId);
  }

  private async solve(_branch: string, _headId: string, revisionId: string) {
    const taken = this.models.get(revisionId)!.edits.flatMap(({ touches }) => touches ?? []);
    const net = this.pick(NETS_TO_BUFFER.filter((name) => !taken.includes(name)));
    const { id, edits } = await store.solve(revisionId, { nets: net.replace(/[[\]]/g, '?') });
    // The model gives other names to the cells of earlier solutions.
    if (edits.moved.some(({ instance }) => instance.startsWith('sl_'))) return;
    const { netlist } = await store.design(revisionId);
    const nets = edits.addedInstances.map((added) => added.net);
    const pins = nets.flatMap((name) => netlist.pinsOf(netlist.findNet(name)).map((pin) => netlist.pinName(pin)));
    const touches = [...nets, ...pins.map((pin) => pin.split('/')[0]), ...edits.moved.map(({ instance }) => instance)];
    this.solutions.push({ id, revisionId, edit: { solution: { id, edits }, touches } });
  }

  async apply(branch: string, headId: string, seenId: string) {
    if (this.solutions.length === 0 || this.random() < 0.4) await this.solve(branch, headId, seenId);
    if (this.solutions.length === 0) return;
    const { edit, ...solution } = this.pick(this.solutions.slice(-3));
    const [head, base] = [this.models.get(headId)!, this.models.get(solution.revisionId)!];
    const since = [...head.edits, ...base.edits].filter(
      (each) => head.edits.includes(each) !== base.edits.includes(each),
    );
    const touched = [
      ...since.flatMap(({ touches }) => touches ?? []),
      ...(head.isTurned === base.isTurned ? [] : ['u7']),
    ];
    const overlaps = edit.touches!.some((name) => touched.includes(name));

    this.log.push(JSON.stringify({ ...solution, touches: edit.touches }));
    const result = await store.apply(this.circuit, solution, { branch });
    const isUnchanged = 'unchanged' in result && result.unchanged;
    const addsNothing = head.edits.includes(edit) || edit.touches!.length === 0;
    if (addsNothing) expect(result, this.story()).toMatchObject({ unchanged: true, revisionId: headId });
    else if (!overlaps) expect(isUnchanged, this.story()).toBe(false);
    const what = isUnchanged ? 'apply, nothing to do' : solution.revisionId === headId ? 'apply' : 'apply, stale';
    await this.check(what, branch, result, isUnchanged ? head : { ...head, edits: [...head.edits, edit] }, overlaps);
  }

  async branch() {
    const [name, id] = [`branch ${this.heads.size}`, this.anyRevision()];
    const { circuitId } = await store.revision(id);
    await store.database().transaction((transaction) => moveBranch(transaction, circuitId, name, id));
    this.heads.set(name, id);
  }

  private async check(what: string, branch: string, result: WriteResult, model: Model, mayConflict = false) {
    const outcome = 'conflicts' in result ? `${what}: conflict` : what;
    outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
    this.log.push(`${what} on ${branch}: ${JSON.stringify(result).slice(0, 300)}`);
    expect('conflicts' in result && !mayConflict, this.story()).toBe(false);
    if (!('conflicts' in result)) {
      this.heads.set(branch, idOf(result));
      this.models.set(idOf(result), model);
    }
    const where = { name: branch, circuit: { name: this.circuit } };
    const { revision } = await store.database().prisma.ref.findFirstOrThrow({ where, include: { revision: true } });
    expect(revision.id, this.story()).toBe(this.heads.get(branch));
    const expected = this.models.get(revision.id)!;
    const { endpoints, metrics } = measure(fromScratch(expected));
    expect(slacksOf(await loadEndpoints(store.database(), revision.id)), this.story()).toEqual(slacksOf(endpoints));
    expect(revision, this.story()).toMatchObject({
      options: expected.options,
      metrics: { cellArea: expect.closeTo(metrics.cellArea, 6), wireLength: expect.closeTo(metrics.wireLength!, 6) },
    });
  }

  private story() {
    return [this.circuit, ...this.log].join('\n');
  }

  private anyRevision() {
    return this.pick([...this.models.keys()]);
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random() * choices.length)];
  }
}

it.each(Array.from({ length: SEQUENCES }, (_, at) => FIRST_SEED + at))(
  'every head times as its files and edits do from scratch, in sequence %i',
  (seed) => new Sequence(seed).run(),
);

it('the sequences reach each kind of write', () => {
  if (process.env.SLACKLINE_TEST_SEQUENCES)
    console.log(Object.fromEntries([...outcomes].sort(([a], [b]) => a.localeCompare(b))));
  expect([...outcomes.keys()]).toEqual(
    expect.arrayContaining([
      'push sdc',
      'push all',
      'push sdc, stale',
      'edit, stale',
      'apply, stale',
      'apply, nothing to do',
    ]),
  );
});
