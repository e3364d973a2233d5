import { NONE } from '../../../design/netlist.js';
import type { Buffering } from '../../net/siteTree.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { leafCandidate } from '../../tree/slackCandidates.js';
import { branchAt, bufferingOfBranches } from '../branch.js';
import { expandPath, FRONTS_PER_VERTEX } from '../expandPath.js';
import { LabelStore, Made } from '../labelStore.js';
import { LookAhead } from '../lookAhead.js';
import { steinerOnGraph, type Fork } from '../routedSteiner.js';
import { layersOf, type RouteJob } from '../routeMethod.js';
import { elmoreStages } from '../stageModel.js';

/** Each branch keeps what is within this share of its best path length, but no more labels than this. */
const WINDOW = 0.04;
const MOST_KEPT = 16;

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
  const { graph, forks, distance } = steinerOnGraph(job);
  const model = elmoreStages(problem);
  const span = forks.reduce((most, { vertex }) => Math.max(most, distance[vertex]), 0);
  const lookAhead = new LookAhead(problem, layersOf(graph), model, graph.pitch, span);
  const labels = new LabelStore(graph);
  const leaves = problem.sinks.map((_, sink) => leafCandidate(problem, sink));
  const reference = Math.min(...leaves.map(({ required }) => required));
  // Delays count from the earliest deadline; where even a free line misses it, the limit is what that line takes.
  const delayLimit = Math.max(reference < NO_DEADLINE ? reference : 0, lookAhead.bound(span, leaves[0].load), 1e-3);

  const lengthOf = ({ vertex, parent }: Fork): number =>
    parent === NONE
      ? 0
      : Math.abs(graph.x[vertex] - graph.x[forks[parent].vertex]) +
        Math.abs(graph.y[vertex] - graph.y[forks[parent].vertex]);
  const lengthBelow = forks.map(lengthOf);
  for (let node = forks.length - 1; node > 0; node--) lengthBelow[forks[node].parent] += lengthBelow[node];
  let keys = FRONTS_PER_VERTEX * graph.size * forks.length;
  const hanging = forks.map(({ vertex, sink }) =>
    sink === NONE
      ? null
      : [labels.append(vertex, leaves[sink].load, reference - leaves[sink].required, 0, Made.atSink, NONE, sink)],
  );

  for (let node = forks.length - 1; node > 0; node--) {
    const { vertex, parent } = forks[node];
    const goal = forks[parent].vertex;
    const toGoal = graph.distancesFrom(goal).distance;
    const fromStart = graph.distancesFrom(vertex).distance;
    const overSites = graph.distancesFrom(vertex, ({ to, length }) =>
      graph.isSite[to] || to === goal ? length : Infinity,
    ).distance[goal];
    const longest = Math.min(overSites, 3 * toGoal[vertex]) + 1e-6;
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
        near: { share: 0.03, delay: 1e-3 * delayLimit },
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
    for (const a of arrived) {
      for (const b of hanging[parent] ?? [NONE]) {
        const [load, delay, power] =
          b === NONE
            ? [labels.load[a], labels.delay[a], labels.cost[a]]
            : [
                labels.load[a] + labels.load[b],
                Math.max(labels.delay[a], labels.delay[b]),
                labels.cost[a] + labels.cost[b],
              ];
        if (!labels.covers(key, load, delay, power, 0, 0.01))
          labels.enter(key, b === NONE ? a : labels.append(goal, load, delay, power, Made.byMerge, a, b));
      }
    }
    hanging[parent] = [...labels.front(key)];
    if (!graph.isSite[goal] || forks.some((other, at) => at < node && other.parent === parent)) continue;
    for (const [index, gate] of problem.repeaters.entries()) {
      const fitting = gate.inverting ? [] : hanging[parent].filter((label) => labels.load[label] <= gate.maxLoad);
      for (const label of fitting) {
        const [delay, power] = [
          labels.delay[label] + gate.intrinsic + gate.resistance * labels.load[label],
          labels.cost[label] + (powerLimit === null ? 0 : powers[index]),
        ];
        if (!labels.covers(key, gate.inputCapacitance, delay, power, 0, 0.01))
          labels.enter(key, labels.append(goal, gate.inputCapacitance, delay, power, Made.byRepeater, label, index));
      }
    }
    hanging[parent] = [...labels.front(key)];
  }
  return hanging[0]!.map((label) =>
    bufferingOfBranches(
      labels.branchOf(label, (sink) => branchAt(problem.sinks[sink], { sink })),
      problem.defaultLayer,
    ),
  );
}
