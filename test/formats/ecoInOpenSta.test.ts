import { expect, it } from 'vitest';
import { factsIn } from '../../bench/support/openRoad.js';
import { seeds } from '../../bench/support/statistics.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { APPLIED, exportTexts, randomEdits, runOnVerilog } from '../support/ecoTools.js';
import { POWERED, readFence, readNangate } from '../support/exportCases.js';

const SDC = `create_clock -name c -period 0.03
set_input_delay 0 -clock c [all_inputs]
set_output_delay 0 -clock c [all_outputs]
set_driving_cell -lib_cell INV_X1 [all_inputs]
set_load 200 w
`;

const ASSIGNED = `module top(a, b, y, w); input a, b; output y, w; wire n;
  NAND2_X1 g (.A1(a), .A2(b), .ZN(n));
  NAND2_X1 h (.A1(n), .A2(b), .ZN(y));
  assign w = n;
endmodule`;

/** Ports that share a net, a feed-through, constants, escapes, and a net with a name that we would give out. */
const TANGLED = String.raw`module top(a, y, w, v, \s[0] , through); input [0:1] a; output [1:0] y; output w, v, \s[0] , through;
  wire n, sl_net1, \m[3] , \k[1] , \r/s ;
  NAND2_X1 \g[0]  (.A1(a[0]), .A2(1'b1), .ZN(n));
  INV_X1 \p/q  (.A(n), .ZN(\m[3] ));
  NOR2_X1 h (.A1(\m[3] ), .A2(a[1]), .ZN(w));
  BUF_X1 b (.A(w), .Z(sl_net1));
  INV_X1 i (.A(n), .ZN(y[0]));
  BUF_X1 c (.A(y[0]), .Z(\s[0] ));
  assign v = w; assign y[1] = sl_net1; assign through = a[1];
  assign \k[1]  = n; assign \r/s  = \k[1] ;
endmodule`;

const NESTED = `module pair(i, j, o); input i, j; output o; wire x, t;
  NAND2_X1 g (.A1(i), .A2(j), .ZN(x)); BUF_X1 b (.A(x), .Z(t)); NAND2_X1 h (.A1(t), .A2(1'b1), .ZN(o));
endmodule
module top(a, y, w); input a; output y, w; wire n;
  pair u (.i(a), .j(1'b1), .o(n)); pair v (.i(n), .j(a), .o(y)); INV_X1 i (.A(n), .ZN(w));
endmodule`;

/** Each cell's type, the leaf pins and ports that each pin is connected to, and each endpoint's slack. */
const PRINT_NETLIST = String.raw`proc is_end {pin} { expr {![$pin is_hierarchical]} }
foreach cell [get_cells -hierarchical *] { if {[$cell is_leaf]} { puts "FACT cell [get_full_name $cell] [get_name [$cell cell]]" } }
set pins [get_pins -hierarchical *]
foreach port [get_ports *] { lappend pins [sta::get_port_pin_error port $port] }
foreach pin [lsort -unique $pins] {
  if {$pin eq "NULL" || ![is_end $pin]} continue
  set others [list [get_full_name $pin]]
  set each [$pin connected_pin_iterator]
  while {[$each has_next]} { set other [$each next]; if {[is_end $other]} { lappend others [get_full_name $other] } }
  if {[get_full_name $pin] ni $::tied} { puts "FACT pin [get_full_name $pin] [join [lsort -unique [string map {\\ {}} [join $others]]]]" }
}
foreach end [find_timing_paths -group_count 100] { puts "FACT slack [get_full_name [[$end path] pin]] [format %.1f [expr {[$end slack] * 1e12}]]" }`;

describeWith(['data', 'sta'], 'eco.tcl in OpenSTA', () => {
  /** The timer is up to date before the changes, so it has to follow them. */
  const run = (verilog: string, eco: string, sdc: string, after = '') =>
    runOnVerilog(
      verilog,
      `source a.sdc\nsta::worst_slack -max\ncatch {source eco.tcl} message\nputs $message\n${after}`,
      {
        'eco.tcl': eco,
        'a.sdc': sdc,
      },
    );
  const expectExported = (verilog: string, files: Record<string, string>, sdc = SDC) => {
    // Modules have constants of their own, so tied pins show in the slacks alone.
    const { netlist } = readNangate({ 'a.v': files['design.v'] });
    const tied = netlist.netNames.flatMap((_, net) => (netlist.netUse[net] ? netlist.pinsOf(net) : []));
    const print = `set ::tied {${tied.map((pin) => netlist.pinName(pin)).join(' ')}}\n${PRINT_NETLIST}`;
    const [changed, whole] = [run(verilog, files['eco.tcl'], sdc, print), run(files['design.v'], '', sdc, print)];
    const plainFacts = (output: string) => factsIn(output.replaceAll('\\', ''));
    expect(changed).toContain(APPLIED);
    expect(changed + whole).not.toMatch(/^Error/m);
    expect(plainFacts(changed)).toEqual(plainFacts(whole));
    return plainFacts(changed);
  };
  const optimized = (texts: Record<string, string>) => {
    const design = readNangate(texts);
    return exportTexts(design, optimize(design, { algorithm: 'auto' }).edits);
  };

  it('keeps a port that an assign drives', () => {
    const facts = expectExported(ASSIGNED, optimized({ 'a.v': ASSIGNED, 'a.sdc': SDC }));
    expect(facts).toContainEqual(expect.stringMatching(/^pin w sl_buf\d+\/ZN? w$/));
  });

  it("leaves a netlist that OpenSTA can write, with design.v's names", () => {
    const files = optimized({ 'a.v': ASSIGNED, 'a.sdc': SDC });
    const written = run(ASSIGNED, files['eco.tcl'], SDC, 'write_verilog b.v\nputs [read [open b.v]]');
    const connections = (verilog: string) => verilog.match(/\.\w+\(\w+\)/g)!.sort();
    expect(connections(written)).toEqual(connections(files['design.v']));
  });

  it('supplies new cells where the timer has supply pins', () => {
    expect(expectExported(POWERED['a.v'], optimized(POWERED), POWERED['a.sdc']).join()).toContain('cell sl_buf');
  });

  it.each(seeds(4))("applies a DEF's changes to design.v, where a net has its port's name (seed %i)", (seed) => {
    const sdc = SDC.replace('200 w', '5 y');
    const design = readFence();
    expectExported([...writeVerilog(design)].join(''), exportTexts(design, randomEdits(design, seed)), sdc);
  });

  it.each(
    Object.entries({ TANGLED, NESTED }).flatMap(([name, text]) => seeds(6).map((seed) => [name, seed, text] as const)),
  )('gives design.v after random edits, and after more on top (%s, seed %i)', (_, seed, verilog) => {
    const design = readNangate({ 'a.v': verilog });
    const first = exportTexts(design, randomEdits(design, seed));
    const next = readNangate({ 'a.v': first['design.v'] });
    const second = exportTexts(next, randomEdits(next, seed + 100));
    expectExported(verilog, first);
    expectExported(first['design.v'], second);
    expectExported(verilog, { ...second, 'eco.tcl': first['eco.tcl'] + second['eco.tcl'] });
  });

  it('changes nothing in another netlist, though this source goes on after an error', () => {
    const other = ASSIGNED.replace('.A1(n), .A2(b)', '.A1(b), .A2(n)');
    const print = `set ::tied {}\n${PRINT_NETLIST}`;
    const output = run(other, optimized({ 'a.v': ASSIGNED, 'a.sdc': SDC })['eco.tcl'], SDC, print);
    expect(output).toMatch(/nothing was changed: the net \w+ does not join h\/A/);
    expect(factsIn(output)).toEqual(factsIn(run(other, '', SDC, print)));
  });
});
