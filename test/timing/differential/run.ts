// Compares many random cases with today's OpenSTA, and prints each unexplained difference with its shortest SDC.
//   OPENSTA=PATH npx tsx test/timing/differential/run.ts FIRST_SEED COUNT [--record]
// `--record` keeps OpenSTA's answers for the tests, which must do without that program.

import { writeFileSync } from 'node:fs';
import { isOpenSta2 } from '../../../bench/support/openSta.js';
import { knownDeparture } from './departures.js';
import { askOpenSta, differences, type Answer } from './differences.js';
import { randomCase, readCase, type Case } from './randomCase.js';

const [AGREES, DIFFERS] = ['agrees', 'DIFFERS'];

function judge(input: Case): { verdict: string; answer?: Answer } {
  if (readCase(input).warnings.includes('SDC_UNSUPPORTED'))
    return { verdict: 'has a command that we warn of and skip' };
  let answer: Answer;
  try {
    answer = askOpenSta(input);
  } catch (error) {
    if (!/SIG(SEGV|ABRT)|is not a clock pin/.test(String(error))) throw error;
    return { verdict: 'OpenSTA crashes or refuses' };
  }
  const found = differences(input, answer);
  return { verdict: found.length === 0 ? AGREES : (knownDeparture(input, found) ?? DIFFERS), answer };
}

/** The case without the commands that its difference does not need. */
function shrink({ verilog, sdc }: Case): Case {
  for (let line = sdc.length - 1; line >= 0; line--) {
    try {
      if (judge({ verilog, sdc: sdc.toSpliced(line, 1) }).verdict === DIFFERS) sdc = sdc.toSpliced(line, 1);
    } catch {
      // A later command needs this one.
    }
  }
  return { verilog, sdc };
}

if (isOpenSta2()) throw new Error("OPENSTA must name today's OpenSTA, not release 2.0");
const [first, count] = process.argv.slice(2, 4).map(Number);
const tally: Record<string, number> = {};
const recorded: string[] = [];
let slacks = 0;
for (let seed = first; seed < first + count; seed++) {
  const { verdict, answer } = judge(randomCase(seed));
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (verdict === AGREES) {
    slacks += Object.keys(answer!.setup).length + Object.keys(answer!.hold).length;
    recorded.push(`"${seed}": ${JSON.stringify(answer)}`);
  } else if (verdict === DIFFERS) {
    const small = shrink(randomCase(seed));
    console.log(`Seed ${seed}\n${small.sdc.join('\n')}\n`, differences(small, askOpenSta(small)));
    process.exitCode = 1;
  }
}
console.log(tally, `${slacks} slacks agree`);
if (process.argv.includes('--record'))
  writeFileSync(new URL('recorded.json', import.meta.url), `{\n${recorded.join(',\n')}\n}\n`);
