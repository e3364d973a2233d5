import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../../design/design.js';
import { wholeScenesOf, type WholeScene } from '../designs/wholeScenes.js';
import { constraintItems } from './constraintItems.js';
import { partKey, partName } from './differences.js';

type BeforeAndAfter = [Design, Design];

/**
 * All the parts that an edit changes, if it changes a value that a push has changed as well; otherwise none. It looks
 * within a part, so that a clock's period may come from the files and its uncertainty from an edit.
 */
export function overruledParts(push: BeforeAndAfter, edit: BeforeAndAfter): string[] {
  const [earlier, pushed, before, after] = [...push, ...edit].map((design) => wholeScenesOf(design).map(rulesOf));
  const isOverruled = pushed.some((scene, at) => {
    // A new scene brings no new value if any earlier scene had it.
    const namesakes = earlier.filter(({ name }) => name === scene.name);
    return (namesakes.length > 0 ? namesakes : earlier).every((old) =>
      changeSameValue([old, scene, before[at], after[at]].map(({ rules }) => rules)),
    );
  });
  if (!isOverruled) return [];
  return before.flatMap(({ name, rules }, at) =>
    Object.keys({ ...rules, ...after[at].rules })
      .filter((key) => !isDeepStrictEqual(rules[key], after[at].rules[key]))
      .map((key) => partName({ name: key, scene: name })),
  );
}

/** All that an SDC command or a library can change in a scene, by the keys that its parts would have without scenes. */
function rulesOf({ name, constraints, wiring, library }: WholeScene): { name: string; rules: Record<string, unknown> } {
  const cells = Object.fromEntries(library.cells.map((cell) => [cell.name, cell]));
  const rules = Object.fromEntries([
    ...Array.from(constraintItems(constraints), ([key, item]) => [partKey({ kind: 'CONSTRAINT', name: key }), item]),
    [partKey({ kind: 'TECHNOLOGY', name: 'wires' }), wiring.wires],
    [partKey({ kind: 'TECHNOLOGY', name: 'library' }), cells],
  ]) as Record<string, unknown>;
  return { name, rules };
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
