import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../../design/design.js';
import { constraintItems } from './constraintItems.js';
import { partKey } from './differences.js';

type BeforeAndAfter = [Design, Design];

/**
 * All the parts that an edit changes, if it changes a value that a push has changed as well; otherwise none. It looks
 * within a part, so that a clock's period may come from the files and its uncertainty from an edit.
 */
export function overruledParts(push: BeforeAndAfter, edit: BeforeAndAfter): string[] {
  const states = [...push, ...edit].map(rulesOf);
  const [, , before, after] = states;
  if (!changeSameValue(states)) return [];
  return Object.keys({ ...before, ...after }).filter((part) => !isDeepStrictEqual(before[part], after[part]));
}

/** All that an SDC command or a library can change. */
function rulesOf({ constraints, wires, netlist }: Design): Record<string, unknown> {
  const cells = Object.fromEntries(netlist.library.cells.map((cell) => [cell.name, cell]));
  return Object.fromEntries([
    ...Array.from(constraintItems(constraints), ([name, item]) => [partKey({ kind: 'CONSTRAINT', name }), item]),
    [partKey({ kind: 'TECHNOLOGY', name: 'wires' }), wires],
    [partKey({ kind: 'TECHNOLOGY', name: 'library' }), cells],
  ]) as Record<string, unknown>;
}

/** Of two pairs of a state before and a state after. A list that changes its length counts as one value. */
function changeSameValue(states: unknown[]): boolean {
  if (isDeepStrictEqual(states[2], states[3]) || isDeepStrictEqual(states[0], states[1])) return false;
  const lengthOf = (state: unknown): number | null => (Array.isArray(state) ? state.length : null);
  const isAlike = (state: unknown): state is Record<string, unknown> =>
    typeof state === 'object' && state !== null && lengthOf(state) === lengthOf(states[0]);
  if (!states.every(isAlike)) return true;
  return Object.keys({ ...states[2], ...states[3] }).some((key) => changeSameValue(states.map((state) => state[key])));
}
