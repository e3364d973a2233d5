import { describe, expect, it } from 'vitest';
import { dataFile } from '../../bench/support/realDesigns.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { describeWith } from '../support/available.js';
import { TINY_LIBRARY } from '../timing/tinyLibrary.js';

const VERILOG = `module top (clk, a, z); input clk; input [1:0] a; output z; wire \\n.x , m;
  AND g (.A(a[0]), .B(a[1]), .Z(\\n.x )); BUF b (.A(\\n.x ), .Z(m)); DFF r (.CK(clk), .D(m), .Q(z)); endmodule`;

const VCD = `$date today $end
$timescale 100 ps $end
$scope module tb $end
$var reg 1 ! clk $end
$var real 64 % period $end
$scope module dut $end
$var wire 1 ! clk $end
$var wire 2 " a [1:0] $end
$var wire 1 # \\n.x $end
$var wire 1 # m $end
$scope module r $end $var wire 1 $ Q $end $upscope $end
$upscope $end
$upscope $end
$enddefinitions $end
#10
$dumpvars 0! b1 " 0# x$ r1.5 % $end
#15 1! b11 " 1#
#20 0! 1$
#25 1! b10 " 0#
#30 0!
`;

const SAIF = `/* by a simulator */ (SAIFILE (SAIFVERSION "2.0") (DESIGN ) (DATE "a (b") (DIVIDER . ) (TIMESCALE 100 ps) (DURATION 20)
(INSTANCE "top" tb.dut
  (PORT (clk (T0 10) (T1 10) (TC 4)) (a\\[0\\] (T1 15) (TC 1)) (a[1] (T1 15) (TC 1) (IG 0)))
  (NET (n\\.x (T1 10) (TC 2)) (m (T1 10) (TC 2)))
  (INSTANCE r (PORT (Q (T1 10) (TX 10) (TC 0.5) (COND (D) (RISE) (IOPATH CK 1)))))))
`;

function read(text: string, options = {}, sdc = 'create_clock -period 1000 clk', ...more: string[]) {
  const codes: string[] = [];
  const files = [TINY_LIBRARY, VERILOG, sdc, text, ...more].map((each, at) => memoryFile(`file${at}`, each));
  const wireRc = { resistance: 0, capacitance: 0 };
  const { constraints } = readDesign(files, { wireRc, ...options }, ({ code }) => codes.push(code));
  const perNs = constraints.pinActivities.map(({ pin, density, duty }) => [
    pin,
    [Number((1000 * density).toFixed(9)), duty],
  ]);
  return { activity: Object.fromEntries(perNs), codes: codes.filter((code) => code.startsWith('ACTIVITY')) };
}

describe.each([
  ['a VCD', VCD],
  ['a SAIF file', SAIF],
])('%s', (_, text) => {
  it("gives each net's activity to its driver, from the scope that fits", () => {
    const activity = { clk: [2, 0.5], 'a[0]': [0.5, 0.75], 'a[1]': [0.5, 0.75], 'g/Z': [1, 0.5], 'r/Q': [0.25, 0.5] };
    expect(read(text)).toEqual({ activity, codes: [] });
    expect(read(text, { activityScope: 'tb.dut' }).activity).toEqual(activity);
  });

  it('gives way to the SDC, and warns of another clock', () => {
    const { activity, codes } = read(
      text,
      {},
      'create_clock -period 500 clk\nset_power_activity -pins g/Z -activity 2',
    );
    expect([activity['g/Z'], codes]).toEqual([[4, 0.5], ['ACTIVITY_OTHER_CLOCK']]);
  });

  it('is refused with a wrong scope, or beside another', () => {
    expect(() => read(text, { activityScope: 'dut' })).toThrow(/best fit is .?tb\/dut/);
    expect(() => read(text, {}, undefined, VCD)).toThrow(/one VCD or SAIF/);
  });

  it('is read or refused with its place, wherever it is cut or damaged', () => {
    for (let at = 30; at < text.length; at += 7)
      for (const damaged of [text.slice(0, at), `${text.slice(0, at)}?${text.slice(at + 1)}`]) {
        let figures: number[] = [];
        try {
          figures = Object.values(read(damaged).activity).flat();
        } catch (error) {
          expect(error.message).toContain('file3');
        }
        expect(figures.every((figure) => figure >= 0 && figure < Infinity)).toBe(true);
      }
  });
});

it('warns of the nets that a scope lacks', () =>
  expect(read(VCD, { activityScope: 'tb' })).toEqual({ activity: { clk: [2, 0.5] }, codes: ['ACTIVITY_PARTIAL'] }));

it('leaves out the time for which a dump is off', () => {
  const paused = `${VCD}$dumpoff x! bx " x# x$ $end\n#500\n$dumpon 0! b10 " 0# 1$ $end\n#520\n`;
  expect(read(paused).activity).toMatchObject({ clk: [1, 0.25], 'r/Q': [0.125, 0.75] });
});

it('asks which of two like instances is meant', () => {
  const twice = SAIF.replace(/\(INSTANCE "top"[^]*(?=\)\n$)/, (one) => one + one.replace('dut', 'twin'));
  expect(() => read(twice)).toThrow(/--activity-scope.*tb\/dut.*tb\/twin/);
});

describeWith(['data'], 'a real simulation', () => {
  it("gives OpenSTA's power", () => {
    const own = ['gcd.v', 'gcd.sdc', 'gcd.spef', 'gcd_sky130hd.vcd.gz'].map(
      (name) => `designs/gcd_sky130hd_spef/${name}`,
    );
    const library = ['sky130hd_tt.lib.gz', 'sky130_fd_sc_hd_merged.lef.gz', 'sky130hd.tlef'].map(
      (name) => `tech/sky130hd/${name}`,
    );
    const { metrics } = measure(readDesign([...library, ...own].map(dataFile), {}, () => {}));
    expect(Math.abs(metrics.dynamicPower / (453 + 318) - 1)).toBeLessThan(0.03);
    expect(Math.abs(metrics.leakagePower / 0.00099 - 1)).toBeLessThan(0.03);
  });
});
