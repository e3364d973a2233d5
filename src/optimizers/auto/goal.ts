import { RISE } from '../../design/minMax.js';
import { NONE } from '../../design/netlist.js';
import { NO_DEADLINE } from '../noDeadline.js';
import { Workspace } from '../workspace.js';

export interface Standing {
  worstSlack: number;
  totalSlack: number;
  violations: number;
  /** µm² more than at the start of the run. */
  area: number;
}

/** A share of the period in worst slack is worth this many times that share of the area; likewise in mean negative slack. */
const WORTH = { worst: 20, total: 20 };
/** A share of the period. */
const USUAL_MARGIN = 0.002;

/** What `auto` aims for, in µm² of area. */
export class Goal {
  /** ps: the fastest clock's; without a clock, the longest delay. */
  readonly period: number;
  readonly target: number;
  /** µm² for each ps. */
  readonly worth: { worst: number; total: number };
  readonly start: Standing;
  private readonly area: number = 0;

  constructor(
    private readonly work: Workspace,
    slackMargin: number | null,
  ) {
    const { design, timer, netlist } = work;
    const endpoints = timer.endpoints();
    const periods = design.constraints.clocks.map(({ period }) => period);
    this.period =
      periods.length > 0
        ? Math.min(...periods)
        : endpoints.reduce((most, { pin }) => Math.max(most, timer.arrival(pin, RISE) || 0), 1);
    this.target = slackMargin ?? USUAL_MARGIN * this.period;
    for (let instance = 0; instance < netlist.instanceCount; instance++) {
      const cell = netlist.instanceCell[instance] === NONE ? null : netlist.cellOf(instance);
      if (cell?.placement === 'core' && cell.pins.length > 0) this.area += cell.area;
    }
    this.area = Math.max(this.area, ...work.repeaters.models.map(({ area }) => area), 1e-3);
    this.worth = {
      worst: (WORTH.worst * this.area) / this.period,
      total: (WORTH.total * this.area) / (this.period * Math.max(1, endpoints.length)),
    };
    this.start = this.measure();
  }

  measure(): Standing {
    const { timer, violations, budget } = this.work;
    const { slew, capacitance, fanout } = violations.count();
    return {
      worstSlack: Math.min(NO_DEADLINE, timer.worstSlack()),
      totalSlack: timer.totalNegativeSlack(),
      violations: slew + capacitance + fanout,
      area: budget.area,
    };
  }

  /** Any broken limit outweighs most else, and failing at all weighs as much as a hundredth of the period more. */
  costOf({ worstSlack, totalSlack, violations, area }: Standing): number {
    const late = Math.max(0, this.target - worstSlack) + (worstSlack < 0 ? 0.01 * this.period : 0);
    return (
      area + WORTH.worst * this.area * Math.log1p(violations) + this.worth.worst * late - this.worth.total * totalSlack
    );
  }

  isNoWorse({ worstSlack, totalSlack, violations }: Standing): boolean {
    const { start } = this;
    return (
      worstSlack >= Math.min(this.target, start.worstSlack) &&
      totalSlack >= start.totalSlack &&
      violations <= start.violations
    );
  }
}
