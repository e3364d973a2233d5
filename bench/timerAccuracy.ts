// Our timer against Debian's OpenSTA on every public design, and in each scene of those that have several.
// Arguments choose designs by name.

import { compareTimers, type Agreements } from './support/compareTimers.js';
import { printTable } from './support/printTable.js';
import { aesCornersCase, compareScenes, gpioCase, holdCases, scanCase } from './support/sceneCases.js';
import { timerCases } from './support/timerCases.js';

const percent = (share: number | undefined): string => (share === undefined ? '' : `${(100 * share).toFixed(2)}%`);

function* comparisons(names: string[]): Iterable<[string, Agreements]> {
  const isChosen = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name);
  for (const entry of timerCases().filter(isChosen)) yield [entry.name, compareTimers(entry)];
  for (const entry of [gpioCase(), ...holdCases(['gcd_hold_slowfast']), scanCase(), aesCornersCase()].filter(isChosen))
    for (const [scene, agreements] of compareScenes(entry)) yield [`${entry.name}, ${scene}`, agreements];
}

function* rows(names: string[]): Iterable<(string | number)[]> {
  for (const [name, { ideal, spef, spefAsSta2 }] of comparisons(names)) {
    if (ideal.unmatched.length > 0)
      console.error(`${ideal.unmatched.length} endpoints in one timer only: ${ideal.unmatched.slice(0, 3).join(' ')}`);
    yield [
      name,
      ideal.endpoints,
      ...[ideal, spef, spefAsSta2].flatMap((each) => [each?.worstSlack, each?.percentile99]).map(percent),
    ];
  }
}

printTable(
  ['Design', 'Endpoints', 'Ideal: worst', '99%', 'SPEF: worst', '99%', 'SPEF, `effective-sta2`: worst', '99%'],
  rows(process.argv.slice(2)),
);
