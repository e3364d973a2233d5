import { isDeepStrictEqual } from 'node:util';

/** Maps items, but calls `make` only once for those whose keys hold the very same things. */
export function mapOncePerKey<Item, Result>(
  items: Item[],
  keyOf: (item: Item) => unknown[],
  make: (item: Item, allOfKey: Item[]) => Result,
): Result[] {
  const keys = items.map(keyOf);
  const firsts = keys.map((key) =>
    keys.findIndex((other) => other.length === key.length && other.every((part, at) => part === key[at])),
  );
  const results: Result[] = [];
  for (const [at, first] of firsts.entries()) {
    const allOfKey = items.filter((_, other) => firsts[other] === first);
    results.push(first < at ? results[first] : make(items[at], allOfKey));
  }
  return results;
}

/** The same values, where those that are equal are one object. */
export function withEqualsShared<Value>(values: Value[]): Value[] {
  const distinct: Value[] = [];
  return values.map(
    (value) => distinct.find((other) => isDeepStrictEqual(value, other)) ?? distinct[distinct.push(value) - 1],
  );
}

/** A function that works once for each argument. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}
