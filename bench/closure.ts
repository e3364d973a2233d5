// Compares `auto` with OpenROAD's resizer. Both results are read afresh from their DEF, and timed on estimated wires.
// Name cases to run only those.

import type { Design } from '../src/design/design.js';
import { measure } from '../src/evaluation/measure.js';
import type { Metrics } from '../src/evaluation/metrics.js';
import { writeDef } from '../src/formats/def/writeDef.js';
import { asSourceFile } from '../src/formats/input/sourceFile.js';
import { optimize } from '../src/optimizers/optimize.js';
import { printTable } from './support/printTable.js';
import { dataFile, openRoadCases, readCase, type OpenRoadResult } from './support/realDesigns.js';
import { geometricMean, percent } from './support/statistics.js';

const FLOWS = ['rebuffer', 'repair', 'both'] as const;

const shown = ({
  worstSlack,
  totalNegativeSlack,
  cellArea,
  slewViolations,
  capacitanceViolations,
  fanoutViolations,
}: Metrics): string[] => [
  worstSlack!.toFixed(1),
  totalNegativeSlack!.toFixed(0),
  cellArea.toFixed(0),
  String(slewViolations + capacitanceViolations + fanoutViolations),
];
const totalRatios: number[] = [];
let worstDisagreement = 0;

function* rows(): Generator<string[]> {
  for (const entry of openRoadCases(process.argv.slice(2))) {
    const design = readCase(entry);
    /** Our timer on their design, and how far that is from their own figure. */
    const theirs = (each: Design, { worstSlack }: OpenRoadResult): Metrics => {
      const { metrics } = measure(each);
      worstDisagreement = Math.max(
        worstDisagreement,
        Math.abs(metrics.worstSlack! - worstSlack) / (entry.period - worstSlack),
      );
      return metrics;
    };
    yield [`**${entry.name}**`, 'input', ...shown(theirs(design, entry.before)), ''];
    const results = new Map<string, Metrics>();
    for (const flow of FLOWS) {
      const result = entry[flow];
      if (typeof result !== 'object') continue;
      results.set(flow, theirs(readCase(entry, dataFile(`openroad/${entry.name}.${flow}.def.gz`)), result));
      yield ['', `OpenROAD \`${flow}\``, ...shown(results.get(flow)!), ''];
    }
    for (const sizing of results.has('rebuffer') ? [false, true] : [true]) {
      const { evaluation } = optimize(design, { algorithm: 'auto', parameters: { sizing } });
      const ours = measure(
        readCase(entry, asSourceFile({ name: 'ours.def', text: () => writeDef(evaluation.design) })),
      ).metrics;
      const rivals = sizing ? [...results.values()] : [results.get('rebuffer')!];
      const bar = results.get(sizing ? 'both' : 'rebuffer');
      const violations = (metrics: Metrics): number => Number(shown(metrics)[3]);
      const wins =
        rivals.every(
          (rival) => ours.worstSlack! >= rival.worstSlack! && ours.totalNegativeSlack! >= rival.totalNegativeSlack!,
        ) && (bar ? ours.cellArea <= bar.cellArea && violations(ours) <= violations(bar) : violations(ours) === 0);
      if (sizing && bar && bar.totalNegativeSlack! < 0)
        totalRatios.push(Math.min(-1, ours.totalNegativeSlack!) / bar.totalNegativeSlack!);
      yield ['', sizing ? '`auto`' : '`auto`, `sizing=false`', ...shown(ours), wins ? 'yes' : 'NO'];
    }
  }
}

printTable(['Design', 'Flow', 'Worst slack (ps)', 'Total (ps)', 'Area (µm²)', 'Violations', 'No worse'], rows());
console.log(
  `\nWhere \`both\` fails timing, our total negative slack is ${percent(geometricMean(totalRatios), 0)} of its own (geometric mean).`,
);
console.log(
  `Our timer's worst slack is within ${percent(worstDisagreement, 2)} of the critical delay of OpenROAD's on all of these.`,
);
