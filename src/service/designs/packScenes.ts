import { upgradeConstraints, type Constraints } from '../../design/constraints.js';
import type { Library } from '../../design/library.js';
import type { Scene, Wiring } from '../../design/scene.js';

const OWN_PARTS = ['constraints', 'wiring'] as const;

/** It names the packed parts that it has of its own, so that scenes that share one still do when they are loaded. */
type PackedScene = Pick<Scene, 'name' | 'checks'> & Partial<Record<(typeof OWN_PARTS)[number], string>>;

/** Plain data by the name of each part: the list of scenes, and what they refer to. Libraries are stored apart. */
export function packScenes(scenes: Scene[]): Record<string, unknown> {
  const keys = new Map<object, string>();
  const list = scenes.map((scene) => {
    const packed: PackedScene = { name: scene.name, checks: scene.checks };
    for (const kind of OWN_PARTS) {
      const part = scene[kind];
      if (part && !keys.has(part)) keys.set(part, `${kind} ${keys.size + 1}`);
      packed[kind] = part && keys.get(part);
    }
    return packed;
  });
  return { scenes: list, ...Object.fromEntries(Array.from(keys, ([part, key]) => [key, part])) };
}

export function isPartOfScenes(key: string): boolean {
  return key === 'scenes' || OWN_PARTS.some((kind) => key.startsWith(`${kind} `));
}

/** `libraries` has one for each scene. */
export function unpackScenes(parts: Record<string, unknown>, libraries: Library[]): Scene[] {
  const list = parts.scenes as PackedScene[];
  const keys = new Set(list.flatMap(({ constraints }) => constraints ?? []));
  const modes = new Map(Array.from(keys, (key) => [key, upgradeConstraints(parts[key] as Constraints)]));
  return list.map(({ name, checks, constraints, wiring }, at) => ({
    name,
    checks,
    ...(libraries[at] !== libraries[0] && { library: libraries[at] }),
    ...(constraints && { constraints: modes.get(constraints) }),
    ...(wiring && { wiring: parts[wiring] as Wiring }),
  }));
}
