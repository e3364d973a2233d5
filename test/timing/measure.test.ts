import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Warning } from '../../src/design/diagnostics.js';
import { EARLY, LATE } from '../../src/design/minMax.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { criticalPaths } from '../../src/timing/criticalPaths.js';
import { SCENARIOS } from './scenarios.js';
import { tinyDesign } from './tinyCircuit.js';

const CLOCK = 'create_clock -name clk -period 1000 [get_ports clk]\n';

function measureWithWarnings(circuit: string, sdc: string) {
  const warnings: Warning[] = [];
  return { ...measure(tinyDesign(circuit, sdc), (warning) => warnings.push(warning)), warnings };
}

describe('measure', () => {
  it.each([
    ['tree.json', -727.983],
    ['bus.json', -502.787],
  ])('gives the exact slack of %s', (name, slack) => {
    const file = memoryFile(name, readFileSync(new URL(`../../examples/${name}`, import.meta.url)));
    expect(measure(readDesign([file], {}, () => {})).metrics.worstSlack).toBeCloseTo(slack, 3);
  });

  it('has no slack where nothing is constrained, and no length where nothing is placed', () => {
    const { metrics, endpoints } = measure(tinyDesign('BUF b A=in1 Z=out1', 'set unused 1'));
    expect(metrics).toMatchObject({
      worstSlack: null,
      totalNegativeSlack: null,
      worstHoldSlack: null,
      wireLength: null,
      cellArea: 1,
    });
    expect(endpoints).toEqual([]);
  });

  it('breaks a combinational loop, says where, and times the rest', () => {
    const circuit = 'NAND g1 A=in1 B=b Z=a; NAND g2 A=in2 B=a Z=b; BUF g3 A=a Z=out1';
    const { metrics, warnings } = measureWithWarnings(circuit, 'set_max_delay 1000 -to [all_outputs]');
    expect(warnings).toEqual([{ code: 'COMBINATIONAL_LOOP', message: expect.stringMatching(/g[12]\/B to g[12]\/Z/) }]);
    expect(metrics.worstSlack).toBeGreaterThan(800);
  });

  it('times a chain far deeper than the call stack', () => {
    const chain = Array.from({ length: 30_000 }, (_, i) => `BUF b${i} A=${i ? `n${i}` : 'in1'} Z=n${i + 1}`);
    const { timer, metrics } = measure(
      tinyDesign([...chain, 'BUF last A=n30000 Z=out1'].join('\n'), 'set_max_delay 0 -to out1'),
    );
    expect(timer.pinSlack(timer.design.netlist.findPort('in1'))).toBeCloseTo(metrics.worstSlack!, 3);
    expect(criticalPaths(timer, 1)[0].points).toHaveLength(2 * 30_001 + 2);
  });

  it('counts the pins over their limits, but not on ideal clocks or ideal networks', () => {
    const circuit = 'BUF b A=in1 Z=out1; DFF r1 CK=clk D=out1 Q=a; DFF r2 CK=clk D=out1 Q=b';
    const sdc = `${CLOCK}set_max_fanout 1 [current_design]\nset_load 400 out1\n`;
    const limited = { slewViolations: 1, capacitanceViolations: 1, fanoutViolations: 1 };
    expect(measure(tinyDesign(circuit, sdc)).metrics).toMatchObject(limited);
    const exempt = { slewViolations: 0, capacitanceViolations: 0, fanoutViolations: 0 };
    expect(measure(tinyDesign(circuit, `${sdc}set_ideal_network [get_ports in1]`)).metrics).toMatchObject(exempt);
  });

  it('adds leakage and ½·C·V² at the stated activity', () => {
    const { metrics } = measure(tinyDesign('DFF r CK=clk D=in1 Q=out1', `${CLOCK}set_load 40 out1`));
    const switching = 0.5 * 40e-15 * 1 ** 2 * 0.1 * 1e9;
    expect(metrics.power).toBeCloseTo(2 + switching * 1e6, 6);
  });
});

describe('a critical path', () => {
  it('runs from the clock pin to the endpoint, pin by pin', () => {
    const { circuit, sdc } = SCENARIOS['a propagated clock'];
    const { timer } = measure(tinyDesign(circuit, sdc));
    const path = criticalPaths(timer, 100).find(({ endpoint }) => endpoint === 'r4/D')!;
    expect(path.points.map(({ name }) => name)).toEqual(['r2/CK', 'r2/Q', 's1/A', 's1/Z', 'g1/B', 'g1/Z', 'r4/D']);
    expect(path).toMatchObject({ startpoint: 'r2/CK', clock: 'clk' });
  });

  it.each(Object.keys(SCENARIOS))('has delays that add up to its arrival, and no negative one, with %s', (name) => {
    const { timer } = measure(tinyDesign(SCENARIOS[name].circuit, SCENARIOS[name].sdc));
    const paths = [LATE, EARLY].flatMap((minMax) => criticalPaths(timer, 100, minMax));
    expect(paths.length).toBeGreaterThan(0);
    for (const { points, arrival } of paths) {
      expect(points.reduce((sum, { delay }) => sum + delay, 0)).toBeCloseTo(arrival, 6);
      expect(points.slice(1).filter(({ delay }) => !(delay >= 0))).toEqual([]);
    }
  });
});
