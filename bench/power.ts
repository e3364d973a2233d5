// Compares our power with `report_power` of the `openroad` on the PATH, and times it. Name cases to run only those.

import type { Design } from '../src/design/design.js';
import { readDesign } from '../src/formats/readDesign.js';
import { Power, type PowerParts } from '../src/timing/power/power.js';
import { Timer } from '../src/timing/timer.js';
import { wholeText } from './support/compareTimers.js';
import { OPENROAD, runCase, runTcl } from './support/openRoad.js';
import { printTable } from './support/printTable.js';
import { contestCase, dataFile, openRoadCases, readCase } from './support/realDesigns.js';
import { percent, timed } from './support/statistics.js';

const CASES = ['gcd_nangate45', 'gcd_sky130hd', 'aes_nangate45', 'aes_asap7', 'ispd26_aes_asap7', 'vcd', 'saif'];
const DYNAMIC_TOLERANCE = 0.1;
const SIMULATED_TOLERANCE = 0.03;
const LEAKAGE_TOLERANCE = 0.03;

function reportedIn(output: string): PowerParts {
  const [internal, switching, leakage] = /^Total\s+(\S+)\s+(\S+)\s+(\S+)/m
    .exec(output)!
    .slice(1)
    .map((watts) => Number(watts) * 1e6);
  return { internal, switching, leakage };
}

function row(name: string, design: Design, theirs: PowerParts, dynamicTolerance = DYNAMIC_TOLERANCE): string[] {
  const timer = new Timer(design);
  const timing = timed(() => timer.worstSlack());
  const { result: ours, seconds } = timed(() => new Power(design, timer).total());
  const dynamic = [ours, theirs].map(({ internal, switching }) => internal + switching);
  const leakage = [ours.leakage, theirs.leakage];
  const gap = ([a, b]: number[]): number => a / b - 1;
  if (!(Math.abs(gap(dynamic)) <= dynamicTolerance && Math.abs(gap(leakage)) <= LEAKAGE_TOLERANCE))
    process.exitCode = 1;
  const figures = [dynamic, leakage].flatMap((pair) => [
    ...pair.map((each) => `${Number(each.toPrecision(4))}`),
    percent(gap(pair), 2),
  ]);
  return [name, ...figures, `${seconds.toFixed(2)} s, ${percent(seconds / timing.seconds, 0)}`];
}

function simulatedRow(kind: string): string[] {
  const library = ['sky130hd_tt.lib.gz', 'sky130hd.tlef', 'sky130_fd_sc_hd_merged.lef.gz'].map(
    (name) => `tech/sky130hd/${name}`,
  );
  const own = ['gcd.v', 'gcd.sdc', 'gcd.spef', `gcd_sky130hd.${kind}.gz`].map(
    (name) => `designs/gcd_sky130hd_spef/${name}`,
  );
  const files = [...library, ...own].map(dataFile);
  const script = `read_liberty 0; read_lef 1; read_lef 2; read_verilog 3; link_design gcd; read_sdc 4; read_spef 5
    read_${kind} -scope gcd_tb/gcd1 6
    report_power -digits 6`;
  const output = runTcl(OPENROAD, Object.fromEntries(files.map(wholeText).entries()), script);
  return row(
    `gcd_sky130hd_spef, ${kind}`,
    readDesign(files, {}, () => {}),
    reportedIn(output),
    SIMULATED_TOLERANCE,
  );
}

function* rows(names: string[]): Generator<string[]> {
  for (const entry of [...openRoadCases(), contestCase()].filter(({ name }) => names.includes(name))) {
    const output = runCase(
      entry,
      wholeText(dataFile(entry.def)),
      'estimate_parasitics -placement\nreport_power -digits 6',
    );
    yield row(entry.name, readCase(entry), reportedIn(output));
  }
  for (const kind of ['vcd', 'saif']) if (names.includes(kind)) yield simulatedRow(kind);
}

printTable(
  ['Design', 'Dynamic (µW)', 'OpenROAD', 'Gap', 'Leakage (µW)', 'OpenROAD', 'Gap', "Time, and share of the timer's"],
  rows(process.argv.length > 2 ? process.argv.slice(2) : CASES),
);
