import { describe, expect, it } from 'vitest';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { buffers180, designOf, WIRE_180 } from '../../bench/support/randomNets.js';
import { seeds } from '../../bench/support/statistics.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import { FreshNames } from '../../src/design/freshNames.js';
import { EARLY } from '../../src/design/minMax.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { isImmovable, takesRoom } from '../../src/layout/footprint.js';
import { SiteMap } from '../../src/layout/siteMap.js';
import { optimize, type OptimizeResult } from '../../src/optimizers/optimize.js';
import { OPTIMIZERS } from '../../src/optimizers/registry.js';
import { Cancelled } from '../../src/optimizers/runControl.js';
import { Timer } from '../../src/timing/timer.js';
import { example } from '../support/server.js';

/** The generated design, with more constraints or with its DEF changed. */
function generated(sdc = '', changeDef = (text: string) => text, cells = 400) {
  const files = demoFiles(cells).map((file) =>
    file.name.endsWith('.def') ? memoryFile(file.name, changeDef(readText(file))) : file,
  );
  return readDesign([...files, memoryFile('more.sdc', sdc)], {}, () => {});
}
const quickly = (design: Design, parameters = {}, algorithm = 'auto') =>
  optimize(design, { algorithm, parameters: { ...(algorithm === 'auto' && { effort: 'low' }), ...parameters } });
const codes = ({ report }: OptimizeResult) => report.warnings.map(({ code }) => code);
const TIGHT = 'create_clock -name clk -period 350 [get_ports clk]\n';

it('beats net-by-net buffering, and gives the same for the same seed', () => {
  const design = generated(TIGHT);
  const [first, second] = [1, 2].map((threads) => quickly(design, { threads }));
  expect(second.edits).toEqual(first.edits);
  expect(first.report.after.worstSlack).toBeGreaterThan(quickly(design, {}, 'max-slack').report.after.worstSlack!);
});

it('resizes nothing but repeaters without sizing', () => {
  const { edits } = quickly(generated(TIGHT), { sizing: false });
  expect(edits.resized.filter(({ cell }) => !/^(BUF|INV)/.test(cell))).toEqual([]);
});

it('mends slew, load and fanout violations', () => {
  const { before, after } = quickly(
    generated(
      'set_max_transition 90 [current_design]\nset_max_capacitance 25 [current_design]\nset_max_fanout 5 [current_design]',
    ),
  ).report;
  expect(Math.min(before.slewViolations, before.capacitanceViolations, before.fanoutViolations)).toBeGreaterThan(0);
  expect([after.capacitanceViolations, after.fanoutViolations]).toEqual([0, 0]);
  // Wires that run along a macro have no site for a repeater.
  expect(after.slewViolations).toBeLessThan(before.slewViolations / 20);
});

it('legalises a global placement whole, and reports how far', () => {
  const design = generated('', (text) =>
    text.replace(/PLACED \( (\d+) (\d+) \)/g, (_, x, y) => `PLACED ( ${Math.round(0.5 * x) + 77} ${Number(y) + 300} )`),
  );
  const { evaluation, details } = quickly(design);
  const sites = new SiteMap(evaluation.design);
  const { netlist } = evaluation.design;
  expect(
    netlist.instanceNames.flatMap(
      (_, at) => (takesRoom(netlist, at) && !isImmovable(netlist, at) && sites.faultOf(at)) || [],
    ),
  ).toEqual([]);
  expect(details[0]).toMatchObject({ name: 'movedCells', value: expect.toSatisfy((count) => count > 300) });
});

it('is never worse than its input, even with no time at all', () => {
  const { before, after, stopReason } = quickly(generated(TIGHT), { timeLimit: 0 }).report;
  expect([after, stopReason]).toEqual([before, 'timeLimit']);
});

it.each([
  ['tree', 31.853],
  ['bus', 20.835],
  ['maze', -447.03],
])('hands %s.json to the exact method for its kind', (name, slack) => {
  expect(quickly(readDesign([example(name)], {}, () => {})).report.after.worstSlack).toBeCloseTo(slack, 3);
});

describe.each(OPTIMIZERS.map(({ name }) => name))('%s on a placed circuit', (algorithm) => {
  const sdc = `${TIGHT}set_clock_uncertainty -hold 95 [get_clocks clk]\nset_dont_touch [get_cells u1?]`;
  const design = generated(sdc, undefined, 150);

  it('gains slack within its budgets, keeps hold, and leaves untouchable cells alone', () => {
    const result = quickly(design, { maxBuffers: 25, areaBudget: 40 }, algorithm);
    const { before, after } = result.report;
    expect(codes(result)).toContain('NET_SKIPPED');
    expect(codes(result)).not.toContain('NET_FAILED');
    // The critical nets here have more than two pins, or are too short for a block of repeaters.
    expect(after.totalNegativeSlack).toBeGreaterThan(
      before.totalNegativeSlack! - (['maze', 'maze-tradeoff', 'block-plan'].includes(algorithm) ? 1e-6 : -1),
    );
    expect(after.bufferCount).toBeLessThanOrEqual(25);
    expect(after.cellArea - before.cellArea).toBeLessThanOrEqual(40 + 1e-6);
    const was = new Map(
      new Timer(design).endpoints(EARLY).map(({ pin, slack }) => [design.netlist.pinName(pin), slack]),
    );
    expect(Math.min(...was.values())).toBeLessThan(0);
    for (const { pin, slack } of result.evaluation.timer.endpoints(EARLY))
      expect(slack).toBeGreaterThan(
        Math.min(0, was.get(result.evaluation.design.netlist.pinName(pin))!) -
          (algorithm === 'global-route' ? 0.1 : 0.05),
      );
  });

  it('can be cancelled', () => {
    expect(() => optimize(design, { algorithm }, { isCancelled: () => true })).toThrow(Cancelled);
  });
});

it.each(['auto', 'max-slack'])(
  '%s warns of a slew limit that nothing keeps, and piles up no repeaters',
  (algorithm) => {
    const result = quickly(generated('set_max_transition 1 [current_design]', undefined, 100), {}, algorithm);
    expect(codes(result)).toContain('IMPLAUSIBLE_LIMIT');
    expect(result.report.after.bufferCount).toBeLessThan(1500);
  },
);

it('makes no longer wire faster than a shorter one', () => {
  const slacks = seeds(30).map((step) => {
    const pins = [
      { name: 's', x: 0, y: 0, driver: { resistance: 400 } },
      { name: 't', x: 400 * step, y: 0, sink: { capacitance: 20, requiredTime: 0 } },
    ];
    return quickly(
      designOf({
        format: 'slackline-design/1',
        name: 'wire',
        layers: [WIRE_180],
        buffers: buffers180([8, 32]),
        nets: [{ name: 'n', pins }],
      }),
      {},
      'max-slack',
    ).report.after.worstSlack!;
  });
  expect(slacks).toEqual(slacks.toSorted((a, b) => b - a));
});

it('from an earlier solution, gets near the slack of a cold run after two cells trade places, and keeps most repeaters', () => {
  const design = generated(TIGHT, undefined, 1500);
  const cold = quickly(design);
  const changed = cloneDesign(design);
  const { netlist } = changed;
  const editor = new Editor(changed);
  const alike = [...netlist.instanceNames.keys()].filter(
    (each) => netlist.instanceCell[each] === netlist.instanceCell[701],
  );
  const [a, b] = [alike[0], alike.at(-1)!];
  editor.move(a, design.netlist.instanceX[b], design.netlist.instanceY[b], design.netlist.instanceOrientation[b]);
  editor.move(b, design.netlist.instanceX[a], design.netlist.instanceY[a], design.netlist.instanceOrientation[a]);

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
