import { RISE } from '../../design/minMax.js';
import { NONE } from '../../design/netlist.js';
import { NO_DEADLINE } from '../noDeadline.js';
import type { Workspace } from '../workspace.js';
import type { Cost } from './costs/cost.js';
import { GOAL } from './tuning.js';

/** How the whole design fares, by the real timer. */
export interface Quality {
  wns: number;
  tns: number;
  violations: number;
  cost: number;
}

/** Weighs timing and limits against the cost, so that any two states of the design compare. */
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
  ) {
    const { design, timer, netlist, repeaters } = work;
    const endpoints = timer.endpoints();
    const periods = design.constraints.clocks.map(({ period }) => period);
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
    const { timer, violations, netlist } = this.work;
    const { slew, capacitance, fanout } = violations.count();
    let cost = 0;
    for (let instance = 0; instance < netlist.instanceCount; instance++) {
      const cell = netlist.instanceCell[instance] === NONE ? null : netlist.cellOf(instance);
      if (cell?.placement === 'core' && cell.pins.length > 0) cost += this.cost(cell);
    }
    const wns = Math.min(NO_DEADLINE, timer.worstSlack());
    return { wns, tns: timer.totalNegativeSlack(), violations: slew + capacitance + fanout, cost };
  }

  /** Less is better. Any broken limit outweighs most else. */
  score({ wns, tns, violations, cost }: Quality): number {
    const miss = Math.max(0, this.target - wns) + (wns < 0 ? GOAL.failing * this.period : 0);
    return cost + GOAL.timingWorth * this.scale * Math.log1p(violations) + this.price.wns * miss - this.price.tns * tns;
  }

  isNoWorse({ wns, tns, violations }: Quality): boolean {
    const { start } = this;
    return wns >= Math.min(this.target, start.wns) && tns >= start.tns && violations <= start.violations;
  }
}
