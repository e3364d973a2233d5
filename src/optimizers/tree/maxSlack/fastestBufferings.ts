import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { Workspace } from '../../workspace.js';
import { dropNeedless } from '../dropNeedless.js';
import { vanGinneken } from './vanGinneken.js';

/** The fastest buffering of a tree, and where the timer may prefer it, the fastest without inverters. */
export function fastestBufferings(
  work: Workspace,
  problem: NetProblem,
  tree: SiteTree,
  layers: number[] | null,
): Buffering[] {
  const { check } = work.control;
  const solve = (variant: NetProblem): Buffering =>
    dropNeedless(variant, vanGinneken(variant, tree, layers, check), check);
  // A new driver may find no room, or slow its neighbours.
  const unsized = { ...problem, drivers: [problem.drivers[0]] };
  const answers = (problem.drivers.length > 1 ? [unsized, problem] : [problem]).map(solve);
  // Straight lines flatter inverters, which pass a slow edge on.
  if (work.repeaters.slewWeight > 0 && answers[0].repeater.some((index) => problem.repeaters[index]?.inverting))
    answers.push(
      solve({
        ...unsized,
        repeaters: problem.repeaters.map((each) => (each.inverting ? { ...each, maxLoad: -1 } : each)),
      }),
    );
  return answers;
}
