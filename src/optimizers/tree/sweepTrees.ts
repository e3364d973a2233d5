import type { NetAnswer } from '../net/improveNet.js';
import type { NetProblem } from '../net/netProblem.js';
import { segmentWires } from '../net/segmentWires.js';
import { SiteTree } from '../net/siteTree.js';
import { sweepNets } from '../net/sweepNets.js';
import type { Outcome } from '../optimizer.js';
import type { Values } from '../parameters.js';
import { Workspace } from '../workspace.js';
import { TREE_PARAMETERS } from './treeParameters.js';

/** Sweeps a method for fixed trees over the nets, with the target and the driver sizing that its parameters give. */
export function sweepTrees(
  work: Workspace,
  values: Values<typeof TREE_PARAMETERS> & { targetSlack?: number | null; sizeDrivers?: boolean },
  solve: (problem: NetProblem, tree: SiteTree) => NetAnswer,
  insists = false,
): Outcome {
  return sweepNets(work, values, {
    targetSlack: values.targetSlack ?? null,
    sizesDriver: values.sizeDrivers ?? false,
    insists,
    solve: (problem) => solve(problem, segmentWires(work, problem, values.siteSpacing)),
  });
}
