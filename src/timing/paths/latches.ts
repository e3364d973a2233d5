import type { Requirement } from './checks.js';
import type { Crpr } from './crpr.js';
import type { PathContext } from './pathContext.js';

/**
 * A path that comes after a latch opened borrows time from the next stage, and has no slack of its own.
 *
 *   ____/‾‾‾‾‾‾‾‾‾‾\____
 *       ↑        ↑ ↑
 *     opens  setup  closes
 */
export function latchDeadline(
  { path, required, capture, window }: Requirement,
  context: PathContext,
  crpr: Crpr,
): { required: number; borrows: boolean } {
  const arrival = context.arrivalOf(path);
  const opens = window!.opens + crpr.credit(path, window!.opening);
  if (!(arrival > opens)) return { required: opens, borrows: false };
  const latest = arrival <= required ? arrival : Math.min(arrival, required + crpr.credit(path, capture));
  return { required: latest, borrows: latest > opens };
}
