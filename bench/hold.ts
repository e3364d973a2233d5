// Runs `auto` on OpenROAD's five hold cases, and on designs in several scenes. With an `openroad` on the PATH, that
// applies each hold case's change list, and times it in all corners. Name cases to run only those.

import { spawnSync } from 'node:child_process';
import type { Design } from '../src/design/design.js';
import { exportFiles } from '../src/evaluation/exportFiles.js';
import type { TimingFigures } from '../src/evaluation/metrics.js';
import { optimize, type OptimizeResult } from '../src/optimizers/optimize.js';
import { wholeText } from './support/compareTimers.js';
import { OPENROAD, runTcl } from './support/openRoad.js';
import { printTable } from './support/printTable.js';
import { dataFile } from './support/realDesigns.js';
import { aesCornersCase, gpioCase, holdCases, readSceneCase, scanCase, type HoldCase } from './support/sceneCases.js';
import { geometricMean, percent } from './support/statistics.js';

/** Of OpenROAD's added area, on the cases that are about hold alone. */
const MOST_AREA = 0.7;

const named = process.argv.slice(2);
const isNamed = ({ name }: { name: string }): boolean => named.length === 0 || named.includes(name);
const hasOpenRoad = !spawnSync(OPENROAD[0], ['-version']).error;
const ps = (slack: number | null): string => slack?.toFixed(1) ?? '';
const addedArea = ({ report }: OptimizeResult): number => report.after.cellArea - report.before.cellArea;

/** The worst setup slack, the total one and the worst hold slack, by OpenROAD's own estimates. */
function inOpenRoad(entry: HoldCase, design: Design, { edits, evaluation }: OptimizeResult): string {
  const textOf = (path: string): string => wholeText(dataFile(path));
  const eco = exportFiles(design, edits, evaluation).find(({ name }) => name === 'eco.tcl')!;
  const corners = Object.keys(entry.corners);
  const [resistance, capacitance] = entry.wireRc.split(',');
  const files = {
    ...Object.fromEntries(corners.map((corner) => [`${corner}.lib`, textOf(entry.corners[corner])])),
    'a.lef': textOf(entry.lef),
    'a.def': textOf(entry.def),
    'a.sdc': textOf(entry.sdc),
    'eco.tcl': [...eco.text()].join(''),
  };
  const script = `define_corners ${corners.join(' ')}
    ${corners.map((corner) => `read_liberty -corner ${corner} ${corner}.lib`).join('\n')}
    read_lef a.lef
    read_def a.def
    read_sdc a.sdc
    set_cmd_units -time ps -capacitance fF -resistance Ohm -distance um
    set_wire_rc -resistance ${resistance} -capacitance ${capacitance}
    source eco.tcl
    check_placement
    estimate_parasitics -placement
    puts "SLACKS [sta::worst_slack -max] [sta::total_negative_slack -max] [sta::worst_slack -min]"`;
  const slacks = /^SLACKS (.*)$/m.exec(runTcl(OPENROAD, files, script))![1];
  return slacks.split(' ').map(Number).map(ps).join(' / ');
}

const slacksOf = (figures: Pick<TimingFigures, 'worstSlack' | 'totalNegativeSlack' | 'worstHoldSlack'>): string =>
  [figures.worstSlack, figures.totalNegativeSlack, figures.worstHoldSlack].map(ps).join(' / ');

const areaShares: number[] = [];

function* holdRows(): Generator<string[]> {
  for (const entry of holdCases().filter(isNamed)) {
    const design = readSceneCase(entry);
    const isHoldAlone = entry.before.worstSlack >= 0;
    for (const scope of isHoldAlone ? ['minimal'] : ['minimal', 'full']) {
      const result = optimize(design, { algorithm: 'auto', parameters: { scope } });
      const { after, before } = result.report;
      const forLimits = isHoldAlone
        ? addedArea(optimize(design, { algorithm: 'auto', parameters: { holdRepair: false } }))
        : 0;
      const [ours, theirs] = [addedArea(result) - forLimits, entry.after.cellArea - entry.before.cellArea];
      if (isHoldAlone) areaShares.push(ours / theirs);
      if (after.worstHoldSlack! < 0 || (isHoldAlone && after.worstSlack! < 0)) process.exitCode = 1;
      yield [
        `${entry.name}${isHoldAlone ? '' : `, ${scope}`}`,
        slacksOf(after),
        hasOpenRoad ? inOpenRoad(entry, design, result) : '',
        slacksOf(entry.after),
        `${ours.toFixed(0)} of ${theirs.toFixed(0)}`,
        `+${percent(after.wireLength! / before.wireLength! - 1, 0)}`,
      ];
    }
  }
}

function* sceneRows(): Generator<string[]> {
  const limitsOf = (figures: TimingFigures): number =>
    figures.slewViolations + figures.capacitanceViolations + figures.fanoutViolations;
  for (const entry of [gpioCase(), aesCornersCase(), scanCase()].filter(isNamed)) {
    const { before, after } = optimize(readSceneCase(entry), { algorithm: 'auto' }).report;
    for (const [at, is] of after.scenes.entries()) {
      const was = before.scenes[at];
      yield [at === 0 ? entry.name : '', is.name, slacksOf(was), slacksOf(is), `${limitsOf(was)} → ${limitsOf(is)}`];
    }
  }
}

printTable(['Case', 'Our report', 'Ours, in OpenROAD', "OpenROAD's repair", 'Area (µm²)', 'Wire'], holdRows());
if (areaShares.length > 0) {
  console.log(
    `\nFor hold alone we add ${percent(geometricMean(areaShares), 0)} of OpenROAD's area (geometric mean).\n`,
  );
  if (geometricMean(areaShares) > MOST_AREA) process.exitCode = 1;
}
printTable(['Design', 'Scene', 'Before', 'After', 'Pins over a limit'], sceneRows());
