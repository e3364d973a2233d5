import { NONE } from '../../../design/netlist.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { costOf, type Costs } from '../costs.js';

// Both chosen by trial.
/** Nodes timed, over all tries. */
const MOST_WORK = 4e6;
/** How many sizes up or down a repeater is tried. */
const SIZE_REACH = 2;

type Move = [choices: number[], node: number, choice: number][];
type Quality = { cost: number; late: number; slack: number };

/**
 * Multipliers only reach the vertices of the trade-off's convex hull. This walks from such a vertex to the target:
 * it buys the missing slack where that is cheapest, and then sells what is left over. Null if the target is not met.
 */
export function spendSlack(
  problem: NetProblem,
  start: Buffering,
  costs: Costs,
  { targetSlack, layers, check }: { targetSlack: number; layers: number[] | null; check: () => void },
): Buffering | null {
  const buffering = { ...start, repeater: start.repeater.slice(), layer: start.layer.slice() };
  const { withinLimits: keepsLimits } = timeBuffering(problem, start);
  let work = 0;
  const quality = (): Quality => {
    work += start.tree.size;
    const { arrivals, withinLimits, slack } = timeBuffering(problem, buffering);
    const late = problem.sinks.reduce(
      (sum, { required }, sink) => sum + Math.max(0, arrivals[sink] + targetSlack - required - 1e-9),
      0,
    );
    return { cost: costOf(costs, buffering), late: withinLimits || !keepsLimits ? late : Infinity, slack };
  };
  const play = (move: Move): Move =>
    move.map(([choices, node, choice]) => {
      const old = choices[node];
      choices[node] = choice;
      return [choices, node, old];
    });

  for (let now = quality(); work < MOST_WORK;) {
    check();
    let best: { move: Move; merit: number } | null = null;
    for (const move of movesFrom(problem, buffering, layers, now.late > 0)) {
      if (work >= MOST_WORK) break;
      const undo = play(move);
      const next = quality();
      play(undo);
      const merit = meritOf(now, next);
      if (merit > (best?.merit ?? 1e-6)) best = { move, merit };
    }
    if (!best) break;
    play(best.move);
    now = quality();
  }
  return quality().late > 0 ? null : buffering;
}

/** While sinks are late, the time won for each cost; then the cost saved for each ps, and last any slack for free. */
function meritOf(now: Quality, next: Quality): number {
  const saved = now.cost - next.cost;
  if (now.late > 0) return (now.late - next.late) / Math.max(1e-9, -saved);
  if (next.late > 0 || saved < -1e-9) return 0;
  return saved > 1e-9 ? 1 + saved / Math.max(1e-6, now.slack - next.slack) : Math.min(1, next.slack - now.slack);
}

/** Removing, resizing or shifting one buffer, adding one where slack is missing, and changing one segment's layer. */
function* movesFrom(
  { repeaters }: NetProblem,
  { tree, repeater, layer }: Buffering,
  layers: number[] | null,
  mayAdd: boolean,
): Generator<Move> {
  const weakest = repeaters.findLastIndex(({ inverting }) => !inverting);
  for (let node = 1; node < tree.size; node++) {
    const [present, parent] = [repeater[node], tree.parent[node]];
    for (const other of tree.length[node] > 0 ? (layers ?? []) : [])
      if (other !== layer[node]) yield [[layer, node, other]];
    // Shifting an inverter across a fork would turn the other branches over.
    const mover = present === NONE ? repeater[parent] : repeater[parent] === NONE ? present : NONE;
    if (mover !== NONE && !repeaters[mover].inverting && tree.isSite[node] && tree.isSite[parent])
      yield [
        [repeater, node, repeater[parent]],
        [repeater, parent, present],
      ];
    if (present === NONE) {
      if (mayAdd && tree.isSite[node] && weakest >= 0) yield [[repeater, node, weakest]];
      continue;
    }
    if (!repeaters[present].inverting) yield [[repeater, node, NONE]];
    const sizes = [...repeaters.keys()].filter((size) => repeaters[size].inverting === repeaters[present].inverting);
    const at = sizes.indexOf(present);
    for (const size of sizes.slice(Math.max(0, at - SIZE_REACH), at + SIZE_REACH + 1))
      if (size !== present) yield [[repeater, node, size]];
  }
}
