// What the differential test cannot reach: warnings, wires, and libraries that differ from the tiny one.

import { describe, expect, it } from 'vitest';
import { openStaSlacks } from '../../bench/support/openSta.js';
import { emptyConstraints, makeClock, upgradeConstraints } from '../../src/design/constraints.js';
import type { Warning } from '../../src/design/diagnostics.js';
import { EARLY, LATE } from '../../src/design/minMax.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { Timer } from '../../src/timing/timer.js';
import { Violations } from '../../src/timing/violations.js';
import { describeWith } from '../support/available.js';
import { tinyDesign, tinyVerilog } from './tinyCircuit.js';
import { TINY_LIBRARY } from './tinyLibrary.js';

const PIPELINE = 'DFF r1 CK=clk D=in Q=a; BUF g A=a Z=b; DFF r2 CK=clk D=b Q=out';
const CLOCKED = `create_clock -name clk -period 400 [get_ports clk]
set_input_delay 20 -clock clk [get_ports in]
set_output_delay 30 -clock clk [get_ports out]
`;

function read(texts: Record<string, string>, options: ReadOptions = {}) {
  const warnings: Warning[] = [];
  const files = Object.entries(texts).map(([name, text]) => memoryFile(name, text));
  const design = readDesign(files, options, (warning) => warnings.push(warning));
  const timer = new Timer(design);
  const slacks = (minMax: number) =>
    Object.fromEntries(timer.endpoints(minMax).map(({ pin, slack }) => [design.netlist.pinName(pin), slack]));
  return { timer, warnings, setup: slacks(LATE), hold: slacks(EARLY) };
}

const spef = (resistance: string) => `*SPEF "IEEE 1481-1998"
*DESIGN "top"
*DATE "-"
*VENDOR "-"
*PROGRAM "-"
*VERSION "-"
*DESIGN_FLOW "-"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 PS
*C_UNIT 1 FF
*R_UNIT 1 OHM
*L_UNIT 1 HENRY
*D_NET b 20
*CONN
*I g:Z O
*I r2:D I
*CAP
1 r2:D 20
*RES
1 g:Z r2:D ${resistance}
*END
`;

it.each([
  ['create_clock -name other -period 300 [get_ports clk]', 'CLOCK_REDEFINED', /"clk"/],
  ['set_false_path -from [get_pins g/A]', 'EXCEPTION_POINT_IGNORED', /no path starts at "g\/A"/],
  ['set_multicycle_path 2 -to [get_pins r1/Q]', 'EXCEPTION_POINT_IGNORED', /no path ends at "r1\/Q"/],
  ['set_max_delay 50 -to [get_pins g/A]', 'PATHS_CUT', /"g\/A"/],
  ['set_driving_cell -lib_cell BUF -dont_scale [get_ports in]', 'SDC_OPTION_IGNORED', /-dont_scale/],
  ['set_max_transition 90 -clock_path [get_clocks clk]', 'SDC_OPTION_IGNORED', /-clock_path/],
  ['set_load 3 -rise [get_nets b]', 'SDC_OPTION_IGNORED', /-rise has no effect on a net/],
  ['set_units -time ns', 'SDC_UNITS_DIFFER', /read in the library's unit/],
  ['set_layer_rc -via V9 -resistance 1', 'SDC_UNSUPPORTED', /"V9"/],
])('warns of %s, with its line', (command, code, message) => {
  const warnings: Warning[] = [];
  tinyDesign(PIPELINE, CLOCKED + command, (warning) => warnings.push(warning));
  expect(warnings.filter(({ place }) => place?.file === 'top.sdc')).toEqual([
    { code, message: expect.stringMatching(message), place: { file: 'top.sdc', line: 4 } },
  ]);
});

it("holds a port to its driving cell's fanout limit", () => {
  const library = TINY_LIBRARY.replace('function : "!A";', '$& max_fanout : 1;');
  const verilog = tinyVerilog('AND g A=in B=in Z=out');
  const violationsWith = (cell: string) => {
    const sdc = `set_driving_cell -lib_cell ${cell} [get_ports in]`;
    return new Violations(read({ 'a.lib': library, 'a.v': verilog, 'a.sdc': sdc }).timer).count().fanout;
  };
  expect(['BUF', 'INV'].map(violationsWith)).toEqual([0, 1]);
});

it("scales a pin's capacitance by its k-factor", () => {
  const scaling =
    'operating_conditions (low) { voltage : 0.9; } default_operating_conditions : low; k_volt_pin_cap : -5;';
  const { timer } = read({
    'a.lib': TINY_LIBRARY.replace('nom_voltage : 1;', `$& ${scaling}`),
    'a.v': tinyVerilog(PIPELINE),
  });
  const { netlist } = timer.design;
  expect(netlist.cellPinOf(netlist.findPin('g/A')).capacitance[0]).toBeCloseTo(2.2 * 1.5);
});

it('takes the typical value of a SPEF triplet, and says so', () => {
  const [plain, triplet] = ['500', '100:500:900'].map((resistance) =>
    read({ 'a.lib': TINY_LIBRARY, 'a.v': tinyVerilog(PIPELINE), 'a.sdc': CLOCKED, 'a.spef': spef(resistance) }),
  );
  const placesOf = ({ warnings }: typeof plain) =>
    warnings.flatMap(({ code, place }) => (code === 'SPEF_TRIPLETS' ? place : []));
  expect([triplet.setup, triplet.hold]).toEqual([plain.setup, plain.hold]);
  expect([placesOf(plain), placesOf(triplet)]).toEqual([[], [{ file: 'a.spef', line: 22 }]]);
});

describe('set_layer_rc -via', () => {
  const layer = (level: number) => `LAYER M${level} TYPE ROUTING ; WIDTH 0.1 ; END M${level}
LAYER V${level} TYPE CUT ; END V${level}`;
  const pin = (name: string) => `PIN ${name} PORT LAYER M1 ; RECT 0 0 1 1 ; END END ${name}`;
  const lef = `VERSION 5.8 ;\n${[1, 2, 3, 4, 5, 6, 7, 8].map(layer).join('\n')}
VIA V12 LAYER M1 ; LAYER M2 ; END V12
VIA V23 LAYER M2 ; LAYER M3 ; END V23
MACRO BUF SIZE 1 BY 1 ; ${pin('A')} ${pin('Z')} END BUF\nEND LIBRARY`;
  const def = (
    route: string,
  ) => `VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 200000 9000 ) ;
COMPONENTS 2 ; - u BUF + PLACED ( 0 0 ) N ; - v BUF + PLACED ( 100000 0 ) N ; END COMPONENTS
NETS 1 ; - n ( u Z ) ( v A ) ${route} ; END NETS
END DESIGN`;
  /** ps. Each µm of wire has 0.1 fF and 1 Ω, and the via above layer k has 10·k Ω. */
  const wireDelay = (estimate: string, hasVias: boolean, route = '') => {
    const sdc = `foreach k {1 2 3 4 5 6 7} {
        set_layer_rc -layer M$k -resistance 0.001 -capacitance 0.1
        if {${Number(hasVias)}} { set_layer_rc -via V$k -resistance [expr 0.01 * $k] }
      }
      set_wire_rc ${estimate}`;
    const { timer } = read(
      { 'a.lib': TINY_LIBRARY, 'a.lef': lef, 'a.def': def(route), 'a.sdc': sdc },
      { wireModel: 'elmore' },
    );
    const [driver, sink] = ['u/Z', 'v/A'].map((name) => timer.design.netlist.findPin(name));
    return timer.analysis.delays.wireDelay(driver, sink, LATE);
  };
  const [WIRE_FF, PIN_FF] = [10, 2.2];

  it.each([
    ['an estimate on a layer has the stack up to it', '-layer M3', 10 + 20, ''],
    ['an estimate on no layer has the mean via of the lower half', '-resistance 0.001 -capacitance 0.1', 25, ''],
    ['a route has its own vias', '-layer M5', 10, '+ ROUTED M1 ( 500 500 ) V12 NEW M2 ( 500 500 ) ( 100500 500 ) V12'],
  ])('%s at each pin', (_, estimate, ohms, route) => {
    const added = wireDelay(estimate, true, route) - wireDelay(estimate, false, route);
    expect(added).toBeCloseTo((ohms * (WIRE_FF + PIN_FF) + ohms * PIN_FF) / 1000, 6);
  });
});

it("lets a stored generated clock of release 0.1.0 inherit its master's latency", () => {
  const { clocks, inputDelays } = emptyConstraints();
  clocks.push(makeClock('a', 400), makeClock('g', 800, { generated: { master: 'a', masterEdges: [0, 0] } }));
  const upgraded = upgradeConstraints({ clocks, inputDelays });
  expect(upgraded.clocks.map(({ sourceLatency }) => sourceLatency[0])).toEqual([0, null]);
  expect(upgraded.objectDerates).toEqual([]);
});

describeWith(['sta'], 'as in OpenSTA', () => {
  const verilog = tinyVerilog(PIPELINE);
  const closeTo = (slacks: Map<string, number>, digits: number) =>
    Object.fromEntries([...slacks].map(([endpoint, slack]) => [endpoint, expect.closeTo(slack, digits)]));

  it("k-factors scale delays, slews and checks, and a cell's own replace the library's", () => {
    const library = TINY_LIBRARY.replace('cell (BUF) {', '$& scaling_factors : own;').replace(
      'nom_voltage : 1;',
      `$& nom_process : 1; nom_temperature : 25;
      operating_conditions (slow) { process : 1.2; voltage : 0.9; temperature : 125; }
      default_operating_conditions : slow;
      k_process_cell_rise : 1; k_volt_cell_rise : -0.7; k_temp_cell_fall : 0.002; k_volt_rise_transition : -2;
      k_temp_setup_rise : 0.004; k_process_hold_fall : 2;
      scaling_factors (own) { k_process_cell_fall : 4; }`,
    );
    const ours = read({ 'a.lib': library, 'a.v': verilog, 'a.sdc': CLOCKED });
    const theirs = openStaSlacks({ liberty: [library], verilog, top: 'top', sdc: CLOCKED });
    expect([ours.setup, ours.hold]).toEqual([closeTo(theirs.setup, 2), closeTo(theirs.hold, 2)]);
    expect(ours.setup).not.toEqual(read({ 'a.lib': TINY_LIBRARY, 'a.v': verilog, 'a.sdc': CLOCKED }).setup);
  });

  it("a net's derate scales its wire's delay", () => {
    const [ours, theirs] = [
      (sdc: string) =>
        read(
          { 'a.lib': TINY_LIBRARY, 'a.v': verilog, 'a.sdc': sdc, 'a.spef': spef('500') },
          { loadModel: 'effective-sta2' },
        ).setup['r2/D'],
      (sdc: string) =>
        openStaSlacks({ liberty: [TINY_LIBRARY], verilog, top: 'top', sdc, spef: spef('500') }).setup.get('r2/D')!,
    ].map((slackWith) => slackWith(CLOCKED) - slackWith(`${CLOCKED}set_timing_derate -late 2 [get_nets b]`));
    expect(theirs).toBeGreaterThan(5);
    expect(ours).toBeCloseTo(theirs, 0);
  });
});
