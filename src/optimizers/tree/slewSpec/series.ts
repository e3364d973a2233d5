import type { PiLoad } from '../../../timing/delay/moments.js';

/** A power series in s, up to s³. An admittance has no constant term, and a transfer function has the constant 1. */
export type Series = readonly [number, number, number, number];

export const UNITY: Series = [1, 0, 0, 0];

export function capacitor(capacitance: number): Series {
  return [0, capacitance, 0, 0];
}

export function seriesSum(a: Series, b: Series): Series {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];
}

export function seriesProduct(a: Series, b: Series): Series {
  return [
    a[0] * b[0],
    a[0] * b[1] + a[1] * b[0],
    a[0] * b[2] + a[1] * b[1] + a[2] * b[0],
    a[0] * b[3] + a[1] * b[2] + a[2] * b[1] + a[3] * b[0],
  ];
}

/** 1 / (1 + R·Y): what a resistance passes on to the admittance behind it. */
export function divider(resistance: number, [, y1, y2, y3]: Series): Series {
  const [a, b, c] = [resistance * y1, resistance * y2, resistance * y3];
  return [1, -a, a * a - b, 2 * a * b - a * a * a - c];
}

/** A distributed wire is this many π sections; a single one has the wrong higher moments. Chosen by trial. */
const SECTIONS = 3;

/** The admittance into a wire before `load`, and the transfer function along it. */
export function throughWire(
  resistance: number,
  capacitance: number,
  load: Series,
): { admittance: Series; transfer: Series } {
  const half = capacitor(capacitance / (2 * SECTIONS));
  let [admittance, transfer] = [load, UNITY];
  for (let section = 0; section < SECTIONS; section++) {
    const far = seriesSum(admittance, half);
    const step = divider(resistance / SECTIONS, far);
    transfer = seriesProduct(transfer, step);
    admittance = seriesSum(half, seriesProduct(far, step));
  }
  return { admittance, transfer };
}

/** O'Brien and Savarino's π load. */
export function piLoadOf([, y1, y2, y3]: Series): PiLoad {
  const far = y3 > 0 ? Math.min(y1, (y2 * y2) / y3) : 0;
  return { near: y1 - far, far, resistance: far > 0 ? (y3 * y3) / -(y2 * y2 * y2) : 0 };
}
