import { expect, it } from 'vitest';
import { openStaSlacks } from '../../bench/support/openSta.js';
import { EARLY, LATE } from '../../src/design/minMax.js';
import { Timer } from '../../src/timing/timer.js';
import { describeWith } from '../support/available.js';
import { SCENARIOS } from './scenarios.js';
import { tinyDesign, tinyVerilog } from './tinyCircuit.js';
import { TINY_LIBRARY } from './tinyLibrary.js';

/** Where OpenSTA 2.0 does otherwise, as docs/timing.md lists. The differential test has today's answers for these. */
const NOT_COMPARED = ['a register that gates its own clock', 'input delays without a clock'];
const hasOtherSlews = ({ circuit, sdc }: { circuit: string; sdc: string }) =>
  circuit.includes('LATCH') || sdc.includes('set_case_analysis');

describeWith(['sta'], "every endpoint has OpenSTA's setup and hold slack", () => {
  it.each(Object.keys(SCENARIOS).filter((name) => !NOT_COMPARED.includes(name)))('with %s', (name) => {
    const { circuit, sdc } = SCENARIOS[name];
    const theirs = openStaSlacks({ liberty: [TINY_LIBRARY], verilog: tinyVerilog(circuit), top: 'top', sdc });
    const digits = hasOtherSlews({ circuit, sdc }) ? -0.6 : 2;
    const design = tinyDesign(circuit, sdc);
    const timer = new Timer(design);
    const ours = (minMax: number) =>
      Object.fromEntries(timer.endpoints(minMax).map(({ pin, slack }) => [design.netlist.pinName(pin), slack]));
    const closeTo = (slacks: Map<string, number>) =>
      Object.fromEntries([...slacks].map(([endpoint, slack]) => [endpoint, expect.closeTo(slack, digits)]));

    expect(theirs.setup.size).toBeGreaterThan(0);
    expect({ setup: ours(LATE), hold: ours(EARLY) }).toEqual({
      setup: closeTo(theirs.setup),
      hold: closeTo(theirs.hold),
    });
  });
});
