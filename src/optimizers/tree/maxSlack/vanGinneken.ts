import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import type { SiteTree } from '../../net/siteTree.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import {
  alongWire,
  byLoad,
  leafCandidate,
  leastResistanceOf,
  mergeBranches,
  pruneByLoad,
  withoutLimits,
  type SlackCandidate,
} from '../slackCandidates.js';
import { traceBack, withRepeater } from '../trace.js';

/** The buffering of a tree with the most slack: within the gates' load limits, if any is. `onList` sees each list. */
export function vanGinneken(
  problem: NetProblem,
  tree: SiteTree,
  layers: number[] | null = null,
  check = (): void => {},
  onList?: (node: number, list: SlackCandidate[]) => void,
): Buffering {
  const { repeaters, drivers } = problem;
  const leastResistance = leastResistanceOf(problem);
  let current = 0;
  const prune = (list: SlackCandidate[]): SlackCandidate[] => pruneByLoad(list, leastResistance);
  const shown = (list: SlackCandidate[]): SlackCandidate[] => (onList?.(current, list), list);
  const weakestFirst = [...repeaters.keys()].sort((a, b) => repeaters[b].resistance - repeaters[a].resistance);
  const rules: TreeRules<SlackCandidate> = {
    enter: (node) => (current = node),
    leaf: (sink) => [leafCandidate(problem, sink)],
    wire: (list, node) => {
      const lists = alongWire(list, problem, tree, node, layers);
      return prune(lists.length === 1 ? lists[0] : lists.flat().sort(byLoad));
    },
    merge: (left, right) => shown(prune(mergeBranches(left, right))),
    unite: (list, added) => shown(added.length === 0 ? list : prune(list.concat(added).sort(byLoad))),

    // Li and Shi: a gate's best load lies on the convex hull, and further along it for a stronger gate.
    repeat: (list, node, [sample]) => {
      const hull = upperHull(list);
      const added: SlackCandidate[] = [];
      let at = 0;
      for (const index of weakestFirst) {
        const { inverting, intrinsic, resistance, inputCapacitance, maxLoad } = repeaters[index];
        if (inverting !== repeaters[sample].inverting) continue;
        const worth = (candidate: SlackCandidate): number => candidate.required - resistance * candidate.load;
        while (at + 1 < hull.length && worth(hull[at + 1]) > worth(hull[at])) at++;
        const best = hull[at].load <= maxLoad ? hull[at] : bestWithin(list, resistance, maxLoad);
        if (!best) continue;
        added.push({
          load: inputCapacitance,
          required: worth(best) - intrinsic,
          trace: withRepeater(node, index, best.trace),
        });
      }
      return added;
    },
  };

  const list = climbTree(tree, repeaters, rules, check);
  const [best] = drivers
    .flatMap(({ intrinsic, resistance, maxLoad }, driver) => {
      const candidate = bestWithin(list, resistance, maxLoad);
      return candidate
        ? [{ driver, candidate, slack: candidate.required - intrinsic - resistance * candidate.load }]
        : [];
    })
    .sort((a, b) => b.slack - a.slack);
  return best
    ? traceBack(tree, best.candidate.trace, best.driver)
    : vanGinneken(withoutLimits(problem), tree, layers, check);
}

function upperHull(list: SlackCandidate[]): SlackCandidate[] {
  const hull: SlackCandidate[] = [];
  for (const next of list) {
    while (hull.length > 1) {
      const [a, b] = [hull[hull.length - 2], hull[hull.length - 1]];
      if ((b.required - a.required) * (next.load - b.load) > (next.required - b.required) * (b.load - a.load)) break;
      hull.pop();
    }
    hull.push(next);
  }
  return hull;
}

function bestWithin(list: SlackCandidate[], resistance: number, maxLoad: number): SlackCandidate | null {
  let best: SlackCandidate | null = null;
  for (const candidate of list) {
    if (candidate.load > maxLoad) break;
    if (!best || candidate.required - resistance * candidate.load > best.required - resistance * best.load)
      best = candidate;
  }
  return best;
}
