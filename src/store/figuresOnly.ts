import type { Metrics } from '../evaluation/metrics.js';

/** Scenes are rows of their own, with their names in a column. */
export function figuresOnly(metrics: Metrics & { name?: string; scenes?: unknown }): Metrics {
  const { name: _name, scenes: _scenes, ...figures } = metrics;
  return figures;
}
