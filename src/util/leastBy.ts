/** The first item with the least value. There must be one. */
export function leastBy<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): Item {
  let best: Item | undefined;
  let least = Infinity;
  for (const item of items) {
    const value = valueOf(item);
    if (best === undefined || value < least) [best, least] = [item, value];
  }
  return best!;
}
