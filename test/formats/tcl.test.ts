import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { makeInterpreter } from '../../src/formats/tcl/makeInterpreter.js';
import { addSurroundings } from '../../src/formats/tcl/surroundings.js';
import { describeWith } from '../support/available.js';

const SCRIPTS = [
  'expr {7 / 2 + 7 % -2 + 2 ** 3 - (1 << 4)}',
  'expr {-7 / 2}',
  'expr 1 / 4.0 + double(1)',
  'expr {max(1, 2.5) > 2 && "a" eq "a" ? round(2.5) : int(3.9)}',
  'set a {x {y z} "q r"}; list [llength $a] [lindex $a 1] [lindex $a end] [lrange $a 0 end-1]',
  'set l {clk a b}; lreplace $l [lsearch $l clk] [lsearch $l clk]',
  'lsearch -inline -all -not -exact {a b a c} a',
  'lsearch -glob {in1 clk_i out} clk*',
  'set s 0; for {set i 0} {$i < 9} {incr i} { if {$i == 2} { continue } elseif {$i > 5} { break } else { incr s $i } }; set s',
  'set out {}; foreach {k v} {a 1 b 2} { lappend out "$k=$v" }; join $out ,',
  'proc f {a {b 2} args} { global g; return [concat $a $b $args $g] }; set g 9; list [f 1] [f 1 3 4 5]',
  'set n 3; while {$n} { append t $n; incr n -1 }; set t',
  'set p(x) 4; set k x; expr {$p($k) * 2}',
  String.raw`set b 3; list "a\[$b\]" {$b} ${'$'}{b}x`,
  'format "%s_%03d %.2f" bus 7 1.005',
  'list [string length abc] [string match a*c abc] [split a,b ,] [info exists nothing]',
  'catch {set nothing}',
  String.raw`list [regexp {(\d+)(x)?} 5LM_1TM all first second] $all $first $second`,
  String.raw`list [regexp {^(in|out)\[\d+\]$} {out[3]}] [regexp -- {-a} b-a] [regexp {^(a+)+$} aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab]`,
  'list [file join a b/ /c d.sdc] [file dirname a/b/c.sdc] [file dirname c] [file tail a/c.x] [file rootname a.b/c.d.e] [file extension a.b/c]',
  'list {*}{a b} \\\n c',
];

describeWith(['tclsh'], 'the interpreter', () => {
  it.each(SCRIPTS)('agrees with tclsh on: %s', (script) => {
    const expected = execFileSync('tclsh', { input: `catch {${script}} result; puts $result`, encoding: 'utf8' });
    const tcl = makeInterpreter((name) => expect.unreachable(name));
    addSurroundings(tcl, { env: [], find: () => undefined, source() {}, onAbsent() {} });
    expect(tcl.runFile('a.tcl', script)).toBe(expected.trimEnd());
  });
});

it.each(['-all a aa', '{[[:digit:]]} 1', String.raw`{\ma} a`, 'a|ab ab match'])(
  'declines to guess at regexp %s',
  (args) => {
    const unknown: string[] = [];
    makeInterpreter((name) => unknown.push(name)).runFile('a.tcl', `regexp ${args}`);
    expect(unknown).toHaveLength(1);
  },
);
