import { LATE } from '../../../design/minMax.js';
import type { NetId, PinId } from '../../../design/netlist.js';
import type { Violation } from '../../../timing/violations.js';
import { sumOf } from '../../../util/totals.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import type { Workspace } from '../../workspace.js';
import type { Goal } from '../goal.js';
import { MINIMAL } from '../tuning.js';

/** How far the design is from closure. */
export interface Shortfall {
  /** ps, weighted. It is 0 once every endpoint has its slack. */
  total: number;
  failing: number;
  /** Whether neither the WNS nor the TNS is worse than at the start. */
  isNoWorse: boolean;
}

/** What one scene's violations ask of each pin. All worth is in ps of an endpoint's slack. */
export class Needs {
  /** By pin on a path that misses: the endpoints that 1 ps gained there serves, each by its share of their worst paths. */
  readonly weights = new Map<PinId, number>();
  /** What repairing a limit is worth. */
  readonly limitWorth: number;
  /** The endpoints that must reach the goal's margin. Any other only has to keep passing. */
  private readonly aiming = new Set<PinId>();
  /** ps: the worst miss at the start. An endpoint that misses by as much counts more than the others. */
  private readonly scale: number;
  private readonly start: { wns: number; tns: number };

  constructor(
    readonly work: Workspace,
    private readonly goal: Goal,
    private readonly marginIsForAll: boolean,
  ) {
    for (const { pin, slack } of work.timer.endpoints()) if (slack < 0) this.aiming.add(pin);
    this.scale = Math.max(goal.target - work.timer.worstSlack(), MINIMAL.leastScale * goal.period);
    this.start = { wns: Math.min(0, work.timer.worstSlack()), tns: work.timer.totalNegativeSlack() };
    this.limitWorth = MINIMAL.limitWorth * goal.period;
  }

  /** ps that the worst path through a pin with this slack lacks. */
  missOf(slack: number, pin: PinId): number {
    return Math.max(0, (this.marginIsForAll || this.weights.has(pin) ? this.goal.target : 0) - slack);
  }

  shortfall(): Shortfall {
    const { timer } = this.work;
    const misses = this.misses();
    return {
      total: sumOf(misses, ({ miss }) => miss + (MINIMAL.worstFirst * miss ** 2) / (2 * this.scale)),
      failing: misses.filter(({ pin }) => timer.endpointSlack(pin, LATE) < 0).length,
      isNoWorse:
        timer.worstSlack() >= this.start.wns - SLACK_NOISE &&
        timer.totalNegativeSlack() >= this.start.tns - SLACK_NOISE,
    };
  }

  /** Each violation counts, and so does how far it is over its limit, since one fix may not be enough. */
  weigh(violations: Violation[]): number {
    return this.limitWorth * sumOf(violations, ({ value, limit }) => 1 + value / limit || 1);
  }

  violationsOn(nets: NetId[]): Violation[] {
    return this.work.violations.list(nets);
  }

  /** Sends each missing endpoint's weight back along its paths, shared by how late they are. */
  update(temperature: number): void {
    const { timer, netlist } = this.work;
    const { weights } = this;
    const add = (pin: PinId, weight: number): void => void weights.set(pin, (weights.get(pin) ?? 0) + weight);
    weights.clear();
    const misses = this.misses();
    for (const { pin, miss } of misses) add(pin, 1 + (MINIMAL.worstFirst * miss) / this.scale);
    const isLate = (pin: PinId): boolean => timer.pinSlack(pin) < this.goal.target;
    const cone = new Set(misses.map(({ pin }) => timer.graph.driverOf(pin)));
    for (const driver of cone) {
      if (driver < 0) cone.delete(driver);
      else for (const input of timer.graph.gateInputs(driver)) if (isLate(input)) cone.add(timer.graph.driverOf(input));
    }
    for (const driver of timer.graph.driversInOrder(cone).reverse()) {
      const weight = sumOf(netlist.pinsOf(netlist.pinNet[driver]), (pin) => weights.get(pin) ?? 0);
      weights.set(driver, weight);
      const inputs = [...new Set(timer.graph.gateInputs(driver))].filter(isLate);
      const slacks = inputs.map((pin) => timer.pinSlack(pin));
      const least = Math.min(...slacks);
      const spread = temperature * (this.goal.target - least);
      const shares = slacks.map((slack) => Math.exp((least - slack) / spread));
      const whole = sumOf(shares, (share) => share);
      inputs.forEach((pin, at) => add(pin, (weight * shares[at]) / whole));
    }
  }

  private misses(): { pin: PinId; miss: number }[] {
    const targetOf = (pin: PinId): number => (this.marginIsForAll || this.aiming.has(pin) ? this.goal.target : 0);
    return this.work.timer
      .endpoints(LATE, Math.max(0, this.goal.target))
      .map(({ pin, slack }) => ({ pin, miss: targetOf(pin) - slack }))
      .filter(({ miss }) => miss > 0);
  }
}
