import { Workspace } from '../workspace.js';
import { applyBuffering } from './applyBuffering.js';
import type { NetProblem } from './netProblem.js';
import { doesNoHarm, netQuality, SLACK_NOISE } from './netQuality.js';
import type { Buffering } from './siteTree.js';

/** Builds an answer to a net as it stands, and keeps it if the timer sees a gain and no harm. */
export function buildIfBetter(work: Workspace, problem: NetProblem, buffering: Buffering): boolean {
  const before = netQuality(work, problem.driverPin, false);
  return work.editor.trial(() => {
    if (!applyBuffering(work, problem, buffering) || !work.budget.allows()) return false;
    const after = netQuality(work, problem.driverPin, false);
    return after.slack > before.slack + SLACK_NOISE && doesNoHarm(before, after);
  });
}
