import { InputError } from '../../design/diagnostics.js';
import type { Cell } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import { someNames } from '../../util/someNames.js';
import { withMorePins } from '../liberty/withMorePins.js';
import type { Corner } from './readCorners.js';

/** A cell that cannot be timed in every corner. */
export interface Mismatch {
  cell: string;
  cause: string;
}

/**
 * Gives all corners the same cells with the same pins, so that their libraries number them alike. Where a corner lacks a
 * cell or gives it other pins, a cell without timing stands in, and is reported. Arcs keep their own order.
 */
export function alignCorners(corners: Corner[]): Mismatch[] {
  const mismatches: Mismatch[] = [];
  for (const name of new Set(corners.flatMap(({ cells }) => [...cells.keys()]))) {
    const first = corners.find(({ cells }) => cells.has(name))!;
    const model = first.cells.get(name)!;
    const versions = corners.map((corner) => {
      const cell = corner.cells.get(name);
      if (cell && interfaceOf(cell) === interfaceOf(model)) return cell;
      const cause = cell
        ? `has the pins ${interfaceOf(model)} in the scene ${first.scene}, but ${interfaceOf(cell)} in ${corner.scene}`
        : `is in the libraries of the scene ${first.scene}, but not in those of ${corner.scene}`;
      // Fill and taps have nothing to time, and many libraries leave them out.
      if (cell || model.pins.length > 0) mismatches.push({ cell: name, cause });
      return { ...model, library: null, late: { arcs: [], checks: [] }, early: null };
    });
    const allPins = new Map(versions.flatMap(({ pins }) => pins.map((pin) => [pin.name, pin])));
    const more = [...allPins.values()].map((pin) => ({ ...pin, function: null, threeState: null }));
    const { area, supplyPins } = model;
    for (const [at, { cells }] of corners.entries())
      cells.set(name, { ...withMorePins(versions[at], more), area, supplyPins });
  }
  return mismatches;
}

/** A cell may differ between corners only if nothing will time it: the design does not use it, and no optimizer may. */
export function checkMismatches(mismatches: Mismatch[], used: Set<string>, barred: Set<string>): void {
  const inUse = mismatches.filter(({ cell }) => used.has(cell));
  const faults = inUse.length > 0 ? inUse : mismatches.filter(({ cell }) => !barred.has(cell));
  if (faults.length === 0) return;
  const [first, ...others] = new Set(faults.map(({ cell }) => cell));
  const advice =
    inUse.length > 0 ? 'the design uses it' : 'the design does not use it, so it is enough to bar it with --dont-use';
  const more = others.length > 0 ? `. These differ too: ${someNames(others)}` : '';
  throw new InputError('CORNERS_DIFFER', `cell ${excerpt(first)} ${faults[0].cause}; ${advice}${more}`);
}

function interfaceOf({ pins }: Cell): string {
  const outer = pins.filter(({ direction }) => direction !== 'internal');
  return `(${outer.map(({ name, direction }) => `${direction} ${name}`).join(', ')})`;
}
