import { describe, expect, it } from 'vitest';
import { workspaceOf } from '../../bench/support/randomNets.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import { noEdits } from '../../src/design/edits.js';
import { FreshNames } from '../../src/design/freshNames.js';
import { NONE } from '../../src/design/netlist.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { carryOver } from '../../src/optimizers/carryOver/carryOver.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { codesOf, generated, quickly, TIGHT } from '../support/generated.js';
import { once } from '../support/once.js';
import { slowIt } from '../support/quick.js';

/** A copy in which a cell has traded places with the last one of its type. */
function withTradedPlaces(design: Design, instance: number) {
  const editor = new Editor(cloneDesign(design));
  const { instanceCell, instanceCount, instanceX, instanceY, instanceOrientation } = design.netlist;
  const other = instanceCell.lastIndexOf(instanceCell[instance], instanceCount - 1);
  expect(other).not.toBe(instance);
  editor.move(instance, instanceX[other], instanceY[other], instanceOrientation[other]);
  editor.move(other, instanceX[instance], instanceY[instance], instanceOrientation[instance]);
  return editor.design;
}

describe('carrying a solution over', () => {
  const CELLS = { cells: 200 };
  const design = generated(TIGHT, CELLS);
  const { netlist } = design;
  const first = once(() => quickly(design, {}, 'max-slack'));
  const earlier = () => ({ design, edits: first().edits, endpoints: first().evaluation.endpoints });
  const repeatersOf = ({ addedInstances }) => addedInstances.map(({ name, net, cell }) => `${net} ${name} ${cell}`);
  const bufferedNets = () => [...new Set(first().edits.addedInstances.map(({ net }) => net))];

  /** The first buffered net that joins cells alone, and one of its sinks. */
  const chosen = once(() => {
    const pinsOf = (name: string) => netlist.pinsOf(netlist.findNet(name));
    const name = bufferedNets().find((each) => !pinsOf(each).some((pin) => netlist.isPort(pin)))!;
    return { name, net: netlist.findNet(name), sink: pinsOf(name).find((pin) => !netlist.canDrive(pin))! };
  });

  function carriedTo(later: Design) {
    const work = workspaceOf(later);
    const countReused = carryOver(work, earlier());
    const edits = work.edits();
    // It throws where the edits are illegal or change the logic.
    const evaluation = evaluate(later, edits);
    return { work, edits, evaluation, reused: countReused(evaluation.design.netlist).keptNets };
  }

  function expectAllBut(nets: string[], edits) {
    const expected = repeatersOf(first().edits).filter((each) => !nets.includes(each.split(' ')[0]));
    expect(expected.length).toBeGreaterThan(10);
    expect(repeatersOf(edits)).toEqual(expected);
  }

  it('to the same design gives the same solution, and leaves all nets open', () => {
    const { work, edits, evaluation, reused } = carriedTo(generated(TIGHT, CELLS));
    expectAllBut([], edits);
    expect(evaluation.metrics).toEqual(first().report.after);
    expect([reused, work.focus]).toEqual([bufferedNets().length, null]);
  });

  it('keeps the repeaters of a cell that moved, but opens its nets and does not count them as reused', () => {
    const { work, edits, reused } = carriedTo(withTradedPlaces(design, netlist.pinOwner[chosen().sink]));
    expectAllBut([], edits);
    expect(work.focus).toContain(chosen().net);
    expect(work.focus!.size).toBeLessThan(netlist.netNames.length / 2);
    expect(reused).toBe(bufferedNets().filter((name) => !work.touched.has(netlist.findNet(name))).length);
    expect(reused).toBeLessThan(bufferedNets().length);
  });

  it('drops the repeaters of a net that has other pins now, and no others', () => {
    const editor = new Editor(cloneDesign(design));
    editor.connect(chosen().sink, NONE);
    const { work, edits } = carriedTo(editor.design);
    expectAllBut([chosen().name], edits);
    expect(work.focus).toContain(chosen().net);
  });

  it('drops those of a net that is now dont_touch', () => {
    const later = generated(`${TIGHT}set_dont_touch [get_nets {${chosen().name}}]`, CELLS);
    expectAllBut([chosen().name], carriedTo(later).edits);
  });

  slowIt('changes no cell that lies outside the nets of the run', () => {
    const sized = quickly(design);
    const from = { design, edits: sized.edits, endpoints: sized.evaluation.endpoints };
    const { edits } = optimize(design, { algorithm: 'max-slack', parameters: { nets: 'none' }, from });
    expect(sized.edits.resized.length).toBeGreaterThan(0);
    expect(edits).toEqual(noEdits());
  });

  it('drops those of each net that uses a cell which is now barred', () => {
    const { addedInstances } = first().edits;
    const netsWith = (cell: string) => addedInstances.filter((each) => each.cell === cell).map(({ net }) => net);
    const [rarest] = addedInstances.map(({ cell }) => cell).sort((a, b) => netsWith(a).length - netsWith(b).length);
    expectAllBut(netsWith(rarest), carriedTo(generated(TIGHT, { ...CELLS, options: { dontUse: [rarest] } })).edits);
  });

  it('opens the paths that a new constraint makes worse, and no others', () => {
    const [worst] = first().evaluation.endpoints;
    const { work } = carriedTo(generated(`${TIGHT}set_max_delay 100 -to {${worst.name}}`, CELLS));
    expect(work.focus).toContain(netlist.pinNet[netlist.findPin(worst.name)]);
    expect(work.focus!.size).toBeLessThan(netlist.netNames.length / 2);
  });

  it('starts afresh, and says so, where the earlier solution is over the budget', () => {
    const result = optimize(design, { algorithm: 'max-slack', parameters: { maxBuffers: 0 }, from: earlier() });
    expect(codesOf(result)).toContain('NOTHING_REUSED');
    expect([result.reusedNets, result.edits.addedInstances]).toEqual([0, []]);
  });
});

describe("starting from auto's solution", () => {
  const design = generated(TIGHT, { cells: 150 });
  const first = once(() => quickly(design));
  const earlier = () => ({ design, edits: first().edits, endpoints: first().evaluation.endpoints });
  const rerun = (later: Design, hooks = {}, parameters = {}) =>
    optimize(later, { algorithm: 'auto', parameters: { effort: 'low', ...parameters }, from: earlier() }, hooks);
  const renamed = (rename: (kind: string, number: number) => string) =>
    generated(TIGHT, {
      cells: 150,
      changeDef: (text) => text.replace(/\b([unr])(\d+)\b/g, (_, kind, number) => rename(kind, Number(number))),
    });

  slowIt.each(['max-slack', 'tree-layers'])(
    'lets %s go on, though its inverters replace the design’s own',
    (algorithm) => {
      const { report } = optimize(design, { algorithm, from: earlier() });
      expect(report.after.worstSlack).toBeGreaterThan(first().report.after.worstSlack! - 1);
    },
  );

  slowIt.each([
    ['all names are new', (kind, number) => `new_${kind}${number}`],
    ['each name is that of another cell or net', (kind, number) => `${kind}${number + 1}`],
  ])('gives what a fresh run gives, and says that it reused nothing, where %s', (_, rename) => {
    const later = renamed(rename);
    const result = rerun(later);
    expect(result.edits).toEqual(quickly(later).edits);
    const { added, removed, resized } = first().report.changes;
    expect(result.reuse).toEqual({ earlierCells: added + removed + resized, keptCells: 0, keptNets: 0 });
    expect(codesOf(result)).toContain('NOTHING_REUSED');
  });

  slowIt.each([3, 25])('is no worse than a fresh run where one pair in %d trades names', (every) => {
    const later = renamed((kind, number) => `${kind}${(number >> 1) % every === 0 ? number ^ 1 : number}`);
    const fractions: number[] = [];
    const { after } = rerun(later, { onProgress: ({ fraction }) => fractions.push(fraction) }).report;
    const fresh = quickly(later).report.after;
    expect(after.worstSlack).toBeGreaterThanOrEqual(fresh.worstSlack!);
    expect(after.totalNegativeSlack).toBeGreaterThanOrEqual(fresh.totalNegativeSlack!);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  slowIt('keeps the earlier changes where they beat a fresh run', () => {
    const later = renamed((kind, number) => `${kind === 'u' && number % 50 === 0 ? 'new' : kind}${number}`);
    const { report, reuse } = rerun(later, {}, { sizing: false });
    expect(report.after.worstSlack).toBeGreaterThan(quickly(later, { sizing: false }).report.after.worstSlack!);
    expect(reuse!.keptCells).toBeGreaterThan(reuse!.earlierCells / 2);
  });
});

slowIt('after two cells trade places, auto gets near a cold run and keeps most repeaters', () => {
  const design = generated(TIGHT, { cells: 1500 });
  const cold = quickly(design);
  const changed = withTradedPlaces(design, design.netlist.instanceCell.indexOf(design.netlist.instanceCell[701]));
  const from = { design, edits: cold.edits, endpoints: cold.evaluation.endpoints };
  const warm = optimize(changed, { algorithm: 'auto', from });
  const { worstSlack } = quickly(changed).report.after;
  expect(warm.report.after.worstSlack).toBeGreaterThan(worstSlack! - 0.03 * (350 - worstSlack!));
  expect(warm.reusedNets).toBeGreaterThan(0.7 * new Set(cold.report.buffers.map(({ net }) => net)).size);
});

it('never gives out the name of a carried repeater again', () => {
  const names = new FreshNames([]);
  names.reserve(['sl_buf1', 'sl_net2']);
  expect(names.repeater()).toEqual({ instance: 'sl_buf3', net: 'sl_net3' });
});
