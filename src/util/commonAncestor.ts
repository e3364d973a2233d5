/** The lowest node above or at both, in a tree whose nodes come after their parents. */
export function commonAncestor(parentOf: (node: number) => number, first: number, second: number): number {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a > b) a = parentOf(a);
    else b = parentOf(b);
  }
  return a;
}
