import { manhattan, type Point } from '../../../design/geometry.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/siteTree.js';
import { leafCandidate } from '../../tree/slackCandidates.js';
import { Workspace } from '../../workspace.js';
import { branchAt, bufferingOfBranches, type Branch } from '../branch.js';
import type { RouteJob } from '../routeMethod.js';
import type { SubtreeEnd, SubtreeSearch } from './growSubtrees.js';

/** Routes some ends from a point, under a gate. */
export type RouteEnds = (
  source: Point,
  ends: SubtreeEnd[],
  driver: SubtreeSearch['driver'],
) => { branch: Branch; load: number; delay: number };

/** Clusters of a net that has to be clustered are this small, since there may be thousands. */
const CLUSTER_SINKS = 3;

/** Routes up to `mostSinks` at once. More are clustered level by level, each cluster from its member nearest the driver. */
export function routeInClusters({ problem }: RouteJob, mostSinks: number, route: RouteEnds): Buffering {
  let ends = problem.sinks.map(({ x, y, pin }, sink): SubtreeEnd => {
    const { load, required } = leafCandidate(problem, sink);
    return { x, y, pin, load, delay: -required, branch: branchAt({ x, y }, { sink }) };
  });
  // A cluster is most likely driven by a middling repeater.
  const likely = {
    ...(problem.repeaters[problem.repeaters.length >> 1] ?? problem.drivers[0]),
    maxLoad: problem.repeaters.reduce((most, { maxLoad }) => Math.max(most, maxLoad / 4), 0) || Infinity,
  };
  while (ends.length > mostSinks) {
    ends = bisected(ends, Math.max(2, Math.min(CLUSTER_SINKS, mostSinks))).map((members) => {
      const tap = leastBy(members, (member) => manhattan(member, problem));
      return members.length === 1 ? tap : { ...tap, ...route(tap, members, likely) };
    });
  }
  return bufferingOfBranches(route(problem, ends, problem.drivers[0]).branch, problem.defaultLayer);
}

function bisected(ends: SubtreeEnd[], size: number): SubtreeEnd[][] {
  const clusters: SubtreeEnd[][] = [];
  for (const waiting = [ends]; waiting.length > 0;) {
    const group = waiting.pop()!;
    if (group.length <= size) {
      clusters.push(group);
      continue;
    }
    const axis = leastBy(
      ['x', 'y'] as const,
      (each) =>
        group.reduce((low, end) => Math.min(low, end[each]), Infinity) -
        group.reduce((high, end) => Math.max(high, end[each]), -Infinity),
    );
    const half = size * Math.ceil(group.length / size / 2);
    group.sort((a, b) => a[axis] - b[axis]);
    waiting.push(group.slice(0, half), group.slice(half));
  }
  return clusters;
}

export function warnOfClusters({ warn }: Workspace, names: Set<string>, mostSinks: number): void {
  if (names.size > 0)
    warn({
      code: 'SINKS_CLUSTERED',
      message: `${names.size} nets have over ${mostSinks} sinks, such as ${[...names][0]}, and are routed cluster by cluster`,
    });
}
