import { describe, expect, it } from 'vitest';
import { Editor } from '../../src/design/editor.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { ALWAYS, DecisionDiagrams, Probabilities } from '../../src/timing/power/decisionDiagrams.js';
import { evaluateLogic } from '../../src/design/logic.js';
import { Power } from '../../src/timing/power/power.js';
import { Timer } from '../../src/timing/timer.js';
import { seededRandom } from '../../src/util/random.js';
import { wholeText } from '../../bench/support/compareTimers.js';
import { runTcl } from '../../bench/support/openRoad.js';
import { dataFile, openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { describeWith } from '../support/available.js';
import { tinyDesign, tinyVerilog } from './tinyCircuit.js';
import { TINY_LIBRARY } from './tinyLibrary.js';

const CLOCK = 'create_clock -name clk -period 1000 [get_ports clk]\n';
const REGISTER = 'DFF r0 CK=clk D=in0 Q=out0;';

/** Transitions in a cycle, and the duty. */
function activityAt(pin: string, circuit: string, sdc = '') {
  const design = tinyDesign(REGISTER + circuit, CLOCK + sdc);
  const { density, duty } = new Power(design, new Timer(design)).activityOf(design.netlist.findPin(pin));
  return [1000 * density, duty].map((each) => Number(each.toFixed(6)));
}

describe('activity', () => {
  const input = (port: string, activity: number, duty: number) =>
    `set_power_activity -input_ports ${port} -activity ${activity} -duty ${duty}\n`;

  it.each([
    ['an AND', 'AND g A=in1 B=in2 Z=out', input('in1', 0.2, 0.3) + input('in2', 0.4, 0.9), [0.3, 0.27]],
    ['an XOR', 'XOR g A=in1 B=in2 Z=out', '', [0.2, 0.5]],
    ['a multiplexer', 'MUX g A=in1 B=in2 S=in3 Z=out', input('in1', 0.4, 0.5) + input('in3', 0.2, 0.25), [0.425, 0.5]],
    ['a gate that a constant shuts', 'TIE0 t Z=n; NAND g A=in1 B=n Z=out', '', [0, 1]],
    ['a gate that a case opens', 'AND g A=in1 B=in2 Z=out', 'set_case_analysis 1 in2', [0.1, 0.5]],
    ['a flip-flop with slow data', 'DFF g CK=clk D=in1 Q=out', input('in1', 0.7, 0.2), [0.7, 0.2]],
    ['a flip-flop with fast data', 'DFF g CK=clk D=in1 Q=out', input('in1', 1.5, 0.2), [0.64, 0.2]],
    ['a latch with fast data', 'LATCH g G=clk D=in1 Q=out', input('in1', 1.5, 0.2), [0.75, 0.2]],
    ['a clock buffer', 'BUF g A=clk Z=out', '', [2, 0.5]],
    ['a clock gate', 'ICG g CK=clk E=in1 GCK=out', input('in1', 0.1, 0.25), [0.55, 0.125]],
    [
      'a given pin',
      'BUF a A=in1 Z=n; INV g A=n Z=out',
      'set_power_activity -pins a/Z -density 0.003 -duty 0.1',
      [3, 0.9],
    ],
    ['all inputs', 'XOR g A=in1 B=in2 Z=out', 'set_power_activity -input -activity 0.3', [0.6, 0.5]],
    ['all pins', 'XOR g A=in1 B=in2 Z=out', 'set_power_activity -global -activity 0.3 -duty 0.4', [0.3, 0.4]],
    [
      'another clock',
      'BUF g A=in1 Z=out',
      'create_clock -name v -period 4000\nset_power_activity -input -activity 1 -clock v',
      [0.25, 0.5],
    ],
  ])('follows %s', (_, circuit, sdc, expected) => expect(activityAt('out', circuit, sdc)).toEqual(expected));

  it('settles in a loop through a register', () => {
    // q = in1 | (in2 & q) has the duty 2/3, and its density d = 0.1 · (2/3 + 1/3) + d / 4.
    const [density, duty] = activityAt('out', 'AND a A=in2 B=out Z=n; OR o A=in1 B=n Z=d; DFF r CK=clk D=d Q=out');
    expect(duty).toBeCloseTo(2 / 3, 1);
    expect(density / (0.1 / 0.75)).toBeCloseTo(1, 1);
  });

  it('is limited by the slew', () => {
    const sdc = `${input('in1', 100, 0.5)}set_input_transition 200 in1`;
    expect(activityAt('g/A', 'BUF g A=in1 Z=out', sdc)).toEqual([5, 0.5]);
  });

  it('is known behind an inverter that is added later', () => {
    const design = tinyDesign(`${REGISTER}BUF g A=in1 Z=out`, CLOCK + input('in1', 0.2, 0.25));
    const { netlist } = design;
    const [editor, timer] = [new Editor(design), new Timer(design)];
    editor.observe(timer);
    const power = new Power(design, timer);
    const added = editor.addInstance('late', netlist.findCell('INV'));
    editor.connect(netlist.findPin('late/A'), netlist.findNet('in1'));
    expect(power.activityOf(netlist.findPin('late/Z'))).toEqual({ density: 0.0002, duty: 0.75 });
    expect(power.ofInstance(added).leakage).toBe(2);
  });

  it.each([
    '-activity 0.1',
    '-input',
    '-input -activity 1 -density 1',
    '-input -activity 1 -duty 2',
    '-input -activity -1',
  ])('refuses set_power_activity %s', (options) =>
    expect(() => tinyDesign(REGISTER, `${CLOCK}set_power_activity ${options}`)).toThrow(/set_power_activity/),
  );
});

it('decision diagrams give the probabilities that truth tables do', () => {
  const random = seededRandom(1);
  const pick = (count: number) => Math.floor(random() * count);
  const logicOf = (depth: number) => {
    if (depth === 0) return { op: 'pin', pin: pick(5) };
    const op = ['and', 'or', 'xor', 'not'][pick(4)];
    return op === 'not'
      ? { op, operand: logicOf(depth - 1) }
      : { op, operands: [logicOf(depth - 1), logicOf(pick(depth))] };
  };
  const rows = Array.from({ length: 32 }, (_, row) => [0, 1, 2, 3, 4].map((pin) => (row >> pin) & 1));
  for (let trial = 0; trial < 100; trial++) {
    const [logic, pin, duty] = [logicOf(4), pick(5), new Float64Array(5).map(() => random())];
    const chance = (holds) =>
      rows
        .filter(holds)
        .reduce((sum, row) => sum + row.reduce((p, bit, at) => p * (bit ? duty[at] : 1 - duty[at]), 1), 0);
    const diagrams = new DecisionDiagrams((leaf) => leaf.pin);
    const node = diagrams.of(logic);
    const probabilities = new Probabilities(diagrams, [node, diagrams.difference(node, pin), ALWAYS]);
    probabilities.update(duty);
    const flips = (row) => evaluateLogic(logic, row.with(pin, 0)) !== evaluateLogic(logic, row.with(pin, 1));
    expect(probabilities.of(0)).toBeCloseTo(
      chance((row) => evaluateLogic(logic, row)),
      12,
    );
    expect(probabilities.of(1)).toBeCloseTo(chance(flips), 12);
    expect(probabilities.of(2)).toBe(1);
  }
});

describe('the power of a gate', () => {
  const energy = (attributes: string, rise: number, fall: number) =>
    `internal_power () { ${attributes} rise_power (scalar) { values ("${rise}"); } fall_power (scalar) { values ("${fall}"); } }`;
  const library = TINY_LIBRARY.replace(
    /}\s*$/,
    `cell (GATE) { cell_leakage_power : 2;
      leakage_power () { when : "A & B"; value : 10; } leakage_power () { when : "!A"; value : 4; }
      pin (A) { direction : input; ${energy('when : "!B";', 1, 3)} }
      pin (B) { direction : input; }
      pin (Z) { direction : output; function : "A & B";
        ${energy('related_pin : "A";', 4, 6)} ${energy('related_pin : "B";', 10, 30)}
        timing () { related_pin : "A B"; timing_sense : positive_unate; cell_rise (scalar) { values ("1"); } rise_transition (scalar) { values ("1"); } } } } }`,
  );
  const sdc = `create_clock -name v -period 1000\nset_load 8 out
    set_power_activity -input_ports in1 -activity 0.2 -duty 0.3\nset_power_activity -input_ports in2 -activity 0.4 -duty 0.9`;
  const read = () =>
    readDesign(
      [
        memoryFile('a.lib', library),
        memoryFile('a.v', tinyVerilog('GATE g A=in1 B=in2 Z=out')),
        memoryFile('a.sdc', sdc),
      ],
      {},
      () => {},
    );
  const switching = 0.3 * 0.5 * 8;

  it('weighs each state and each arc by how likely it is', () => {
    const { metrics } = measure(read());
    expect(metrics.leakagePower).toBeCloseTo(0.27 * 10 + 0.7 * 4 + 0.03 * 2, 9);
    expect(metrics.dynamicPower).toBeCloseTo(0.2 * 0.1 * 2 + 0.2 * 0.9 * 5 + 0.4 * 0.3 * 20 + switching, 9);
    expect(metrics.power).toBeCloseTo(metrics.leakagePower + metrics.dynamicPower, 9);
  });

  it('uses the means of a library that release 0.1.0 stored', () => {
    const design = read();
    const cell = design.netlist.cellOf(0);
    delete cell.power;
    cell.pins[2].internalEnergy = { xs: [0], ys: [0], values: [12] };
    const { metrics } = measure(design);
    expect(metrics.leakagePower).toBe(2);
    expect(metrics.dynamicPower).toBeCloseTo(0.3 * 12 + switching, 9);
  });
});

describeWith(['data'], 'real designs', () => {
  // From `report_power` of OpenROAD 5c9e487120, as bench/power.ts runs it.
  it.each([
    ['gcd_nangate45', 2629, 15.93],
    ['gcd_sky130hd', 2150, 0.001237],
  ])("%s has OpenROAD's power", (name, dynamic, leakage) => {
    const design = readCase(openRoadCases([name])[0]);
    const { metrics } = measure(design);
    expect(metrics.dynamicPower / dynamic).toBeCloseTo(1, 2);
    expect(metrics.leakagePower / leakage).toBeCloseTo(1, 2);

    // Without the `ff` groups, as in a library of release 0.1.0, registers still pass activity on.
    const cells = design.netlist.library.cells.map((cell) => ({ ...cell, power: undefined }));
    const timer = new Timer(design);
    const { switching } = new Power(design, timer).total();
    Object.assign(design.netlist, { library: { ...design.netlist.library, cells } });
    expect(new Power(design, timer).total().switching / switching).toBeCloseTo(1, 2);
  });
});

describeWith(['data', 'sta'], 'OpenSTA', () => {
  // Its older releases propagate activity and weigh internal power in other ways. All agree on these two.
  it('finds the same switching power and leakage at a global activity', () => {
    const files = {
      'a.lib': wholeText(dataFile('tech/nangate45/nangate45_typ.lib.gz')).replace(/default_wire_load\s*:.*/, ''),
      'a.v': wholeText(dataFile('flow/gcd_nangate45.v')),
      'a.sdc': 'create_clock -period 2 [get_ports clk]\nset_power_activity -global -activity 0.2\n',
    };
    const script = 'read_liberty a.lib; read_verilog a.v; link_design gcd; source a.sdc; report_power -digits 5';
    const output = runTcl(['sta', '-no_splash', '-no_init', '-exit'], files, script);
    const [, switching, leakage] = /^Total\s+\S+\s+(\S+)\s+(\S+)/m.exec(output).map((watts) => Number(watts) * 1e6);
    const design = readDesign(
      Object.entries(files).map(([name, text]) => memoryFile(name, text)),
      {},
      () => {},
    );
    const ours = new Power(design, new Timer(design)).total();
    expect(ours.switching / switching).toBeCloseTo(1, 3);
    expect(ours.leakage / leakage).toBeCloseTo(1, 3);
  });
});
