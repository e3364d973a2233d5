import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import type { SiteTree } from '../../net/siteTree.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import {
  alongWire,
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
  const weakestFirst = [...repeaters.keys()].sort((a, b) => repeaters[b].resistance - repeaters[a].resistance);
  const rules: TreeRules<SlackCandidate> = {
    leaf: (sink) => [leafCandidate(problem, sink)],
    wire: (list, segment) => {
      alongWire(list, segment);
      return layers ? list : pruneByLoad(list, leastResistance);
    },
    merge: mergeBranches,
    prune: (list, node) => {
      list.sort((a, b) => a.load - b.load);
      const kept = pruneByLoad(list, leastResistance);
      onList?.(node, kept);
      return kept;
    },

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
        const trace = withRepeater(node, index, best.trace);
        added.push({ load: inputCapacitance, required: worth(best) - intrinsic, trace });
      }
      return added;
    },
  };

  const list = climbTree(problem, tree, rules, check, layers);
  const answers = drivers.flatMap(({ intrinsic, resistance, maxLoad }, driver) => {
    const best = bestWithin(list, resistance, maxLoad);
    return best ? { driver, trace: best.trace, slack: best.required - intrinsic - resistance * best.load } : [];
  });
  if (answers.length === 0) return vanGinneken(withoutLimits(problem), tree, layers, check);
  const { trace, driver } = leastBy(answers, ({ slack }) => -slack);
  return traceBack(tree, trace, driver);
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
