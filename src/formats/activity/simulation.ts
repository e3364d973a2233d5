import type { Activity } from '../../design/constraints.js';
import { excerpt } from '../../util/excerpt.js';
import type { Scanner } from '../input/scanner.js';

/** One bit that a simulator has recorded. */
export interface Signal extends Activity {
  /** The instances that it lies in, from the test bench down. */
  scope: string[];
  name: string;
}

const PICOSECONDS: Record<string, number> = { s: 1e12, ms: 1e9, us: 1e6, ns: 1e3, ps: 1, fs: 1e-3 };

/** A text such as `10ns`, in ps. */
export function parseTimescale(text: string, scanner: Scanner, code: string): number {
  const [, factor, unit] = /^([\d.]+)([munpf]?s)$/.exec(text.toLowerCase()) ?? [];
  const scale = Number(factor) * PICOSECONDS[unit];
  if (scale > 0 && Number.isFinite(scale)) return scale;
  throw scanner.error(code, `the timescale ${excerpt(text)} is no time, such as 1ps`);
}

export function unescaped(name: string): string {
  return name.replaceAll('\\', '');
}
