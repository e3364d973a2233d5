import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** The secret in a file that only its owner may read. The first call creates it. */
export function secretFile(path: string, create: () => string): string {
  const kept = existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
  if (kept) return kept;
  const secret = create();
  writeFileSync(path, `${secret}\n`, { mode: 0o600, flush: true });
  return secret;
}
