import { InputError, type Warning } from '../../design/diagnostics.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { someNames } from '../../util/someNames.js';
import type { Outcome } from '../optimizer.js';
import type { ParameterSet, Values } from '../parameters.js';
import { endsRun, OutOfTime } from '../runControl.js';
import type { Workspace } from '../workspace.js';
import { curveOfNet } from './curveOfNet.js';
import { improveNet, type NetMethod, type NetResult } from './improveNet.js';
import { SLACK_NOISE, violationCount } from './netQuality.js';
import { addedTree } from './repeaterTree.js';

export const SWEEP_PARAMETERS = {
  slackThreshold: {
    type: 'number',
    default: null,
    unit: 'ps',
    description:
      'Works on nets with less slack than this. By default: on those that fail or break a limit, and on all without a clock.',
  },
  passes: {
    type: 'integer',
    default: null,
    min: 1,
    max: 20,
    description: 'Sweeps over the nets, each with fresh timing. By default 2 with a clock, else 1.',
  },
} as const satisfies ParameterSet;

/** The whole design is timed, and progress reported, this often in a pass. */
const BATCHES = 10;
const MOST_FAILURES_SHOWN = 10;

/** Runs a one-net method over the chosen nets, from outputs to inputs. The curve and details are the most critical net's. */
export function sweepNets(work: Workspace, values: Values<typeof SWEEP_PARAMETERS>, method: NetMethod): Outcome {
  const { timer, netlist } = work;
  const isClocked = work.design.constraints.clocks.length > 0;
  const passes = values.passes ?? (isClocked ? 2 : 1);
  const threshold = values.slackThreshold ?? (isClocked ? Math.max(0, method.targetSlack ?? 0) : Infinity);
  const failed = new Set<PinId>();
  const caveats = new Map<string, Warning>();
  let critical = null as (NetResult & { slack: number }) | null;

  const visit = (driver: PinId): void => {
    timer.refreshRequired(driver);
    if (work.isAdded(netlist.pinOwner[driver]) || failed.has(driver)) return;
    if (!work.isChosen(work.original.netlist.pinNet[driver]) || netlist.pinNet[driver] === NONE) return;
    const slack = timer.pinSlack(driver);
    const { nets, invertsSinks } = addedTree(work, driver);
    if (invertsSinks || (!(slack < threshold) && violationCount(work, nets) === 0)) return;
    try {
      const result = improveNet(work, driver, method);
      if (result.answer.caveat) caveats.set(result.problem.name, result.answer.caveat);
      if (result.taken) method.onTaken?.(result.problem, result.taken());
      const isMostCritical =
        !critical || (critical.problem.driverPin === driver ? result.taken !== null : slack < critical.slack);
      if (isMostCritical) critical = { ...result, slack: Math.min(slack, critical?.slack ?? slack) };
    } catch (error) {
      if (endsRun(error) || error instanceof InputError || !(error instanceof Error)) throw error;
      if (failed.add(driver).size > MOST_FAILURES_SHOWN) return;
      const name = netlist.netNames[netlist.pinNet[driver]];
      work.warn({ code: 'NET_FAILED', message: `The net ${name} is left as it was: ${error.message}` });
    }
  };

  for (let pass = 0; pass < passes; pass++) {
    const before = {
      wns: timer.worstSlack(),
      tns: timer.totalNegativeSlack(),
      violations: violationCount(work),
      critical,
    };
    let timeUp: unknown = null;
    const isKept = work.editor.trial(() => {
      try {
        inBatches(work, visit, (share) => work.report(`pass ${pass + 1} of ${passes}`, (pass + share) / passes));
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        timeUp = error;
      }
      if (method.insists || timer.worstSlack() >= Math.min(before.wns, method.targetSlack ?? Infinity) - SLACK_NOISE)
        return true;
      return violationCount(work) < before.violations && timer.totalNegativeSlack() >= before.tns;
    });
    if (method.insists) work.oblige('the input ignores a limit, a grid or a blockage that the method must keep to');
    if (timeUp) throw timeUp;
    if (isKept) continue;
    critical = before.critical;
    break;
  }
  for (const names of groupBy(caveats.keys(), (name) => caveats.get(name)!.code).values())
    warnOfNets(work, caveats.get(names[0])!, names);
  return critical ? outcomeOfNet(work, critical) : {};
}

export function outcomeOfNet(work: Workspace, result: NetResult): Outcome {
  return { curve: curveOfNet(work, result), details: result.answer.details?.(result.taken?.() ?? null) };
}

export function warnOfNets(work: Workspace, { code, message }: Warning, names: string[]): void {
  work.warn({ code, message: `${message}: ${someNames(names)}` });
}

function inBatches(work: Workspace, visit: (driver: PinId) => void, report: (share: number) => void): void {
  const { timer, netlist } = work;
  const drivers = timer.graph.driversInOrder().reverse();
  const batchSize = Math.ceil(drivers.length / BATCHES);
  for (let start = 0; start < drivers.length; start += batchSize) {
    work.scenes.locally(() => {
      for (const driver of drivers.slice(start, start + batchSize)) {
        work.control.check();
        if (netlist.isLive(driver)) visit(driver);
      }
    });
    report(Math.min(1, (start + batchSize) / drivers.length));
  }
}
