import { describe, expect, it } from 'vitest';
import { holdCases, readSceneCase } from '../../bench/support/sceneCases.js';
import { EARLY } from '../../src/design/minMax.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';
import { codesOf } from '../support/generated.js';
import { once } from '../support/once.js';
import { manySeeds, slowIt } from '../support/quick.js';
import { tinyDesign } from '../timing/tinyCircuit.js';

/** The registers named `r…` are clocked `skew` ps after those named `s…`. */
function repair(lines: string, skew: number, { period = 2000, sdc = '', parameters = {} } = {}) {
  const clock = `create_clock -name clk -period ${period} [get_ports clk]\nset_clock_latency ${skew} [get_pins r*/CK]\n`;
  const design = tinyDesign(lines, clock + sdc);
  const all = { scope: 'minimal', holdRepair: true, ...parameters };
  const result = optimize(design, { algorithm: 'auto', parameters: all });
  return { ...result, ...result.report, design };
}

const PAIR = 'DFF s CK=clk D=in Q=a; DFF r CK=clk D=a Q=out';

describe('hold repair', () => {
  it('is on by default only where a clock is propagated', () => {
    const parameters = { holdRepair: null };
    const sdc = 'set_clock_uncertainty -hold 90 [get_clocks clk]\n';
    const ideal = repair(PAIR, 0, { sdc, parameters });
    expect(ideal.unfixed).toMatchObject([{ endpoint: 'r/D', check: 'hold', cause: 'notAttempted' }]);
    const design = tinyDesign(PAIR, `create_clock -name clk -period 900 clk\nset_propagated_clock clk\n${sdc}`);
    const { before, after } = optimize(design, { algorithm: 'auto' }).report;
    expect([before.worstHoldSlack! < 0, after.worstHoldSlack! >= 0]).toEqual([true, true]);
  });

  it('takes a delay cell before a chain of buffers', () => {
    const { before, after, buffers } = repair(PAIR, 160);
    expect(before.worstHoldSlack).toBeLessThan(-80);
    expect(after.worstHoldSlack).toBeGreaterThan(0);
    expect(buffers.map(({ cell }) => cell)).toEqual(['SLOW']);
  });

  it('shares one cell between the endpoints of a net, and between the paths into a gate', () => {
    const fanout =
      'DFF s CK=clk D=in Q=a; DFF r1 CK=clk D=a Q=out1; DFF r2 CK=clk D=a Q=out2; DFF r3 CK=clk D=a Q=out3';
    const fanin = 'DFF s1 CK=clk D=in Q=a; DFF s2 CK=clk D=in Q=b; AND g A=a B=b Z=c; DFF r CK=clk D=c Q=out';
    for (const { after } of [repair(fanout, 160), repair(fanin, 180)])
      expect([after.worstHoldSlack! >= 0, after.bufferCount]).toEqual([true, 1]);
  });

  it('delays only the branch that has setup slack to spare', () => {
    const lines = 'DFF s CK=clk D=in Q=a; SLOW g1 A=a Z=b; SLOW g2 A=b Z=c; AND g A=a B=c Z=d; DFF r CK=clk D=d Q=out';
    const sdc = 'set_dont_touch [get_cells g?]';
    const period = 2000 - repair(lines, 180, { sdc }).before.worstSlack! + 10;
    const { before, after, evaluation } = repair(lines, 180, { period, sdc: 'set_dont_touch [get_nets {b c}]' });
    expect(before.worstSlack).toBeCloseTo(10);
    expect([after.worstHoldSlack! >= 0, after.worstSlack! >= 0]).toEqual([true, true]);
    const { netlist } = evaluation.design;
    expect(netlist.pinNet[netlist.findPin('g1/A')]).toBe(netlist.pinNet[netlist.findPin('s/Q')]);
  });

  it.each([
    [
      'a borrowing latch',
      'LATCHN r G=clk D=in Q=out; DFF r2 CK=clk D=out Q=out2',
      'set_input_delay -max 1100 -clock clk in\nset_input_delay -min 0 -clock clk in',
    ],
    ['a tristate net', 'DFF s CK=clk D=in Q=a; TBUF t1 A=a E=in Z=z; TBUF t2 A=a E=in Z=z; DFF r CK=clk D=z Q=out', ''],
  ])('reaches an endpoint at %s', (_, lines, sdc) => {
    const { before, stopReason } = repair(lines, 0, { sdc: `set_clock_uncertainty -hold 200 clk\n${sdc}` });
    expect([before.worstHoldSlack! < 0, stopReason]).toEqual([true, 'timingMet']);
  });

  it.each(['minimal', 'full'])('keeps holdMargin, with scope=%s', (scope) => {
    const { before, after } = repair(PAIR, 0, { parameters: { holdMargin: 100, scope } });
    expect(before.worstHoldSlack).toBeLessThan(100);
    expect(after.worstHoldSlack).toBeGreaterThanOrEqual(100);
  });

  it.each([
    ['skew', 9000, { period: 20_000 }, /^clock skew: its clock comes 9000 ps after/],
    ['constraint', 0, { period: 20_000, sdc: 'set_clock_uncertainty -hold 9000 clk' }, /^a constraint: .*uncertainty/],
    ['setupConflict', 0, { period: 300, sdc: 'set_clock_uncertainty -hold 600 clk' }, /^a conflict with setup: /],
    ['protected', 160, { sdc: 'set_dont_touch [get_nets a]' }, /^protected: /],
    ['budget', 160, { parameters: { maxBuffers: 0 } }, /^a budget: .*maxBuffers/],
  ])('adds nothing where it is hopeless, and names the cause %s', (cause, skew, settings, reason) => {
    const { buffers, unfixed } = repair(PAIR, skew, settings);
    expect(buffers).toEqual([]);
    expect(unfixed).toMatchObject([{ endpoint: 'r/D', check: 'hold', cause, reason: expect.stringMatching(reason) }]);
  });

  it('never turns met setup into a violation, nor makes hold worse, on random logic', () => {
    let repaired = 0;
    for (const seed of manySeeds(40)) {
      const random = seededRandom(seed);
      const nets = ['q0', 'q1', 'q2'];
      const pick = () => nets[Math.floor(random() * nets.length)];
      const lines = nets.map((net, at) => `DFF s${at} CK=clk D=in Q=${net}`);
      for (let at = 0; at < 12; at++) nets.push((lines.push(`NAND g${at} A=${pick()} B=${pick()} Z=n${at}`), `n${at}`));
      for (let at = 0; at < 4; at++) lines.push(`DFF r${at} CK=clk D=${pick()} Q=out${at}`);
      const sdc = `set_clock_uncertainty -hold ${60 + 100 * random()} clk`;
      const settings = { period: 180 + 200 * random(), sdc };
      const parameters = seed % 2 === 0 ? { maxChanges: 3 } : {};
      const result = repair(lines.join(';'), 20, { ...settings, parameters });
      const given = repair(lines.join(';'), 20, { ...settings, parameters: { maxChanges: 0 } }).evaluation;
      const failing = ({ endpoints }: typeof given) =>
        endpoints.filter(({ slack }) => slack < 0).map(({ name }) => name);
      expect(failing(given), `seed ${seed}`).toEqual(expect.arrayContaining(failing(result.evaluation)));
      for (const { pin, slack } of result.evaluation.timer.endpoints(EARLY, 0))
        expect(slack, `seed ${seed}`).toBeGreaterThan(given.timer.endpointSlack(pin, EARLY) - 0.01);
      expect(codesOf(result)).not.toContain('CHANGES_WITHDRAWN');
      if (result.before.worstHoldSlack! < 0 && result.after.worstHoldSlack! >= 0) repaired++;
    }
    expect(repaired).toBeGreaterThan(manySeeds(40).length / 8);
  });
});

describeWith(['data'], "hold repair on OpenROAD's cases", () => {
  const cases = once(() => holdCases());
  const run = (name: string, parameters = {}) => {
    const entry = cases().find((each) => each.name === name)!;
    return { entry, ...optimize(readSceneCase(entry), { algorithm: 'auto', parameters }).report };
  };

  it.each(['gcd_hold_typ', 'gcd_hold_slowfast'])("closes %s with at most 70% of OpenROAD's area", (name) => {
    const { entry, before, after, stopReason } = run(name);
    expect(stopReason).toBe('timingMet');
    expect(after.cellArea - before.cellArea).toBeLessThan(0.7 * (entry.after.cellArea - entry.before.cellArea));
  });

  slowIt("meets hold with half of OpenROAD's total negative slack, where setup fails too", () => {
    const { entry, after } = run('gcd_setuphold_slowfast', { scope: 'full', effort: 'low' });
    expect(after.worstHoldSlack).toBeGreaterThanOrEqual(0);
    expect(after.totalNegativeSlack).toBeGreaterThan(entry.after.totalNegativeSlack / 2);
  });
});
