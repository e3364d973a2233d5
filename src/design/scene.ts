import type { Constraints } from './constraints.js';
import type { Library } from './library.js';
import { EARLY } from './minMax.js';
import type { NetId } from './netlist.js';
import type { Parasitics, Wires } from './wires.js';

export const SCENE_CHECKS = ['setup', 'hold'] as const;

export type SceneCheck = (typeof SCENE_CHECKS)[number];

/** The name of the one scene that a design has unless it is given others. */
export const DEFAULT_SCENE = 'default';

/** What the wires are like in one corner. */
export interface Wiring {
  /** The same layers as the design's own, with other figures. */
  wires: Wires;
  parasitics: Map<NetId, Parasitics>;
}

/**
 * One corner in one mode. What it leaves out is the design's own, and the first scene leaves out everything. Scenes
 * that have a part in common hold the very same object.
 */
export interface Scene {
  name: string;
  /** Limits are checked in every scene. */
  checks: SceneCheck[];
  /** It has the same cells as the design's own, under the same ids and with the same pins. */
  library?: Library;
  constraints?: Constraints;
  wiring?: Wiring;
}

export function isChecked({ checks }: { checks: readonly SceneCheck[] }, minMax: number): boolean {
  return checks.includes(minMax === EARLY ? 'hold' : 'setup');
}

/** With parasitics that an `Editor` can change without touching the originals. */
export function cloneScenes(scenes: Scene[]): Scene[] {
  const copies = new Map<Wiring, Wiring>();
  return scenes.map((scene) => {
    const { wiring } = scene;
    if (!wiring) return scene;
    if (!copies.has(wiring)) copies.set(wiring, { ...wiring, parasitics: new Map(wiring.parasitics) });
    return { ...scene, wiring: copies.get(wiring) };
  });
}
