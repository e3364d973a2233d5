import type { Warn } from '../design/diagnostics.js';
import type { Library } from '../design/library.js';
import { excerpt } from '../util/excerpt.js';
import { globMatcher } from '../util/glob.js';

/** The library with the matching cells barred from optimizers. A cell that is barred already keeps its reason. */
export function withDontUse(library: Library, globs: string[], source: string, warn: Warn): Library {
  if (globs.length === 0) return library;
  const cells = [...library.cells];
  for (const glob of globs) {
    const matches = globMatcher(glob);
    const ids = [...cells.keys()].filter((id) => matches(cells[id].name));
    if (ids.length === 0) warn({ code: 'DONT_USE_UNMATCHED', message: `${source} ${excerpt(glob)} matches no cell` });
    for (const id of ids) cells[id] = { ...cells[id], dontUse: cells[id].dontUse ?? `${source} ${glob}` };
  }
  return { ...library, cells };
}
