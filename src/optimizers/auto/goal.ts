import { RISE } from '../../design/minMax.js';
import { NONE } from '../../design/netlist.js';
import { minOf, sumOf } from '../../util/totals.js';
import { NO_DEADLINE } from '../noDeadline.js';
import type { Workspace } from '../workspace.js';
import type { Cost } from './costs/cost.js';
import type { HoldPolicy } from './holdPolicy.js';
import { GOAL } from './tuning.js';

export interface SceneQuality {
  wns: number;
  tns: number;
  violations: number;
}

/** How the whole design fares, by the real timer: the worst WNS of the binding scenes, and the sums of the rest. */
export interface Quality extends SceneQuality {
  scenes: SceneQuality[];
  /** The hold violations to repair, and their ps in all. */
  hold: { count: number; total: number };
  cost: number;
}

/** Weighs setup, hold and limits against the cost, so that any two states of the design compare. */
export class Goal {
  /** ps: the fastest clock's; without a clock, the longest delay. */
  readonly period: number;
  /** ps: the slack to reach. */
  readonly target: number;
  /** In the cost's unit, for each ps. */
  readonly price: { wns: number; tns: number };
  readonly start: Quality;
  private readonly scale: number;

  constructor(
    private readonly work: Workspace,
    private readonly cost: Cost,
    slackMargin: number | null,
    private readonly hold: HoldPolicy,
  ) {
    const { scenes, timer, netlist, repeaters } = work;
    const endpoints = timer.endpoints();
    const periods = scenes.setup.flatMap(({ design }) => design.constraints.clocks.map(({ period }) => period));
    this.period =
      periods.length > 0
        ? Math.min(...periods)
        : endpoints.reduce((most, { pin }) => Math.max(most, timer.arrival(pin, RISE) || 0), 1);
    this.target = slackMargin ?? GOAL.margin * this.period;
    this.start = this.measure();
    this.scale = Math.max(
      this.start.cost,
      ...repeaters.models.map(({ cell }) => cost(netlist.library.cells[cell])),
      1e-3,
    );
    const worth = GOAL.timingWorth * this.scale;
    this.price = { wns: worth / this.period, tns: worth / (this.period * Math.max(1, endpoints.length)) };
  }

  measure(): Quality {
    const { netlist } = this.work;
    const scenes = this.work.scenes.setup.map(({ timer, violations }) => ({
      wns: Math.min(NO_DEADLINE, timer.worstSlack()),
      tns: timer.totalNegativeSlack(),
      violations: violations.list().length,
    }));
    let cost = 0;
    for (let instance = 0; instance < netlist.instanceCount; instance++) {
      const cell = netlist.instanceCell[instance] === NONE ? null : netlist.cellOf(instance);
      if (cell?.placement === 'core' && cell.pins.length > 0) cost += this.cost(cell);
    }
    const [tns, violations] = [sumOf(scenes, (each) => each.tns), sumOf(scenes, (each) => each.violations)];
    return { wns: minOf(scenes, ({ wns }) => wns), tns, violations, scenes, hold: this.hold.shortfall(), cost };
  }

  /** Less is better. Any broken limit or hold violation outweighs most else. */
  score({ wns, tns, violations, hold, cost }: Quality): number {
    const miss = Math.max(0, this.target - wns) + (wns < 0 ? GOAL.failing * this.period : 0);
    const broken = Math.log1p(violations) + Math.log1p(hold.count);
    return cost + GOAL.timingWorth * this.scale * broken + this.price.wns * miss - this.price.tns * (tns - hold.total);
  }

  /** In every scene. Hold may take the margin of setup. */
  isNoWorse({ scenes, hold }: Quality): boolean {
    const floor = hold.total < this.start.hold.total ? Math.min(0, this.target) : this.target;
    return scenes.every(({ wns, tns, violations }, at) => {
      const start = this.start.scenes[at];
      return wns >= Math.min(floor, start.wns) && tns >= start.tns && violations <= start.violations;
    });
  }
}
