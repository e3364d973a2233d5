import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';
import { IS_QUICK } from './quick.js';

const SHARED_DATA = fileURLToPath(new URL('../../../shared/data', import.meta.url));

export const dataPath = (...parts: string[]) => join(SHARED_DATA, ...parts);

/** `data` is the folder of real designs; anything else is a program on the PATH. */
type Need = 'data' | 'sta' | 'ngspice' | 'yosys' | 'berkeley-abc' | 'tclsh' | 'chromium' | 'curl' | 'make' | 'openroad';

export function isPresent(need: Need) {
  if (need === 'data') return existsSync(SHARED_DATA);
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, need)));
}

/** A suite that is skipped, with the reason, where something that it needs is absent. A quick run starts no program. */
export function describeWith(needs: Need[], name: string, body: () => void) {
  if (needs.some((need) => need !== 'data') && IS_QUICK) return it.skip(`${name}: it runs another program`);
  const missing = needs.filter((need) => !isPresent(need)).map((need) => (need === 'data' ? '../shared/data' : need));
  if (missing.length === 0) return describe(name, body);
  const reason = `${name}: skipped, because it needs ${missing.join(' and ')}`;
  return it(name, (context) => {
    if (process.env.SLACKLINE_TEST_NO_SKIPS) throw new Error(reason);
    console.warn(reason);
    context.skip(reason);
  });
}
