import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { buffers180, designOf, WIRE_180 } from '../../bench/support/randomNets.js';
import { seeds } from '../../bench/support/statistics.js';
import { noEdits } from '../../src/design/edits.js';
import type { Metrics } from '../../src/evaluation/metrics.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { isImmovable, takesRoom } from '../../src/layout/footprint.js';
import { SiteMap } from '../../src/layout/siteMap.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { codesOf, generated, quickly, TIGHT } from '../support/generated.js';
import { once } from '../support/once.js';
import { slowIt } from '../support/quick.js';
import { example } from '../support/server.js';

describe('on a circuit that fails timing', () => {
  const design = generated(TIGHT, { cells: 100 });
  const whole = once(() => {
    const fractions: number[] = [];
    const request = { algorithm: 'auto', parameters: { effort: 'low' } };
    return { ...optimize(design, request, { onProgress: ({ fraction }) => fractions.push(fraction) }), fractions };
  });

  it('beats net-by-net buffering', () => {
    const [ours, netByNet] = [whole(), quickly(design, {}, 'max-slack')].map(({ report }) => report.after);
    expect(ours.worstSlack).toBeGreaterThan(netByNet.worstSlack! + 10);
    expect(ours.totalNegativeSlack).toBeGreaterThan(netByNet.totalNegativeSlack!);
  });

  it('gives another solution for another seed, and then the first again at another thread count', () => {
    const { edits } = whole();
    expect(quickly(design, { seed: 2 }).edits).not.toEqual(edits);
    expect(quickly(design, { threads: 4 }).edits).toEqual(edits);
  });

  it('stops where its time runs out, with the best that it has found', () => {
    // The clock stands still until a third of the work is done, and then jumps past the limit.
    let milliseconds = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => milliseconds);
    onTestFinished(() => clock.mockRestore());
    let lateSteps = 0;
    const onProgress = ({ fraction }) => {
      if (milliseconds > 0) lateSteps++;
      else if (fraction > 1 / 3) milliseconds = 61_000;
    };
    const parameters = { effort: 'low', timeLimit: 60 };
    const { before, after, stopReason } = optimize(design, { algorithm: 'auto', parameters }, { onProgress }).report;
    expect(stopReason).toBe('timeLimit');
    // It may still place and evaluate what it has.
    expect(lateSteps).toBeLessThanOrEqual(3);
    expect(whole().fractions.filter((fraction) => fraction > 1 / 3).length).toBeGreaterThan(10);
    const gainOf = ({ totalNegativeSlack }: Metrics) => totalNegativeSlack! - before.totalNegativeSlack!;
    expect(gainOf(after)).toBeGreaterThan(0.8 * gainOf(whole().report.after));
  });

  it('changes nothing with no time at all', () => {
    const { edits, report } = quickly(design, { timeLimit: 0 });
    expect([edits, report.after, report.stopReason]).toEqual([noEdits(), report.before, 'timeLimit']);
  });
});

it('resizes nothing but repeaters without sizing', () => {
  const { edits } = quickly(generated(TIGHT, { cells: 100 }), { sizing: false });
  expect(edits.addedInstances).not.toEqual([]);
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
  const design = generated('', {
    changeDef: (text) =>
      text.replace(
        /PLACED \( (\d+) (\d+) \)/g,
        (_, x, y) => `PLACED ( ${Math.round(0.5 * x) + 77} ${Number(y) + 300} )`,
      ),
  });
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

it.each([
  ['tree', 31.853],
  ['bus', 20.835],
  ['maze', -447.03],
])('hands %s.json to the exact method for its kind', (name, slack) => {
  expect(quickly(readDesign([example(name)], {}, () => {})).report.after.worstSlack).toBeCloseTo(slack, 3);
});

slowIt.each(['auto', 'max-slack'])(
  '%s warns of a slew limit that nothing keeps, and piles up no repeaters',
  (algorithm) => {
    const result = quickly(generated('set_max_transition 1 [current_design]', { cells: 100 }), {}, algorithm);
    expect(codesOf(result)).toContain('IMPLAUSIBLE_LIMIT');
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
