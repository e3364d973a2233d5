import { modesOf } from '../design/scenes.js';
import { isConstrained } from '../evaluation/failedChecks.js';
import type { Metrics } from '../evaluation/metrics.js';
import type { ParameterValue } from './parameters.js';
import type { Workspace } from './workspace.js';

/** The parameters that give a method a constraint of its own. */
const LIMIT_PARAMETERS = ['maxSlew', 'maxCapacitance', 'maxDelay'];

/**
 * Where no path is timed, every cell looks needless. So the run is confined to the nets that break a limit, if the
 * user set any. False if that leaves nothing to do.
 */
export function narrowToGoal(work: Workspace, input: Metrics, values: Record<string, ParameterValue>): boolean {
  if (isConstrained(input) || LIMIT_PARAMETERS.some((name) => values[name] != null)) return true;
  work.focus = new Set(modesOf(work.design).some(({ limits }) => limits.length > 0) ? work.scenes.brokenNets() : []);
  return work.focus.size > 0;
}
