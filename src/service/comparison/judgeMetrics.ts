import { InputError } from '../../design/diagnostics.js';
import { METRIC_NAMES, METRICS, type AllMetrics, type MetricName, type Metrics } from '../../evaluation/metrics.js';

export type Verdict = 'BETTER' | 'WORSE' | 'SAME';

/** Below this share, a difference is rounding. */
const SAME_SHARE = 1e-9;

type Change = { delta: number; verdict: Verdict } | null;

export function changeOf(name: MetricName, from: Metrics, to: Metrics): Change {
  return changeBetween(from[name], to[name], METRICS[name].better);
}

/** Null where either has no such figure. */
export function changeBetween(a: number | null, b: number | null, better: 'higher' | 'lower'): Change {
  if (a === null || b === null) return null;
  const isSame = Math.abs(b - a) <= SAME_SHARE * Math.max(1, Math.abs(a));
  return {
    delta: b - a,
    verdict: isSame ? 'SAME' : b > a === (better === 'higher') ? 'BETTER' : 'WORSE',
  };
}

/** Those that no other beats in one of the metrics without losing in another. */
export function paretoFront<T extends Metrics>(all: T[], names: MetricName[]): T[] {
  const beats = (a: T, b: T): boolean => {
    const verdicts = names.map((name) => changeOf(name, b, a)?.verdict);
    return verdicts.includes('BETTER') && !verdicts.includes('WORSE');
  };
  return all.filter((each) => !all.some((other) => beats(other, each)));
}

/** How much worse than the baseline a metric may be: in its own unit, plus a percentage of the baseline's figure. */
export interface RegressionRule {
  metric: MetricName;
  tolerance: number;
  percent: number;
}

const CHECKED_BY_DEFAULT = [
  'worstSlack',
  'totalNegativeSlack',
  'worstHoldSlack',
  'slewViolations',
  'capacitanceViolations',
  'fanoutViolations',
] as const;

/** Nothing may be worse, but hold slack may fall to zero: every faster path costs some, and only a failure matters. */
export function defaultRules(baseline: Metrics): RegressionRule[] {
  return CHECKED_BY_DEFAULT.map((metric) => ({
    metric,
    tolerance: metric === 'worstHoldSlack' ? Math.max(0, baseline[metric] ?? 0) : 0,
    percent: 0,
  }));
}

export interface RuleResult {
  metric: MetricName;
  baseline: number | null;
  value: number | null;
  allowed: number;
  passed: boolean;
}

/** A figure that the baseline has and the solution lacks fails: its constraints may have gone missing. */
export function checkRules(baseline: Metrics, metrics: Metrics, rules: RegressionRule[]): RuleResult[] {
  return rules.map(({ metric, tolerance, percent }) => {
    const change = changeOf(metric, baseline, metrics);
    const allowed = tolerance + (Math.abs(baseline[metric] ?? 0) * percent) / 100;
    const passed = change ? change.verdict !== 'WORSE' || Math.abs(change.delta) <= allowed : baseline[metric] === null;
    return { metric, baseline: baseline[metric], value: metrics[metric], allowed, passed };
  });
}

/** The others count cells, which are the same in every scene. */
export const METRICS_OF_SCENES = METRIC_NAMES.filter((name) => !/^buffer|Area$/.test(name));

/** In the order in which they first appear. */
export function sceneNamesOf(all: AllMetrics[]): string[] {
  return [...new Set(all.flatMap(({ scenes }) => scenes.map(({ name }) => name)))];
}

export interface SceneResult {
  name: string;
  passed: boolean;
  results: RuleResult[];
}

/** The worst scene would hide a loss in any other, so the rules hold in each one that both have. */
export function checkScenes(
  baseline: AllMetrics,
  { scenes }: AllMetrics,
  rules: RegressionRule[] | null,
): SceneResult[] {
  return scenes.flatMap((scene) => {
    const twin = baseline.scenes.find(({ name }) => name === scene.name);
    if (!twin) return [];
    const own = (rules ?? defaultRules(twin)).filter(({ metric }) => METRICS_OF_SCENES.includes(metric));
    const results = checkRules(twin, scene, own);
    return { name: scene.name, passed: results.every(({ passed }) => passed), results };
  });
}

/** The range that a metric must lie in, in its own unit. */
export interface Limit {
  metric: MetricName;
  min?: number | null;
  max?: number | null;
}

export type LimitResult = Required<Limit> & { value: number | null; passed: boolean };

/** A missing figure fails, so that a design that has lost its constraints passes no limit on slack. */
export function checkLimits(metrics: Metrics, limits: Limit[]): LimitResult[] {
  const isAtMost = (a: number | null, b: number | null): boolean =>
    a === null || b === null || a - b <= SAME_SHARE * Math.abs(b);
  return limits.map(({ metric, min = null, max = null }) => {
    if (min === null && max === null) throw new InputError('BAD_VALUE', `The limit on ${metric} needs a min or a max`);
    const value = metrics[metric];
    return { metric, min, max, value, passed: value !== null && isAtMost(min, value) && isAtMost(value, max) };
  });
}
