// Compares `auto` with OpenROAD's resizer, and with its own figures in closure.json. All results are read afresh from
// their DEF, and timed on estimated wires. The exit code is 1 if a figure is worse than its record, or has none.
// Name cases to run only those. With --record, their figures replace the recorded ones.

import { parseArgs } from 'node:util';
import type { Design } from '../src/design/design.js';
import { measure } from '../src/evaluation/measure.js';
import {
  againstRecord,
  closeWithAuto,
  closureOf,
  recordClosure,
  recordedClosure,
  type Closure,
} from './support/closureRecord.js';
import { printTable } from './support/printTable.js';
import { dataFile, openRoadCases, readCase, type OpenRoadResult } from './support/realDesigns.js';
import { geometricMean, percent } from './support/statistics.js';

const FLOWS = ['rebuffer', 'repair', 'both'] as const;

const { values: flags, positionals: names } = parseArgs({
  options: { record: { type: 'boolean' } },
  allowPositionals: true,
});
const known = openRoadCases().map(({ name }) => name);
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no case ${unknown}; there are ${known.join(', ')}`);

const shown = ({ worstSlack, totalNegativeSlack, cellArea, violations }: Closure): string[] => [
  worstSlack.toFixed(1),
  totalNegativeSlack.toFixed(0),
  cellArea.toFixed(0),
  String(violations),
];
const totalRatios: number[] = [];
const failures: string[] = [];
let worstDisagreement = 0;

function* rows(): Generator<string[]> {
  for (const entry of openRoadCases(names)) {
    const design = readCase(entry);
    /** Our timer on their design, and how far that is from their own figure. */
    const theirs = (each: Design, { worstSlack }: OpenRoadResult): Closure => {
      const closure = closureOf(measure(each).metrics);
      worstDisagreement = Math.max(
        worstDisagreement,
        Math.abs(closure.worstSlack - worstSlack) / (entry.period - worstSlack),
      );
      return closure;
    };
    yield [`**${entry.name}**`, 'input', ...shown(theirs(design, entry.before)), '', ''];
    const results = new Map<string, Closure>();
    for (const flow of FLOWS) {
      const result = entry[flow];
      if (typeof result !== 'object') continue;
      results.set(flow, theirs(readCase(entry, dataFile(`openroad/${entry.name}.${flow}.def.gz`)), result));
      yield ['', `OpenROAD \`${flow}\``, ...shown(results.get(flow)!), '', ''];
    }
    for (const sizing of results.has('rebuffer') ? [false, true] : [true]) {
      const flow = sizing ? '`auto`' : '`auto`, `sizing=false`';
      const ours = closeWithAuto(entry, design, sizing);
      const rivals = sizing ? [...results.values()] : [results.get('rebuffer')!];
      const bar = results.get(sizing ? 'both' : 'rebuffer');
      const wins =
        rivals.every(
          (rival) => ours.worstSlack >= rival.worstSlack && ours.totalNegativeSlack >= rival.totalNegativeSlack,
        ) && (bar ? ours.cellArea <= bar.cellArea && ours.violations <= bar.violations : ours.violations === 0);
      if (sizing && bar && bar.totalNegativeSlack < 0)
        totalRatios.push(Math.min(-1, ours.totalNegativeSlack) / bar.totalNegativeSlack);

      const recorded = recordedClosure(entry.name, sizing);
      const verdict = againstRecord(ours, recorded);
      if (flags.record) recordClosure(entry.name, sizing, ours);
      else if (!recorded) failures.push(`${flow} on ${entry.name} has no record. Make one with --record.`);
      else if (verdict === 'worse')
        failures.push(`${flow} on ${entry.name} went from ${JSON.stringify(recorded)} to ${JSON.stringify(ours)}.`);
      yield ['', flow, ...shown(ours), wins ? 'yes' : 'NO', verdict];
    }
  }
}

printTable(
  ['Design', 'Flow', 'Worst slack (ps)', 'Total (ps)', 'Area (µm²)', 'Violations', 'No worse', 'Against the record'],
  rows(),
);
if (totalRatios.length > 0)
  console.log(
    `\nWhere \`both\` fails timing, our total negative slack is ${percent(geometricMean(totalRatios), 0)} of its own (geometric mean).`,
  );
console.log(
  `Our timer's worst slack is within ${percent(worstDisagreement, 2)} of the critical delay of OpenROAD's on all of these.`,
);
for (const failure of failures) console.error(failure);
if (failures.length > 0) process.exitCode = 1;
