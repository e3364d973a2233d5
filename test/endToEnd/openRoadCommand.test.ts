import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { runTcl } from '../../bench/support/openRoad.js';
import { isPresent, describeWith } from '../support/available.js';
import { APPLIED, OPENROADS, runOnDef } from '../support/ecoTools.js';
import { FENCE_DEF, FENCE_SDC } from '../support/exportCases.js';
import { clockSdc, dataText, SET_RC } from '../support/flowFolders.js';
import { HIERARCHY_SDC, isProvedEquivalent, placementOf, randomHierarchy } from '../support/hierarchies.js';
import { useFolder, useTeam } from '../support/server.js';
import { lefFor, libertyFor, NANGATE } from '../support/smallNangate.js';

const server = useTeam();
const folder = useFolder();
const { 'its stand-in': standIn, itself: openRoad } = Object.fromEntries(OPENROADS);

/** What the stand-in needs beside its database: one corner, the files as they were read, and no timer. */
const MORE_OF_OPENROAD = `
proc answer {command value} { namespace eval [namespace qualifiers ::$command] {}; proc ::$command args [list return $value] }
foreach {command value} {
  sta::define_cmd_args {} sta::check_argc_eq0 {} sta::scenes one sta::find_scene one get_name one get_libs one get_property a.lib
  estimate_parasitics {} check_placement {} grt::have_routes 0 worst_slack 0
  est::wire_signal_resistance 3e6 est::wire_signal_capacitance 1e-10 est::wire_clk_capacitance 0
} { answer $command $value }
oo::objdefine database method getLayers {} {}
proc sta::parse_key_args {command arguments keys args} { uplevel [list array set $keys [uplevel set $arguments]] }
proc sta::unit_scale {quantity} { dict get {time 1e-9 capacitance 1e-15 resistance 1e3} $quantity }
proc sta::resistance_sta_ui {ohms} { expr {$ohms / 1e3} }
proc sta::capacitance_sta_ui {farads} { expr {$farads * 1e15} }
proc with_output_to_variable {name command} { uplevel [list set $name "Don't Use Cells:\\n  CLKBUF_X1\\n"] }
foreach kind {lef def sdc} { proc write_$kind args "file copy -force a.$kind \\[lindex \\$args end\\]" }
`;

describeWith(['data', 'tclsh'], 'slackline_optimize', () => {
  let load: string;
  beforeAll(async () => {
    load = `source {${(await server.json('flows')).folder}/slackline.tcl}`;
    vi.stubEnv('SLACKLINE_URL', server.url);
    vi.stubEnv('SLACKLINE_TOKEN', server.token);
  });
  afterAll(() => vi.unstubAllEnvs());

  // OpenROAD takes no such pattern in a special net.
  const def = FENCE_DEF.replace('( in/* VDD )', '( in/first VDD ) ( in/last VDD )');
  const inStandIn = (commands: string) =>
    runOnDef(standIn, def, `${MORE_OF_OPENROAD}\n${load}\n${commands}`, { 'a.sdc': FENCE_SDC });

  it("runs on the server, so that the solution joins the circuit's history, and applies it", async () => {
    const output = inStandIn('puts "GOT [slackline_optimize -circuit {my chip} -message {> $x} -algorithm max-slack]"');
    const [revision] = await server.json('log', 'my chip');
    expect(revision.message).toBe('> $x');
    expect(output).toContain(`GOT ${revision.bestSolution.id}`);
    expect(output).toMatch(/^Changes: [1-9]/m);
    expect(output).toContain(APPLIED);
  });

  it('passes on why a local run has failed', () => {
    expect(() => inStandIn('slackline_optimize -set nothing=1')).toThrow(/no parameter nothing[^]*nothing was changed/);
  });

  /** Checks the design in OpenROAD after a call, and gives the call's report of the slack. */
  const checked = (name: string, options: string) => `
    slackline_optimize -work_dir {${join(folder, name)}} -set {effort=low timeLimit=3} ${options}
    check_placement
    puts "SLACK ${name} [expr {[worst_slack -max] * 1000}]"`;
  const expectAsReported = (output: string, name: string) => {
    const { worstSlack } = JSON.parse(readFileSync(join(folder, name, 'result/metrics.json'), 'utf8'));
    expect(Math.abs(Number(new RegExp(`^SLACK ${name} (\\S+)`, 'm').exec(output)![1]) - worstSlack)).toBeLessThan(2);
  };

  it.runIf(isPresent('openroad')).each([
    ['locally', ''],
    ['on a server', '-circuit gcd'],
  ])('runs in OpenROAD after placement and after a clock tree, %s', (_, options) => {
    const script = `${load}\n${SET_RC}\n${clockSdc(0.56)}
      remove_fillers
      detailed_placement
      set_dont_use BUF_X2
      set_dont_touch [get_cells _45*]
      ${checked('placed', options)}
      clock_tree_synthesis -root_buf CLKBUF_X3 -buf_list CLKBUF_X3
      set_propagated_clock clk
      detailed_placement
      ${checked('tree', options)}`;
    const output = runOnDef(openRoad, dataText('designs/gcd_nangate45/gcd.def'), script);
    for (const name of ['placed', 'tree']) {
      expectAsReported(output, name);
      const eco = readFileSync(join(folder, name, 'result/eco.tcl'), 'utf8');
      expect(eco).not.toMatch(/^slackline::(add_cell \S+ \{BUF_X2 |remove_cell _45)/m);
    }
    const gains = Array.from(output.matchAll(/setup slack went from (\S+) to (\S+)/g), ([, was, is]) => +is - +was);
    expect(gains.map(Math.sign)).toEqual([1, 1]);
    expect(output).not.toContain('legalizing');
  });

  it.runIf(isPresent('openroad'))('runs in OpenROAD on a routed design', () => {
    const script = `${load}\n${clockSdc(0.53)}\nset_propagated_clock clk\nread_spef a.spef\n${checked('routed', '-spef a.spef')}`;
    const [routed, spef] = ['def', 'spef'].map((kind) => dataText(`designs/gcd_nangate45_routed/gcd.${kind}`));
    const output = runOnDef(openRoad, routed, script, { 'a.spef': spef });
    expect(output).toMatch(/^Changes: .* [1-9]\d* nets? to reroute/m);
    expectAsReported(output, 'routed');
  });

  describe.runIf(isPresent('openroad'))('in several corners of OpenROAD', () => {
    const corners = ['slow', 'fast'];
    const inCorners = (def: string, script: string, more = {}) => {
      const libraries = corners.map((name) => [`${name}.lib`, dataText(`tech/nangate45/nangate45_${name}.lib.gz`)]);
      const files = { 'a.lef': dataText(NANGATE.lef), 'a.def': def, ...Object.fromEntries(libraries), ...more };
      return runTcl(openRoad, files, `${load}\nread_lef a.lef\n${script}`);
    };
    const define = `define_corners slow fast
      foreach name {slow fast} { read_liberty -corner $name $name.lib }
      read_def a.def`;
    const optimized = (name: string, options = '', scenes = corners) => `
      ${checked(name, `-corners {${scenes.map((scene, at) => `${scene} ${corners[at]}.lib`).join(' ')}} ${options}`)}
      foreach name {${scenes.join(' ')}} {
        puts "SCENE $name [lmap check {-max -min} { expr {[worst_slack $check -corner $name] * 1000} }]"
      }`;
    const expectEachAsReported = (output: string, name: string) => {
      const { scenes } = JSON.parse(readFileSync(join(folder, name, 'result/metrics.json'), 'utf8'));
      const theirs = Array.from(output.matchAll(/^SCENE (\S+) (\S+) (\S+)/gm), ([, name, setup, hold]) => ({
        name,
        worstSlack: expect.closeTo(Number(setup), -1),
        worstHoldSlack: expect.closeTo(Number(hold), -1),
      }));
      expect(theirs).toHaveLength(2);
      expect(scenes).toMatchObject(theirs);
      expect(output).toMatch(/^Changes: .* [1-9]\d* nets? to reroute/m);
    };
    const placed = () => dataText('openroad/hold/gcd_nangate45.cts.def');
    const clock = (period: number) => `${clockSdc(period)}set_propagated_clock clk`;

    it.each(['', '-circuit corners'])('optimizes all, each with its own wires %s', (options) => {
      const wires = `set_wire_rc -corner slow -resistance 5e-3 -capacitance 0.12
        set_wire_rc -corner fast -resistance 2e-3 -capacitance 0.05`;
      const output = inCorners(placed(), `${define}\n${wires}\n${clock(2.1)}\n${optimized('corners', options)}`);
      expectEachAsReported(output, 'corners');
    });

    it("reads back each corner's wires of a routed design", () => {
      const [routed, spef] = ['def', 'spef'].map((kind) => dataText(`designs/gcd_nangate45_routed/gcd.${kind}`));
      const spefs = { 'slow.spef': spef.replace('*C_UNIT 1 ', '*C_UNIT 1.5 '), 'fast.spef': spef };
      const script = `${define}\n${clock(2)}
        foreach name {slow fast} { read_spef -corner $name $name.spef }
        ${optimized('extracted', '-spefs {slow slow.spef fast fast.spef}')}`;
      expectEachAsReported(inCorners(routed, script, spefs), 'extracted');
    });

    it('gives each scene its mode', () => {
      const script = `foreach name {slow fast} { read_liberty $name.lib }
        read_def a.def
        foreach mode {function scan} { read_sdc -mode $mode $mode.sdc }
        define_scene function_slow -mode function -liberty slow.lib
        define_scene scan_fast -mode scan -liberty fast.lib
        ${SET_RC}
        ${optimized('modes', '', ['function_slow', 'scan_fast'])}`;
      const output = inCorners(placed(), script, { 'function.sdc': clock(2.1), 'scan.sdc': clock(10) });
      expectEachAsReported(output, 'modes');
    });
  });

  it.runIf(isPresent('openroad') && isPresent('yosys'))(
    'keeps the modules of a design that is linked with -hier',
    () => {
      const verilog = randomHierarchy(3, { gates: 30, quirks: false });
      const cells = `${verilog} FILLCELL_X1`;
      const files = {
        'a.lef': lefFor(cells),
        'a.lib': libertyFor(cells),
        'a.v': verilog,
        'a.def': placementOf(verilog),
      };
      const script = `read_lef a.lef\nread_liberty a.lib\nread_verilog a.v\nlink_design -hier top
      read_def -floorplan_initialize a.def
      ${load}\n${SET_RC}\n${HIERARCHY_SDC}
      ${checked('modules', '')}
      clock_tree_synthesis -root_buf CLKBUF_X3 -buf_list CLKBUF_X3
      set_propagated_clock c
      detailed_placement
      filler_placement FILLCELL_X*
      ${checked('filled', '')}
      write_verilog -remove_cells FILLCELL_X* {${join(folder, 'out.v')}}`;
      const output = runTcl(openRoad, files, script);
      for (const name of ['modules', 'filled']) expectAsReported(output, name);
      expect(output).not.toContain('VERILOG_');
      const written = readFileSync(join(folder, 'out.v'), 'utf8');
      expect(written.match(/^module /gm)).toHaveLength(7);
      expect(isProvedEquivalent(folder, 'top', verilog, written)).toBe(true);
    },
  );
});
