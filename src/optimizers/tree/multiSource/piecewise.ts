/** A convex piecewise-linear function of the load outside a subtree: the highest of its lines. Without any, it is −∞. */
export type Convex = readonly { offset: number; slope: number }[];

/** Closed intervals, as a rising list of their ends. */
export type Domain = readonly number[];

/** fF. */
const TOLERANCE = 1e-9;

export function lineOf(offset: number, slope: number): Convex {
  return offset === -Infinity ? [] : [{ offset, slope }];
}

export function valueOf(lines: Convex, x: number): number {
  let value = -Infinity;
  for (const { offset, slope } of lines) value = Math.max(value, offset + slope * x);
  return value;
}

/** x ↦ f(x + shift) + raise + tilt · x. */
export function transformed(lines: Convex, shift: number, raise = 0, tilt = 0): Convex {
  return raise === -Infinity
    ? []
    : lines.map(({ offset, slope }) => ({ offset: offset + slope * shift + raise, slope: slope + tilt }));
}

/** The highest of several functions, for loads from zero up. */
export function highest(...functions: Convex[]): Convex {
  const kept: Convex[number][] = [];
  for (const line of functions.flat().sort((a, b) => a.slope - b.slope || a.offset - b.offset)) {
    while (kept.length > 0) {
      const [before, last] = [kept.at(-2), kept.at(-1)!];
      const isHidden =
        last.offset <= line.offset ||
        (before &&
          (before.offset - last.offset) * (line.slope - last.slope) >=
            (last.offset - line.offset) * (last.slope - before.slope));
      if (!isHidden) break;
      kept.pop();
    }
    kept.push(line);
  }
  return kept;
}

/** The part of `domain` where f > g. Mostly that is all of it, and then it is the same array. */
export function whereAbove(f: Convex, g: Convex, domain: Domain): Domain {
  let rest = domain;
  if (f.length === 0) return [];
  // Each line of g lies above all the lines of f in one interval.
  for (let upper = 0; upper < g.length && rest.length > 0; upper++) {
    let low = rest[0];
    let high = rest[rest.length - 1];
    for (let lower = 0; lower < f.length && low < high; lower++) {
      const gap = g[upper].offset - f[lower].offset + TOLERANCE;
      const gain = g[upper].slope - f[lower].slope;
      if (gain > 0) low = Math.max(low, -gap / gain);
      else if (gain < 0) high = Math.min(high, -gap / gain);
      else if (gap < 0) high = low;
    }
    if (low < high) rest = without(rest, [low, high]);
  }
  return rest;
}

export function intersection(a: Domain, b: Domain): Domain {
  const ends: number[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const [low, high] = [Math.max(a[i], b[j]), Math.min(a[i + 1], b[j + 1])];
    if (high > low) ends.push(low, high);
    if (a[i + 1] < b[j + 1]) i += 2;
    else j += 2;
  }
  return ends;
}

export function without(domain: Domain, removed: Domain): Domain {
  return removed.length === 0 ? domain : intersection(domain, [-Infinity, ...removed, Infinity]);
}

export function holds(domain: Domain, x: number): boolean {
  for (let at = 0; at < domain.length; at += 2)
    if (x >= domain[at] - TOLERANCE && x <= domain[at + 1] + TOLERANCE) return true;
  return false;
}
