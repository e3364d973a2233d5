// Closes timing on routed designs with `auto`'s defaults, and checks the exports with OpenSTA and an independent DEF
// reader. With an `openroad` on the PATH, it also applies each change list there, and runs `repair_timing` on the case.

import { spawnSync } from 'node:child_process';
import type { Design } from '../src/design/design.js';
import { noEdits } from '../src/design/edits.js';
import { exportFiles } from '../src/evaluation/exportFiles.js';
import { measure } from '../src/evaluation/measure.js';
import { optimize } from '../src/optimizers/optimize.js';
import { wholeText } from './support/compareTimers.js';
import { changedCells, disturbedNets, parseDef, staleRoutes } from './support/defChanges.js';
import { gcdCase, readEcoCase, sdcWithEnv, slacksOfExport, tightenedCase, type EcoCase } from './support/ecoCases.js';
import { factsIn, OPENROAD, PRINT_DATABASE, runTcl } from './support/openRoad.js';
import { printTable } from './support/printTable.js';
import { dataFile } from './support/realDesigns.js';
import { percent } from './support/statistics.js';
import { textsByName } from './support/textsByName.js';

/** The two larger designs have the periods at which the count of failing endpoints is nearest to 50. */
const CASES = [
  gcdCase('cts', 2),
  gcdCase('cts', 0.52),
  gcdCase('routed', 1.02),
  tightenedCase('wb_host', 4.16, true),
  tightenedCase('spi_master', 6.2, true),
  tightenedCase('wb_host', 8.4, false),
  tightenedCase('spi_master', 7.9, false),
];

type Exports = Record<string, string>;

const textOf = (path: string): string => wholeText(dataFile(path));
const countFailing = (slacks: { slack: number }[]): number => slacks.filter(({ slack }) => slack < 0).length;

/** A swap of pins shows only in the nets. */
function sizeOfChange(beforeText: string, afterText: string): string[] {
  const [before, after] = [beforeText, afterText].map(parseDef);
  const nets = disturbedNets(before, after).length;
  return [`${changedCells(before, after).length}`, `${nets} (${percent(nets / before.nets.size, 1)})`];
}

function inOpenRoad(entry: EcoCase, def: string, commands: string, more: Exports = {}, written?: string): string {
  const library = entry.library.map((path, at) => [`${at}.${path.includes('.lib') ? 'liberty' : 'lef'}`, textOf(path)]);
  const script = `${library.map(([name]) => `read_${name.split('.')[1]} ${name}`).join('\n')}
    read_def a.def
    read_sdc a.sdc
    set_cmd_units -time ps -capacitance fF -resistance Ohm -distance um
    ${commands}`;
  return runTcl(
    OPENROAD,
    { ...Object.fromEntries(library), 'a.def': def, 'a.sdc': sdcWithEnv(entry), ...more },
    script,
    written,
  );
}

/** How the database after our change list differs from `design.def`, and whether its placement is legal. */
function applied(entry: EcoCase, files: Exports): string {
  const commands = `source eco.tcl\nif {[catch check_placement]} { puts ILLEGAL }\n${PRINT_DATABASE}`;
  const output = inOpenRoad(entry, textOf(entry.netlist), commands, { 'eco.tcl': files['eco.tcl'] });
  const wanted = new Set(factsIn(inOpenRoad(entry, files['design.def'], PRINT_DATABASE)));
  const differences = factsIn(output).filter((fact) => !wanted.delete(fact)).length + wanted.size;
  const isLegal = !/^ILLEGAL$/m.test(output);
  if (differences > 0 || !isLegal) process.exitCode = 1;
  return `${differences} differences, ${isLegal ? 'legal' : 'NOT LEGAL'}`;
}

/** It starts from the same parasitics, and estimates those of the nets that it changes. Legalizing would move more cells. */
function repairedByOpenRoad(entry: EcoCase, design: Design): string[] {
  const { resistance, capacitance } = design.wires.layers[design.wires.signalLayer];
  const commands = `set_wire_rc -resistance ${resistance} -capacitance ${capacitance}
    remove_fillers
    foreach net [[ord::get_db_block] getNets] { if {[$net getWire] ne "NULL"} { odb::dbWire_destroy [$net getWire] } }
    estimate_parasitics -placement
    read_spef a.spef
    repair_timing -setup -repair_tns 100
    puts "SLACK [sta::worst_slack -max]"
    write_def b.def`;
  const input = textOf(entry.netlist);
  const output = inOpenRoad(
    entry,
    input,
    commands,
    { 'a.spef': textsByName(exportFiles(design, noEdits()))['design.spef'] },
    'b.def',
  );
  return [Number(/^SLACK (\S+)$/m.exec(output)![1]).toFixed(1), ...sizeOfChange(input, output)];
}

const named = process.argv.slice(2);
const runs: { entry: EcoCase; design: Design; files: Exports }[] = [];

function* ourRows(): Generator<string[]> {
  for (const entry of CASES.filter(({ name }) => named.length === 0 || named.some((part) => name.includes(part)))) {
    const design = readEcoCase(entry);
    const { edits, evaluation, report } = optimize(design, { algorithm: 'auto' });
    const files = textsByName(exportFiles(design, edits, evaluation));
    runs.push({ entry, design, files });
    const input = textOf(entry.netlist);
    const stale = staleRoutes(parseDef(input), parseDef(files['design.def'])).length;
    if (stale > 0) process.exitCode = 1;
    yield [
      entry.name,
      `${countFailing(measure(design).endpoints)} → ${countFailing(evaluation.endpoints)}`,
      `${report.before.worstSlack!.toFixed(1)} → ${report.after.worstSlack!.toFixed(1)}`,
      Math.min(...slacksOfExport(entry, design.name, files).setup.values()).toFixed(1),
      ...sizeOfChange(input, files['design.def']),
      `${stale}`,
    ];
  }
}

function* openRoadRows(): Generator<string[]> {
  for (const { entry, design, files } of runs)
    yield [entry.name, applied(entry, files), ...repairedByOpenRoad(entry, design)];
}

printTable(['Case', 'Failing', 'WNS (ps)', 'By OpenSTA', 'Cells', 'Nets to reroute', 'Stale routes'], ourRows());
if (!spawnSync(OPENROAD[0], ['-version']).error) {
  console.log();
  printTable(['Case', 'Our change list', "`repair_timing`'s WNS (ps)", 'Cells', 'Nets to reroute'], openRoadRows());
}
