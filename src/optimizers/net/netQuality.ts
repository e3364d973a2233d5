import { EARLY } from '../../design/minMax.js';
import type { NetId, PinId } from '../../design/netlist.js';
import type { Workspace } from '../workspace.js';
import { addedTree } from './repeaterTree.js';

/** ps. A smaller difference is rounding. */
export const SLACK_NOISE = 1e-6;
/** ps. A gain on a clocked design is worth its cells from here on; it is far below what a timer can be trusted for. */
export const LEAST_REAL_GAIN = 0.1;

/** How a net and its surroundings fare, by the timer. */
export interface NetQuality {
  slack: number;
  /** Pins over a limit, on its nets and on those into its driver. */
  violations: number;
  /** Those that may not come to fail or get worse: of hold, and of setup in the other scenes. */
  guardedSlacks: number[];
  /** Of the gates that feed its driver. */
  upstreamSlacks: number[];
}

export function netQuality(work: Workspace, driver: PinId, withUpstream: boolean): NetQuality {
  const { timer, netlist, scenes } = work;
  const { nets, sinks } = addedTree(work, driver);
  const inputs = withUpstream ? timer.graph.arcsInto(driver).map(({ pin }) => netlist.pinNet[pin]) : [];
  const upstream = inputs.flatMap((net) => timer.graph.driversOf(net));
  return {
    slack: timer.pinSlack(driver),
    violations: violationCount(work, [...nets, ...inputs]),
    guardedSlacks: [...sinks, ...upstream].flatMap((pin) => [
      ...scenes.hold.map((view) => view.timer.pinSlack(pin, EARLY)),
      ...scenes.setup.slice(1).map((view) => view.timer.pinSlack(pin)),
    ]),
    upstreamSlacks: upstream.map((pin) => timer.pinSlack(pin)),
  };
}

/** Whether a change leaves no more violations, no worse hold or other scene, and no new worst path beside the net. */
export function doesNoHarm(before: NetQuality, after: NetQuality): boolean {
  return (
    after.violations <= before.violations &&
    after.guardedSlacks.every((slack, at) => slack >= Math.min(0, before.guardedSlacks[at]) - SLACK_NOISE) &&
    after.upstreamSlacks.every((slack, at) => slack >= Math.min(after.slack, before.upstreamSlacks[at]) - SLACK_NOISE)
  );
}

/** The pins over any limit, on these nets or on all. */
export function violationCount(work: Workspace, nets?: NetId[]): number {
  return work.scenes.violations(nets).length;
}
