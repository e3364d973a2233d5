import type { Buffering } from '../../net/buffering.js';
import { withoutInverters, type NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { Workspace } from '../../workspace.js';
import { dropNeedless } from '../dropNeedless.js';
import { vanGinneken } from './vanGinneken.js';

/** Nodes timed, over all tries to drop a repeater. Chosen by trial, to bound the time. */
const MOST_WORK = 3e7;

/** The buffering with the most slack, less the repeaters that this slack does not depend on. */
export function fastestBuffering(
  problem: NetProblem,
  tree: SiteTree,
  layers: number[] | null,
  check: () => void,
): Buffering {
  const fastest = vanGinneken(problem, tree, layers, check);
  const { slack, withinLimits } = timeBuffering(problem, fastest);
  const isAsFast = (buffering: Buffering): boolean => {
    check();
    const timing = timeBuffering(problem, buffering);
    return timing.slack >= slack - 1e-9 && (timing.withinLimits || !withinLimits);
  };
  return dropNeedless(problem, fastest, isAsFast, MOST_WORK / tree.size);
}

/** The same, and where the timer may prefer them, the fastest with the present driver and without inverters. */
export function fastestBufferings(
  work: Workspace,
  problem: NetProblem,
  tree: SiteTree,
  layers: number[] | null,
): Buffering[] {
  const solve = (variant: NetProblem): Buffering => fastestBuffering(variant, tree, layers, work.control.check);
  // A new driver may find no room, or slow its neighbours.
  const unsized = { ...problem, drivers: [problem.drivers[0]] };
  const answers = (problem.drivers.length > 1 ? [unsized, problem] : [problem]).map(solve);
  // Straight lines flatter inverters, which pass a slow edge on.
  if (work.repeaters.slewWeight > 0 && answers[0].repeater.some((index) => problem.repeaters[index]?.inverting))
    answers.push(solve(withoutInverters(unsized)));
  return answers;
}
