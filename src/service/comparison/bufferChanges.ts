import type { BufferRow } from '../../store/rows.js';
import { groupBy } from '../../util/groupBy.js';

export interface BufferChange {
  kind: 'ADDED' | 'REMOVED' | 'MOVED' | 'RESIZED';
  before: BufferRow | null;
  after: BufferRow | null;
}

/** Beyond this many pairs, buffers are paired in their order instead of by distance. */
const MOST_PAIRS = 100_000;

/** Pairs one net's buffers in two solutions, whatever they are called: first those on one spot, then those of one cell. */
export function bufferChanges(before: BufferRow[], after: BufferRow[]): BufferChange[] {
  const [old, now] = [new Set(before), new Set(after)];
  const changes: BufferChange[] = [];
  const distance = (a: BufferRow, b: BufferRow): number =>
    Math.abs((a.x ?? 0) - (b.x ?? 0)) + Math.abs((a.y ?? 0) - (b.y ?? 0));
  const pairBy = (kind: BufferChange['kind'] | null, keyOf: (buffer: BufferRow) => string): void => {
    const candidates = groupBy(now, keyOf);
    for (const [key, group] of groupBy(old, keyOf)) {
      const others = candidates.get(key) ?? [];
      const pairs =
        group.length * others.length > MOST_PAIRS
          ? group.slice(0, others.length).map((a, at) => [a, others[at]])
          : group.flatMap((a) => others.map((b) => [a, b])).sort(([a, b], [c, d]) => distance(a, b) - distance(c, d));
      for (const [a, b] of pairs) {
        if (!old.has(a) || !now.delete(b)) continue;
        old.delete(a);
        if (kind) changes.push({ kind, before: a, after: b });
      }
    }
  };
  pairBy(null, ({ cell, x, y }) => `${cell} ${x} ${y}`);
  pairBy('RESIZED', ({ x, y }) => `${x} ${y}`);
  pairBy('MOVED', ({ cell }) => cell);
  for (const buffer of old) changes.push({ kind: 'REMOVED', before: buffer, after: null });
  for (const buffer of now) changes.push({ kind: 'ADDED', before: null, after: buffer });
  return changes;
}
