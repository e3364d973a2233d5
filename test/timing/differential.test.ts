// Random circuits under random constraints. differential/run.ts compares thousands, and records this sample.

import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { differences, type Answer } from './differential/differences.js';
import { randomCase } from './differential/randomCase.js';

const RECORDED: Record<string, Answer> = JSON.parse(
  readFileSync(new URL('differential/recorded.json', import.meta.url), 'utf8'),
);
const SEEDS = Object.keys(RECORDED).map(Number);

it("has the slacks and violations that today's OpenSTA gave", () => {
  const found = SEEDS.flatMap((seed) =>
    differences(randomCase(seed), RECORDED[seed]).map((each) => ({ seed, ...each })),
  );
  expect(SEEDS.length).toBeGreaterThan(200);
  expect(found).toEqual([]);
});
