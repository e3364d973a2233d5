/** `count` of the items, from the first to the last. Where there are fewer, some repeat. */
export function evenlySpaced<Item>(items: Item[], count: number): Item[] {
  return Array.from({ length: count }, (_, at) => items[Math.round((at * (items.length - 1)) / (count - 1))]);
}
