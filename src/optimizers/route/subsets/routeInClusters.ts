import type { Warning } from '../../../design/diagnostics.js';
import { boxAround, manhattan, type Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { copyNode, startBuffering, type Buffering } from '../../net/buffering.js';
import type { Drive } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import { leafCandidate } from '../../tree/slackCandidates.js';
import type { RouteJob } from '../routeMethod.js';
import type { Subtree, SubtreeEnd } from './growSubtrees.js';

/** Routes some ends from a point, under a gate. */
export type RouteEnds = (source: Point, ends: SubtreeEnd[], driver: Drive) => Subtree;

/** A sink, or for NONE a cluster with the tree over its members. */
interface End extends SubtreeEnd {
  sink: number;
  cluster?: { buffering: Buffering; members: End[] };
}

// Both chosen by trial.
/** Clusters of a net that has to be clustered are this small, since there may be thousands. */
const CLUSTER_SINKS = 3;
/** Of the strongest repeater's limit, which leaves room for other clusters and their wires. */
const CLUSTER_LOAD_SHARE = 0.25;

/** Routes up to `mostSinks` at once. More are clustered level by level, each cluster from its member nearest the driver. */
export function routeInClusters({ problem }: RouteJob, mostSinks: number, route: RouteEnds): Buffering {
  let ends = problem.sinks.map(({ x, y, pin }, sink): End => {
    const { load, required } = leafCandidate(problem, sink);
    return { x, y, pin, load, delay: -required, sink };
  });
  // A cluster is most likely driven by a middling repeater.
  const likely = {
    ...(problem.repeaters[problem.repeaters.length >> 1] ?? problem.drivers[0]),
    maxLoad:
      problem.repeaters.reduce((most, { maxLoad }) => Math.max(most, CLUSTER_LOAD_SHARE * maxLoad), 0) || Infinity,
  };
  while (ends.length > mostSinks) {
    ends = bisected(ends, Math.max(2, Math.min(CLUSTER_SINKS, mostSinks))).map((members) => {
      const tap = leastBy(members, (member) => manhattan(member, problem));
      if (members.length === 1) return tap;
      const { buffering, load, delay } = route(tap, members, likely);
      return { ...tap, load, delay, sink: NONE, cluster: { buffering, members } };
    });
  }

  const whole = startBuffering(problem, problem.defaultLayer);
  const waiting = [{ root: 0, buffering: route(problem, ends, problem.drivers[0]).buffering, members: ends }];
  for (const { root, buffering, members } of waiting) {
    const nodeOf = [root];
    for (let node = 1; node < buffering.tree.size; node++) {
      nodeOf[node] = copyNode(whole, nodeOf[buffering.tree.parent[node]], buffering, node);
      const { sink = NONE, cluster } = members[buffering.tree.sink[node]] ?? {};
      whole.tree.sink[nodeOf[node]] = sink;
      if (cluster) waiting.push({ root: nodeOf[node], ...cluster });
    }
  }
  return whole;
}

function bisected(ends: End[], size: number): End[][] {
  const clusters: End[][] = [];
  for (const waiting = [ends]; waiting.length > 0;) {
    const group = waiting.pop()!;
    if (group.length <= size) {
      clusters.push(group);
      continue;
    }
    const { x0, y0, x1, y1 } = boxAround(group);
    const axis = x1 - x0 >= y1 - y0 ? 'x' : 'y';
    const half = size * Math.ceil(group.length / size / 2);
    group.sort((a, b) => a[axis] - b[axis]);
    waiting.push(group.slice(0, half), group.slice(half));
  }
  return clusters;
}

export function clusterCaveat({ sinks }: NetProblem, mostSinks: number): Warning | undefined {
  if (sinks.length <= mostSinks) return undefined;
  return { code: 'SINKS_CLUSTERED', message: `These nets have over ${mostSinks} sinks, and are routed in clusters` };
}
