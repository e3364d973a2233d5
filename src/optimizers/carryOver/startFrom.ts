import type { Design } from '../../design/design.js';
import type { Warning } from '../../design/diagnostics.js';
import type { ChangeSummary } from '../../evaluation/changeSummary.js';
import { meetsTiming } from '../../evaluation/failedChecks.js';
import type { Metrics } from '../../evaluation/metrics.js';
import type { RunHooks } from '../runControl.js';
import type { EarlierSolution } from './carryOver.js';
import { rewiredNets, touchedNets } from './changedNets.js';
import { nothingKept, type Reuse } from './reuse.js';

/** Shares of a design's nets. Up to these, a run only repairs the earlier solution, which is several times faster. */
const SMALL_CHANGE = { rewired: 0.01, touched: 0.2 };

/** Above this share of rewired nets, the earlier solution is not worth a try. */
const NEW_NETLIST = 0.9;

interface Result {
  report: { seconds: number; after: Metrics; changes: ChangeSummary; warnings: Warning[] };
  reuse: Reuse | null;
}

/** One run, afresh or from the earlier solution, after `spentSeconds` of the time limit have gone. */
type Run<Made> = (from: EarlierSolution | undefined, hooks: RunHooks, spentSeconds: number) => Made;

/**
 * A repair stays close to what it starts from, and after a large change that is often worse than a fresh run. So then
 * the fresh run comes first, and its result stands unless the repair is as good in every respect.
 */
export function startFrom<Made extends Result>(
  design: Design,
  earlier: EarlierSolution,
  hooks: RunHooks,
  run: Run<Made>,
): Made {
  const [old, now] = [earlier.design.netlist, design.netlist];
  const nets = Math.max(1, now.netNames.filter((_, net) => !now.netRemoved[net]).length);
  const [rewired, touched] = [rewiredNets(old, now).length / nets, touchedNets(old, now).size / nets];
  if (rewired <= SMALL_CHANGE.rewired && touched <= SMALL_CHANGE.touched) return run(earlier, hooks, 0);

  const afresh = (fresh: Made, seconds: number, outcome: string): Made => {
    const message = `${Math.round(100 * touched)}% of the nets have changed since the earlier solution, ${outcome}`;
    const warnings = [...fresh.report.warnings, { code: 'NOTHING_REUSED', message }];
    return { ...fresh, report: { ...fresh.report, seconds, warnings }, reuse: nothingKept(old, earlier.edits) };
  };
  if (rewired > NEW_NETLIST) {
    const fresh = run(undefined, hooks, 0);
    return afresh(fresh, fresh.report.seconds, 'so this run starts afresh');
  }
  const fresh = run(undefined, halfOf(hooks, 0), 0);
  const repaired = run(earlier, halfOf(hooks, 1), fresh.report.seconds);
  if (isAsGood(repaired.report, fresh.report)) return repaired;
  return afresh(fresh, repaired.report.seconds, 'and a repair of that fell short of a fresh run, which is the result');
}

function halfOf(hooks: RunHooks, half: number): RunHooks {
  return {
    ...hooks,
    onProgress: (progress) => hooks.onProgress?.({ ...progress, fraction: (half + progress.fraction) / 2 }),
  };
}

/** No check may fail by more. Where both meet timing, it must also add no more area, and change no more cells. */
function isAsGood(repaired: Result['report'], fresh: Result['report']): boolean {
  const costsOf = ({ after, changes }: Result['report']): number[] => [
    ...[after.worstSlack, after.totalNegativeSlack, after.worstHoldSlack].map((slack) => Math.max(0, -(slack ?? 0))),
    after.slewViolations,
    after.capacitanceViolations,
    after.fanoutViolations,
    ...(meetsTiming(fresh.after)
      ? [after.logicArea ?? 0, changes.added + changes.removed + changes.resized + changes.moved]
      : []),
  ];
  const bounds = costsOf(fresh);
  return costsOf(repaired).every((cost, at) => cost <= bounds[at]);
}
