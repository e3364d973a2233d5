import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import type { Scene, Wiring } from '../../design/scene.js';
import { scenesOf } from '../../design/scenes.js';
import { excerpt } from '../../util/excerpt.js';
import { memoized, withEqualsShared } from '../../util/sharing.js';
import { someNames } from '../../util/someNames.js';

/** A scene with all its parts, also those that are the design's own. */
export type WholeScene = Required<Scene>;

export function wholeScenesOf(design: Design): WholeScene[] {
  const { netlist, wires, parasitics } = design;
  const own = { wires, parasitics };
  return scenesOf(design).map(({ name, checks, library, constraints, wiring }) => ({
    name,
    checks,
    library: library ?? netlist.library,
    constraints: constraints ?? design.constraints,
    wiring: wiring ?? own,
  }));
}

/** The scene that a user named, or else all. */
export function chosenScenes(design: Design, name: string | null | undefined): WholeScene[] {
  const all = wholeScenesOf(design);
  const chosen = all.filter((scene) => name == null || scene.name === name);
  if (chosen.length > 0) return chosen;
  const names = someNames(all.map((scene) => scene.name));
  throw new InputError('NOT_FOUND', `The design has no scene ${excerpt(name!)}, only ${names}`);
}

/** By their names, in any order. */
export function haveSameScenes(a: Design, b: Design): boolean {
  const namesOf = (design: Design): Set<string> => new Set(scenesOf(design).map(({ name }) => name));
  return isDeepStrictEqual(namesOf(a), namesOf(b));
}

/** Gives each scene what `change` makes of it. Scenes then share the parts that are equal, and no others. */
export function changeScenes(design: Design, change: (scene: WholeScene, at: number) => Partial<WholeScene>): void {
  const scenes = wholeScenesOf(design).map((scene, at) => ({ ...scene, ...change(scene, at) }));
  const libraries = withEqualsShared(scenes.map(({ library }) => library));
  const modes = withEqualsShared(scenes.map(({ constraints }) => constraints));
  // An `Editor` changes each wiring's parasitics by themselves.
  const wirings = withEqualsShared(scenes.map(({ wiring }) => wiring)).map(
    memoized(({ wires, parasitics }: Wiring) => ({ wires, parasitics: new Map(parasitics) })),
  );
  Object.assign(design.netlist, { library: libraries[0] });
  Object.assign(design, { constraints: modes[0] }, wirings[0]);
  if (!design.scenes) return;
  design.scenes = scenes.map(({ name, checks }, at) => ({
    name,
    checks,
    ...(libraries[at] !== libraries[0] && { library: libraries[at] }),
    ...(modes[at] !== modes[0] && { constraints: modes[at] }),
    ...(wirings[at] !== wirings[0] && { wiring: wirings[at] }),
  }));
}
