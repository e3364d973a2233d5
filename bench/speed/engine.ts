import type { Report } from '../../src/optimizers/optimize.js';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../../src/formats/input/limits.js';
import { caseArguments, openRoadCases, type OpenRoadCase, type OpenRoadResult } from '../support/realDesigns.js';
import type { Figure } from '../support/runBenchmarks.js';
import { bestOf, geometricMean } from '../support/statistics.js';
import { inScratchFolder, slackline, type Usage } from './measuredProcess.js';
import { writeNetlistFiles, openStaUsage } from './openStaUsage.js';

const CLOSURE_CASES = ['aes_nangate45', 'aes_asap7', 'ibex_nangate45', 'nvdla_m_asap7'];

export function arianeCase(): OpenRoadCase {
  return openRoadCases(['ariane136_asap7'])[0];
}

function besideOpenSta(seconds: number, sta: Usage): string {
  return `${seconds.toFixed(1)} s, ${(seconds / sta.seconds).toFixed(2)}× OpenSTA's time`;
}

/** Its seconds are those of optimizing alone, as OpenROAD's are. */
function auto(args: string[]): Usage {
  const usage = slackline(['optimize', ...args, '--json']);
  return { ...usage, seconds: (JSON.parse(usage.output) as Report).seconds };
}

export function timing(): Figure[] {
  const entry = arianeCase();
  const sta = openStaUsage(entry);
  const ideal = inScratchFolder((folder) => {
    const { paths } = writeNetlistFiles(entry, folder);
    return bestOf(2, () => slackline(['timing', ...paths, '--wire-rc', '0,0']));
  });
  const placed = bestOf(2, () => slackline(['timing', ...caseArguments(entry)]));
  return [
    ['OpenSTA on `ariane136`', `${sta.seconds.toFixed(1)} s, ${sta.mib.toFixed(0)} MiB`],
    [
      '`timing` from Verilog, whole process: at most 0.5× OpenSTA',
      besideOpenSta(ideal.seconds, sta),
      ideal.seconds <= sta.seconds / 2,
    ],
    ["Its memory: at most OpenSTA's", `${ideal.mib.toFixed(0)} MiB`, ideal.mib <= sta.mib],
    ['`timing` from DEF: at most 1× OpenSTA', besideOpenSta(placed.seconds, sta), placed.seconds <= sta.seconds],
  ];
}

export function closure(): Figure[] {
  const speedUps: number[] = [];
  const rows = openRoadCases(CLOSURE_CASES).map((entry): Figure => {
    const sta = openStaUsage(entry);
    const { seconds, mib } = auto(caseArguments(entry));
    const theirs = (entry.both as OpenRoadResult).seconds! / entry.staSeconds;
    speedUps.push(theirs / (seconds / sta.seconds));
    return [
      `\`auto\` on ${entry.name}; OpenROAD takes ${theirs.toFixed(1)}× OpenSTA's time`,
      `${besideOpenSta(seconds, sta)}, ${mib.toFixed(0)} MiB`,
    ];
  });
  const mean = geometricMean(speedUps);
  return [...rows, ["Faster than OpenROAD's `both`, geometric mean: at least 5×", `${mean.toFixed(1)}×`, mean >= 5]];
}

export function ariane(): Figure[] {
  const sta = openStaUsage(arianeCase());
  const { seconds, mib } = auto(caseArguments(arianeCase()));
  return [
    ['`auto` on `ariane136`: at most 10× OpenSTA', besideOpenSta(seconds, sta), seconds <= 10 * sta.seconds],
    ['Its memory: at most 3 GB', `${mib.toFixed(0)} MiB`, mib * MIB <= 3e9],
  ];
}

export function growth(): Figure[] {
  const [small, large] = [100_000, 1_000_000].map((cells) =>
    inScratchFolder((folder) => {
      slackline(['generate', '--cells', `${cells}`, '--out', folder]);
      return auto(readdirSync(folder).map((name) => join(folder, name)));
    }),
  );
  const grown = (name: string, unit: string, from: number, to: number): Figure => [
    `${name} of \`auto\` from 100,000 to 1,000,000 cells: at most 13×`,
    `${(to / from).toFixed(1)}× (${from.toFixed(0)} to ${to.toFixed(0)} ${unit})`,
    to <= 13 * from,
  ];
  return [grown('Time', 's', small.seconds, large.seconds), grown('Memory', 'MiB', small.mib, large.mib)];
}
