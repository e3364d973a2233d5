export function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

/** Infinity without items. Unlike `Math.min(...values)`, it takes any number of them. */
export function minOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let least = Infinity;
  for (const item of items) least = Math.min(least, valueOf(item));
  return least;
}

export function maxOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  return -minOf(items, (item) => -valueOf(item));
}
