import type { Warning } from '../../design/diagnostics.js';
import type { PinId } from '../../design/netlist.js';
import type { Detail } from '../optimizer.js';
import type { CurveAxis } from '../tradeOffCurve.js';
import type { Workspace } from '../workspace.js';
import { applyBuffering } from './applyBuffering.js';
import type { Buffering } from './buffering.js';
import { netProblem, type NetProblem } from './netProblem.js';
import { doesNoHarm, LEAST_REAL_GAIN, netQuality, SLACK_NOISE, type NetQuality } from './netQuality.js';
import { addedTree, stripTree } from './repeaterTree.js';

/** Answers are built only when they are needed, since a frontier may have thousands. */
export interface NetCurve {
  axes: CurveAxis[];
  points: { values: number[]; buffering: () => Buffering }[];
}

export interface NetAnswer {
  /** The timer tries each in turn. A curve's point is marked as chosen if its own `buffering` wins here. */
  proposals: (() => Buffering)[];
  curve?: NetCurve;
  /** Where the answer falls short. The sweep warns once, and names the nets. */
  caveat?: Warning;
  /** Only asked of the most critical net, with the answer that was taken. */
  details?(taken: Buffering | null): Detail[];
}

/** A method that solves one net at a time. */
export interface NetMethod {
  /** ps. The first proposal with this slack by the timer is taken; without any, or with null, the best one. */
  targetSlack: number | null;
  sizesDriver: boolean;
  /** Takes the first proposal that keeps all limits, or else the nearest, even if it loses slack: for a method with another aim. */
  insists?: boolean;
  solve(problem: NetProblem): NetAnswer;
  /** Hears of each answer that is built into the design. */
  onTaken?: (problem: NetProblem, buffering: Buffering) => void;
}

export interface NetResult {
  problem: NetProblem;
  answer: NetAnswer;
  /** Null where the net stays as it was. */
  taken: (() => Buffering) | null;
}

/** Solves one net, and keeps the answer that the timer likes best, if it gains. Call it within `timer.locally`. */
export function improveNet(work: Workspace, driver: PinId, method: NetMethod): NetResult {
  const tree = addedTree(work, driver);
  const problem = netProblem(work, driver, tree.sinks, method.sizesDriver);
  const answer = method.solve(problem);
  const before = netQuality(work, driver, method.sizesDriver);
  const leastGain = work.design.constraints.clocks.length > 0 ? LEAST_REAL_GAIN : SLACK_NOISE;
  const target = (method.targetSlack ?? Infinity) - SLACK_NOISE;
  const isBetter = (a: NetQuality, b: NetQuality): boolean =>
    a.violations !== b.violations
      ? a.violations < b.violations && a.slack >= Math.min(0, b.slack) - leastGain
      : a.slack > b.slack + leastGain;
  const build = (proposal: () => Buffering): boolean => {
    stripTree(work, driver, tree);
    return applyBuffering(work, problem, proposal()) && work.budget.allows();
  };

  let best = before;
  let taken: NetResult['taken'] = null;
  for (const proposal of answer.proposals) {
    work.control.check();
    const isKept = work.editor.trial(() => {
      if (!build(proposal)) return false;
      const after = netQuality(work, driver, method.sizesDriver);
      if (!doesNoHarm(method.insists ? { ...before, violations: Infinity } : before, after)) return false;
      const suffices = method.insists
        ? after.violations === 0
        : after.slack >= target && after.violations <= best.violations && method.targetSlack !== null;
      const gains =
        (method.insists && !taken) ||
        isBetter(after, best) ||
        (after.violations < best.violations && (method.insists || after.slack > best.slack));
      if (!suffices && !gains) return false;
      [best, taken] = [after, proposal];
      return suffices || proposal === answer.proposals.at(-1);
    });
    if (isKept) return { problem, answer, taken };
  }
  const winner = taken as NetResult['taken'];
  return { problem, answer, taken: winner && work.editor.trial(() => build(winner)) ? winner : null };
}
