import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sha256 } from '../../store/hashes.js';
import { PACKAGE_VERSION } from '../../store/packageRoot.js';
import type { RevisionRow, RunRow } from '../../store/rows.js';

/** All the code that a solution and its figures depend on. */
const ENGINE_FOLDERS = ['util', 'design', 'formats', 'layout', 'timing', 'evaluation', 'optimizers'];

/** Of the engine under `root`, which is `src` or `dist`. The version stands for the packages that it uses. */
export function hashEngine(root: string): string {
  const hash = createHash('sha256').update(PACKAGE_VERSION);
  for (const folder of ENGINE_FOLDERS)
    for (const file of readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).sort())
      if (/(?<!\.d)\.[jt]s$/.test(file)) hash.update(readFileSync(join(root, folder, file)));
  return hash.digest('hex');
}

// Read as this module loads, since an upgrade may replace the files under a running process.
const ENGINE_HASH = hashEngine(fileURLToPath(new URL('../..', import.meta.url)));

/** The same for two runs only if they give the same solution. */
export function requestHashOf(
  revision: RevisionRow,
  { algorithm, parameters, fromSolutionId }: Pick<RunRow, 'algorithm' | 'fromSolutionId'> & { parameters: unknown },
): string {
  const settings = Object.entries({ ...(parameters as object), threads: null }).sort(([a], [b]) => (a < b ? -1 : 1));
  return sha256(JSON.stringify([revision.hash, algorithm, settings, fromSolutionId, ENGINE_HASH]));
}
