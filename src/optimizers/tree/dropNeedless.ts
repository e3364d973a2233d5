import { NONE } from '../../design/netlist.js';
import type { Buffering } from '../net/buffering.js';
import type { NetProblem } from '../net/netProblem.js';
import { timeBuffering } from '../net/timeBuffering.js';

/** Nodes timed, over all tries. */
const MOST_WORK = 3e7;

/** Takes out or shrinks each repeater that the slack does not depend on. A search for slack alone is blind to cost. */
export function dropNeedless(problem: NetProblem, buffering: Buffering, check = (): void => {}): Buffering {
  const { repeaters } = problem;
  const { repeater, tree } = buffering;
  const { slack, withinLimits } = timeBuffering(problem, buffering);
  const smallestFirst = [...repeaters.keys()].sort((a, b) => repeaters[a].area - repeaters[b].area);
  let work = 0;
  const tryInstead = (node: number, choice: number): boolean => {
    if ((work += tree.size) > MOST_WORK) return false;
    check();
    const old = repeater[node];
    repeater[node] = choice;
    const timing = timeBuffering(problem, buffering);
    if (timing.slack >= slack - 1e-9 && (timing.withinLimits || !withinLimits)) return true;
    repeater[node] = old;
    return false;
  };

  for (let node = tree.size - 1; node > 0; node--) {
    if (repeater[node] !== NONE && !repeaters[repeater[node]].inverting) tryInstead(node, NONE);
  }
  for (let node = tree.size - 1; node > 0; node--) {
    if (repeater[node] === NONE) continue;
    const { area, inverting } = repeaters[repeater[node]];
    smallestFirst.some(
      (other) => repeaters[other].area < area && repeaters[other].inverting === inverting && tryInstead(node, other),
    );
  }
  return buffering;
}
