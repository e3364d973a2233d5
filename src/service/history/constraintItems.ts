import { isDeepStrictEqual } from 'node:util';
import type { Constraints } from '../../design/constraints.js';
import { shortHash } from '../../store/hashes.js';
import { encodePlainData } from '../../store/packing/plainData.js';
import { groupBy } from '../../util/groupBy.js';

// Nothing here knows the fields of `Constraints`: a list is split into items by its entries, and any other field is one.

type Entry = string | { name?: string; port?: string; pin?: string | null; net?: string; kind?: string };
type Field = keyof Constraints;

/** The one object that an entry is about. Entries without one, such as exceptions, may override each other. */
function subjectOf(field: string, entry: Entry): string | undefined {
  if (typeof entry === 'string') return entry;
  if (field === 'limits') return `${entry.kind} ${entry.pin ?? 'design'}`;
  return entry.name ?? entry.port ?? entry.pin ?? entry.net;
}

function keyOf(field: string, entry: Entry): string {
  return `${field} ${subjectOf(field, entry) ?? shortHash(encodePlainData(entry)).slice(0, 8)}`;
}

/** The constraints under keys such as `clocks clk` or `inputDelays in[3]`, by which they are compared and removed. */
export function constraintItems(constraints: Constraints): Map<string, unknown[]> {
  return new Map(
    Object.entries(constraints).flatMap(([field, value]): [string, unknown[]][] => {
      if (Array.isArray(value)) return [...groupBy<Entry, string>(value, (entry) => keyOf(field, entry))];
      return value === undefined ? [] : [[field, [value]]];
    }),
  );
}

/** The constraints with the named items as `source` has them, or without them. Both sides' entries keep their order. */
export function withItemsFrom(constraints: Constraints, source: Constraints, keys: Set<string>): Constraints {
  const fields = new Set(Array.from(keys, (key) => key.split(' ')[0] as Field));
  const changed = Array.from(fields, (field): [Field, unknown] => {
    const [own, other]: unknown[] = [constraints[field], source[field]];
    if (!Array.isArray(own ?? other)) return [field, other];
    return [field, interleave(field, (own ?? []) as Entry[], (other ?? []) as Entry[], keys)];
  });
  return { ...constraints, ...Object.fromEntries(changed) };
}

/** Each entry that is taken from `other` goes before the next one that both lists have. */
function interleave(field: string, own: Entry[], other: Entry[], keys: Set<string>): Entry[] {
  const kept = numbered(field, own).filter(({ key }) => !keys.has(key));
  const before = new Map(kept.map(({ id }): [string, Entry[]] => [id, []]));
  const waiting: Entry[] = [];
  for (const { id, key, entry } of numbered(field, other)) {
    if (keys.has(key)) waiting.push(entry);
    else if (before.has(id)) before.set(id, waiting.splice(0));
  }
  return [...kept.flatMap(({ id, entry }) => [...before.get(id)!, entry]), ...waiting];
}

/** `id` tells apart the entries of one key. */
function numbered(field: string, entries: Entry[]): { id: string; key: string; entry: Entry }[] {
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    const key = keyOf(field, entry);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return { id: `${counts.get(key)} ${key}`, key, entry };
  });
}

/** The lists where entries that may override each other, and that both sides have, stand in another order. */
export function reorderedLists(before: Constraints, after: Constraints): { field: Field; orders: string[][] }[] {
  return (Object.keys(before) as Field[]).flatMap((field) => {
    const lists = [before[field], after[field]].map((list: unknown) =>
      numbered(field, Array.isArray(list) ? list.filter((entry: Entry) => subjectOf(field, entry) === undefined) : []),
    );
    const orders = lists.map((list, side) => {
      const opposite = new Set(lists[1 - side].map(({ id }) => id));
      return list.filter(({ id }) => opposite.has(id)).map(({ key }) => key);
    });
    return isDeepStrictEqual(orders[0], orders[1]) ? [] : [{ field, orders }];
  });
}
