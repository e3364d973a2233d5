import type { Unfixed } from '../../evaluation/unfixed.js';
import { Database } from '../../store/database.js';
import { kindOfId } from '../../store/ids.js';
import { loadUnfixed } from '../../store/packing/loadPacked.js';

export interface UnfixedCounts extends Pick<Unfixed, 'check' | 'cause'> {
  /** Null for a revision, and for a solution that was stored without its violations. */
  counts: (number | null)[];
}

/** For each check and cause, the violations that each of the solutions has left. */
export async function countUnfixed(database: Database, { ids }: { ids: string[] }): Promise<UnfixedCounts[]> {
  const rows = new Map<string, UnfixedCounts & { counts: number[] }>();
  const isKnown: boolean[] = [];
  for (const [at, id] of ids.entries()) {
    const unfixed = kindOfId(id) === 'solution' ? await loadUnfixed(database, id) : null;
    isKnown.push(unfixed !== null);
    for (const { check, cause } of unfixed ?? []) {
      const key = `${check} ${cause}`;
      if (!rows.has(key)) rows.set(key, { check, cause, counts: ids.map(() => 0) });
      rows.get(key)!.counts[at]++;
    }
  }
  return Array.from(rows.values(), (row) => ({
    ...row,
    counts: row.counts.map((count, at) => (isKnown[at] ? count : null)),
  }));
}
