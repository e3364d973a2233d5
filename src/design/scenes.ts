import { hasPropagatedClock, type Constraints } from './constraints.js';
import type { Design } from './design.js';
import type { NetId } from './netlist.js';
import { DEFAULT_SCENE, SCENE_CHECKS, type Scene, type Wiring } from './scene.js';
import type { Parasitics } from './wires.js';

const ONLY_SCENE: Scene[] = [{ name: DEFAULT_SCENE, checks: [...SCENE_CHECKS] }];

export function scenesOf(design: Design): Scene[] {
  return design.scenes ?? ONLY_SCENE;
}

/** The design as a scene sees it, with no other scenes. It is no copy, but follows the design's edits: never edit it. */
export function inScene(design: Design, { library, constraints, wiring }: Scene): Design {
  if (!design.scenes) return design;
  const { scenes: _, ...own } = design;
  return {
    ...own,
    ...wiring,
    netlist: library ? design.netlist.withLibrary(library) : design.netlist,
    constraints: constraints ?? design.constraints,
  };
}

/** The same design and scenes, with this one first. */
export function ledBy(design: Design, name: string): Design {
  const [first, ...others] = scenesOf(design);
  const lead = others.find((scene) => scene.name === name);
  if (!lead) return design;
  const { netlist, constraints, wires, parasitics } = design;
  const own = { library: netlist.library, constraints, wiring: { wires, parasitics } };
  const partOf = <Part extends keyof typeof own>(scene: Scene, part: Part): Partial<Scene> =>
    scene[part] === lead[part] ? {} : { [part]: scene[part] ?? own[part] };
  const scenes = [lead, first, ...others.filter((scene) => scene !== lead)].map((scene) => ({
    name: scene.name,
    checks: scene.checks,
    ...partOf(scene, 'library'),
    ...partOf(scene, 'constraints'),
    ...partOf(scene, 'wiring'),
  }));
  return { ...inScene(design, lead), scenes };
}

/** Each distinct set of constraints, the design's own first. */
export function modesOf(design: Design): Constraints[] {
  return [design.constraints, ...new Set(scenesOf(design).flatMap(({ constraints }) => constraints ?? []))];
}

/** In any mode. */
export function propagatesClocks(design: Design): boolean {
  return modesOf(design).some(hasPropagatedClock);
}

/** Each distinct wiring, the design's own first. Copies of a design have them in the same order. */
export function wiringsOf(design: Design): Wiring[] {
  return design.scenes ? [design, ...new Set(design.scenes.flatMap(({ wiring }) => wiring ?? []))] : [design];
}

/** A net's, in each of the design's `wiringsOf`. */
export function parasiticsOf(design: Design, net: NetId): (Parasitics | undefined)[] {
  return wiringsOf(design).map(({ parasitics }) => parasitics.get(net));
}
