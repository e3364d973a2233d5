import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { wholeText } from './compareTimers.js';
import { dataFile, type OpenRoadCase } from './realDesigns.js';

/** A program and its arguments, before the name of a Tcl script. */
export const OPENROAD = ['openroad', '-no_splash', '-no_init', '-exit'];

/** Runs a script in a folder that holds these files, and returns what it printed, followed by the file `written`. An error in the script throws. */
export function runTcl(
  [program, ...args]: string[],
  files: Record<string, string>,
  script: string,
  written?: string,
): string {
  const folder = mkdtempSync(join(tmpdir(), 'slackline-tcl-'));
  try {
    const guarded = `if {[catch {source script.tcl} message]} { puts "FAILED $message" } else { puts FINISHED }\n`;
    for (const [name, text] of Object.entries({ ...files, 'script.tcl': script, 'main.tcl': guarded }))
      writeFileSync(join(folder, name), text);
    const run = spawnSync(program, [...args, 'main.tcl'], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
    if (run.status !== 0 || !/^FINISHED$/m.test(run.stdout))
      throw new Error(`${program} failed: ${run.error?.message ?? (run.stdout + run.stderr).slice(-2000)}`);
    return run.stdout + run.stderr + (written ? readFileSync(join(folder, written), 'utf8') : '');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Loads the case with this DEF, and runs the commands in ps, fF and Ω. */
export function runCase(entry: OpenRoadCase, def: string, commands: string, more: Record<string, string> = {}): string {
  const [resistance, capacitance] = entry.wireRc.split(',');
  const textOf = (path: string): string => wholeText(dataFile(path));
  const library = entry.files.map((path, at) => [`${at}.${path.includes('.lib') ? 'liberty' : 'lef'}`, textOf(path)]);
  const script = `${library.map(([name]) => `read_${name.split('.')[1]} ${name}`).join('\n')}
    read_def a.def
    read_sdc a.sdc
    set_cmd_units -time ps -capacitance fF -resistance Ohm -distance um
    set_wire_rc -resistance ${resistance} -capacitance ${capacitance}
    ${commands}`;
  const files = { ...Object.fromEntries(library), 'a.def': def, 'a.sdc': textOf(entry.sdc), ...more };
  return runTcl(OPENROAD, files, script);
}

/** Prints OpenROAD's database, for `factsIn`. It shares nothing with the checks that `eco.tcl` makes of itself. */
export const PRINT_DATABASE = `
proc name_of {object} { if {$object eq "NULL"} { return - } else { $object getName } }
foreach cell [[ord::get_db_block] getInsts] {
  puts "FACT cell [$cell getName] [name_of [$cell getMaster]] [$cell getLocation] [$cell getOrient] [$cell getPlacementStatus] [name_of [$cell getGroup]] [name_of [$cell getRegion]]"
  foreach pin [$cell getITerms] {
    puts "FACT pin [$cell getName] [name_of [$pin getMTerm]] [name_of [$pin getNet]] [$pin isSpecial]"
  }
}
foreach port [[ord::get_db_block] getBTerms] { puts "FACT port [$port getName] [name_of [$port getNet]]" }
foreach net [[ord::get_db_block] getNets] {
  puts "FACT net [$net getName] [$net getSigType] [name_of [$net getNonDefaultRule]] [expr {[$net getWire] ne {NULL}}]"
}
`;

export function factsIn(output: string): string[] {
  return Array.from(output.matchAll(/^FACT (.*)$/gm), ([, fact]) => fact).sort();
}
