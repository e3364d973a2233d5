import { NONE } from '../../design/netlist.js';
import type { Buffering } from '../net/buffering.js';
import type { NetProblem } from '../net/netProblem.js';

/** Takes out or shrinks each repeater, from the sinks up, as long as `isGood` holds. It gives up after `mostTries`. */
export function dropNeedless(
  { repeaters }: NetProblem,
  start: Buffering,
  isGood: (buffering: Buffering) => boolean,
  mostTries: number,
): Buffering {
  const buffering = { ...start, repeater: start.repeater.slice() };
  const { repeater, tree } = buffering;
  const smallestFirst = [...repeaters.keys()].sort((a, b) => repeaters[a].area - repeaters[b].area);
  let tries = 0;
  const tryInstead = (node: number, choice: number): boolean => {
    if (++tries > mostTries) return false;
    const old = repeater[node];
    repeater[node] = choice;
    if (isGood(buffering)) return true;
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
