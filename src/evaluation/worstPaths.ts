import type { Design } from '../design/design.js';
import { EARLY, LATE } from '../design/minMax.js';
import type { SceneCheck } from '../design/scene.js';
import { criticalPaths, type CriticalPath } from '../timing/criticalPaths.js';
import { timerOfScene, type Measurement } from './measure.js';

export type ScenePath = CriticalPath & { scene: string };

/** The worst path to each of the `count` worst endpoints, in that endpoint's worst scene. No other scene is timed again. */
export function worstPaths(design: Design, measured: Measurement, count: number, check: SceneCheck): ScenePath[] {
  const scenes = new Set(measured.findings[check].slice(0, count).map(({ scene }) => scene));
  const paths = [...scenes].flatMap((scene) =>
    criticalPaths(timerOfScene(design, measured, scene), count, check === 'hold' ? EARLY : LATE).map((path) => ({
      ...path,
      scene,
    })),
  );
  const seen = new Set<string>();
  return paths
    .sort((a, b) => a.slack - b.slack)
    .filter(({ endpoint }) => seen.size !== seen.add(endpoint).size)
    .slice(0, count);
}
