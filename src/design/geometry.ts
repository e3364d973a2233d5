/** µm. */
export interface Point {
  x: number;
  y: number;
}

/** µm, with x0 ≤ x1 and y0 ≤ y1. */
export interface Rect {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** DEF's eight orientations. The netlist stores an index into this list. */
export const ORIENTATIONS = ['N', 'S', 'FN', 'FS', 'W', 'E', 'FW', 'FE'] as const;
export type Orientation = (typeof ORIENTATIONS)[number];

/** Whether an orientation swaps width and height. */
export function isRotated(orientation: number): boolean {
  return orientation >= 4;
}

// By orientation: whether the coordinate that ends up along x (or y) is measured from the far side.
const MIRRORS_X = [false, true, true, false, true, false, false, true];
const MIRRORS_Y = [false, true, false, true, false, true, false, true];

/** The x of a cell's own point (x, y), from the lower left corner of the cell as placed. */
export function orientedX(orientation: number, x: number, y: number, width: number, height: number): number {
  if (isRotated(orientation)) return MIRRORS_X[orientation] ? height - y : y;
  return MIRRORS_X[orientation] ? width - x : x;
}

/** The y of a cell's own point (x, y), from the lower left corner of the cell as placed. */
export function orientedY(orientation: number, x: number, y: number, width: number, height: number): number {
  if (isRotated(orientation)) return MIRRORS_Y[orientation] ? width - x : x;
  return MIRRORS_Y[orientation] ? height - y : y;
}

export function boxAround(points: Iterable<Point>): Rect {
  const box = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const { x, y } of points) {
    [box.x0, box.x1] = [Math.min(box.x0, x), Math.max(box.x1, x)];
    [box.y0, box.y1] = [Math.min(box.y0, y), Math.max(box.y1, y)];
  }
  return box;
}

export function areaOf({ x0, y0, x1, y1 }: Rect): number {
  return (x1 - x0) * (y1 - y0);
}

export function centreOf({ x0, y0, x1, y1 }: Rect): Point {
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
}

export function grownBy({ x0, y0, x1, y1 }: Rect, margin: number): Rect {
  return { x0: x0 - margin, y0: y0 - margin, x1: x1 + margin, y1: y1 + margin };
}

export function nearestIn({ x0, y0, x1, y1 }: Rect, { x, y }: Point): Point {
  return { x: Math.min(x1, Math.max(x0, x)), y: Math.min(y1, Math.max(y0, y)) };
}

export function manhattan(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

/** The point so many µm along an L-shaped wire that runs across first. */
export function pointAlong(from: Point, to: Point, gone: number): Point {
  const across = Math.min(gone, Math.abs(to.x - from.x));
  const up = Math.min(gone - across, Math.abs(to.y - from.y));
  return { x: from.x + Math.sign(to.x - from.x) * across, y: from.y + Math.sign(to.y - from.y) * up };
}
