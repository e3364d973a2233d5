// Small designs with the slacks that OpenSTA 2.0.17 gives them. Today's OpenSTA agrees, and gives the
// count of violations.

import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { EARLY, LATE } from '../../src/design/minMax.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { Timer } from '../../src/timing/timer.js';
import { Violations } from '../../src/timing/violations.js';

type Expected = { setup: Record<string, number>; worstHoldSlack: number | null; slewViolations?: number };

const pathOf = (name: string) => new URL(`cases/${name}`, import.meta.url);
const textOf = (name: string) => readFileSync(pathOf(name), 'utf8');
const CASES: Record<string, Expected> = JSON.parse(textOf('expected.json'));

it.each(Object.entries(CASES))("%s has OpenSTA's slacks", (name, { setup, worstHoldSlack, slewViolations = 0 }) => {
  const library = existsSync(pathOf(`${name}.lib`)) ? `${name}.lib` : 'tiny.lib';
  const files = [library, `${name}.v`, `${name}.sdc`].map((file) => memoryFile(file, textOf(file)));
  const design = readDesign(files, { loadModel: 'effective-sta2' }, () => {});
  const timer = new Timer(design);
  const rounded = (slack: number) => Number(slack.toFixed(1));
  const holdSlacks = timer.endpoints(EARLY).map(({ slack }) => rounded(slack));

  expect({
    setup: Object.fromEntries(
      timer.endpoints(LATE).map(({ pin, slack }) => [design.netlist.pinName(pin), rounded(slack)]),
    ),
    worstHoldSlack: holdSlacks.length > 0 ? Math.min(...holdSlacks) : null,
    slewViolations: new Violations(timer).count().slew,
  }).toEqual({ setup, worstHoldSlack, slewViolations });
});
