import { NONE } from '../../../design/netlist.js';
import { maxOf } from '../../../util/totals.js';
import type { Buffering } from '../../net/buffering.js';
import { buffersOf } from '../../net/netProblem.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { leafCandidate } from '../../tree/slackCandidates.js';
import { expandPath, FRONTS_PER_VERTEX } from '../expandPath.js';
import { LabelStore } from '../labelStore.js';
import { LookAhead } from '../lookAhead.js';
import { steinerOnGraph } from '../routedSteiner.js';
import { layersOf, type RouteJob } from '../routeMethod.js';
import { elmoreStages } from '../stageModel.js';

// All chosen by trial, for speed.
/** Each branch keeps what is within this share of its best path length, but no more labels than this. */
const WINDOW = 0.04;
const MOST_KEPT = 16;
/** Labels within these shares of each other count as one. */
const SAME_ON_PATH = { load: 0.03, delay: 1e-3 };
const SAME_AT_FORK = 0.01;
/** As a multiple of a branch's shortest route. */
const LONGEST_DETOUR = 3;

/**
 * HRTB-LA: routes each edge of a Steiner tree from the sinks up, together with its repeaters. Labels are expanded in the
 * order of SAMCRA's path length: the larger of the predicted delay and power, each over its limit.
 */
export function lookaheadTree(
  job: RouteJob,
  powers: number[],
  powerLimit: number | null,
  looksAhead: boolean,
): Buffering[] {
  const { problem, check } = job;
  const { graph, tree, vertexOf, distance } = steinerOnGraph(job);
  const model = elmoreStages(problem);
  const span = maxOf(vertexOf, (vertex) => distance[vertex]);
  const lookAhead = new LookAhead(problem, layersOf(graph), model, graph.pitch, span);
  const labels = new LabelStore(graph, problem);
  const leaves = problem.sinks.map((_, sink) => leafCandidate(problem, sink));
  const reference = Math.min(...leaves.map(({ required }) => required));
  // Delays count from the earliest deadline; where even a free line misses it, the limit is what that line takes.
  const delayLimit = Math.max(reference < NO_DEADLINE ? reference : 0, lookAhead.bound(span, leaves[0].load), 1e-3);

  const lengthBelow = [...tree.length];
  for (let node = tree.size - 1; node > 0; node--) lengthBelow[tree.parent[node]] += lengthBelow[node];
  let keys = FRONTS_PER_VERTEX * graph.size * tree.size;
  const hanging = tree.sink.map((sink, node) =>
    sink === NONE ? null : [labels.atSink(vertexOf[node], leaves[sink].load, reference - leaves[sink].required, sink)],
  );

  for (let node = tree.size - 1; node > 0; node--) {
    const parent = tree.parent[node];
    const [vertex, goal] = [vertexOf[node], vertexOf[parent]];
    const toGoal = graph.distancesFrom(goal).distance;
    const fromStart = graph.distancesFrom(vertex).distance;
    const longest = Math.min(graph.overSitesFrom(vertex, goal).distance[goal], LONGEST_DETOUR * toGoal[vertex]) + 1e-6;
    const share =
      powerLimit === null ? Infinity : Math.max(1e-12, (powerLimit * lengthBelow[node]) / (lengthBelow[0] || 1));
    // A branch with slack to spare is judged as if it had none, so that its labels still differ.
    const spare = Math.min(...hanging[node]!.map((label) => labels.delay[label]), 0);
    const arrived: number[] = [];
    let ceiling = Infinity;
    expandPath(
      {
        graph,
        labels,
        problem,
        model,
        powers: powerLimit === null ? null : powers,
        goal,
        firstKey: FRONTS_PER_VERTEX * graph.size * node,
        near: { share: SAME_ON_PATH.load, delay: SAME_ON_PATH.delay * delayLimit },
        check,
        priority(at, load, delay, power) {
          if (toGoal[at] + fromStart[at] > longest) return Infinity;
          const predicted = delay - spare + lookAhead.bound((looksAhead ? toGoal[at] : 0) + distance[goal], load);
          return Math.max(predicted / delayLimit, power / share);
        },
        onGoal(label, priority) {
          if (arrived.push(label) === 1) ceiling = priority * (1 + WINDOW);
          return arrived.length < MOST_KEPT ? ceiling : -Infinity;
        },
      },
      hanging[node]!,
    );
    const key = keys++;
    const keep = (label: number): void => {
      if (!labels.covers(key, labels.load[label], labels.delay[label], labels.cost[label], 0, SAME_AT_FORK))
        labels.enter(key, label);
    };
    for (const a of arrived) for (const b of hanging[parent] ?? [NONE]) keep(b === NONE ? a : labels.byMerge(a, b));
    const merged = [...labels.front(key)];
    const isLastBranch = tree.parent.indexOf(parent) === node;
    for (const index of isLastBranch && graph.isSite[goal] ? buffersOf(problem.repeaters) : []) {
      for (const label of merged.filter((each) => labels.load[each] <= problem.repeaters[index].maxLoad))
        keep(labels.byRepeater(label, index, powerLimit === null ? 0 : powers[index]));
    }
    hanging[parent] = [...labels.front(key)];
  }
  return hanging[0]!.map((label) => labels.bufferingOf(label));
}
