import { NONE, type PinId } from '../../../design/netlist.js';
import type { Move } from '../moves/move.js';
import type { LogicalNet } from '../sketch/logicalNet.js';
import type { Sketch } from '../sketch/sketch.js';
import { calibrate, timeSketch } from '../sketch/timeSketch.js';
import { TreeTimer } from '../sketch/treeTimer.js';
import { VISIT } from '../tuning.js';
import { Lagrangian } from './lagrangian.js';
import { Multipliers, type Prices } from './multipliers.js';
import { Visit } from './visit.js';

/** Looking at the clock costs about as much as timing a small net. */
const SINKS_PER_CHECK = 64;

/** Lagrangian relaxation on one sketch: each round times it, updates the multipliers, and tries the moves on every net. */
export class Relaxation {
  readonly multipliers: Multipliers;
  private readonly timer: TreeTimer;
  private readonly lagrangian: Lagrangian;
  private hasSlopes = false;

  /** A design `isSettled` once its trees have been built at least once. */
  constructor(
    readonly sketch: Sketch,
    private readonly moves: Move[],
    private readonly isSettled: boolean,
  ) {
    this.timer = new TreeTimer(sketch);
    this.multipliers = new Multipliers(sketch);
    this.lagrangian = new Lagrangian(sketch, this.multipliers, this.timer);
    calibrate(sketch, this.timer, isSettled);
  }

  round(prices: Prices): void {
    this.sketch.wasRefused = false;
    this.lagrangian.prices = prices;
    timeSketch(this.sketch, this.timer);
    // A gate's size depends on what its inputs cost upstream, which only a sweep finds.
    if (!this.hasSlopes) this.sweep(false);
    this.sweep(true);
    this.hasSlopes = true;
  }

  multiplierOf(driver: PinId): number {
    const { driverMultiplier } = this.lagrangian;
    return driverMultiplier[2 * driver] + driverMultiplier[2 * driver + 1];
  }

  /** From outputs to inputs. */
  private sweep(improves: boolean): void {
    const { nets, work } = this.sketch;
    this.multipliers.update(this.lagrangian.prices);
    for (let at = nets.length - 1; at >= 0; at--) {
      const net = nets[at];
      if (at % SINKS_PER_CHECK === 0 || net.sinks.length > SINKS_PER_CHECK) work.control.check();
      this.differentiate(net);
      if (improves && net.isEditable && this.improve(net)) this.differentiate(net);
      this.lagrangian.passOn(net);
    }
  }

  private differentiate(net: LogicalNet): void {
    this.timer.time(net, net.tree, this.sketch.cellOf(net));
    this.lagrangian.differentiate(net);
  }

  /** False if the timer and the slopes are still those of the net as it stands. */
  private improve(net: LogicalNet): boolean {
    const { facts, work } = this.sketch;
    const { nodeMultiplier } = this.lagrangian;
    const stake = this.stakeOf(net);
    const isUrgent = this.timer.excess > 0 || stake > VISIT.urgentStake * facts.unitCost;
    if (!isUrgent && stake < VISIT.idleStake * facts.unitCost && work.random() > VISIT.idleShare) return false;

    const hysteresis = this.isSettled ? VISIT.hysteresis * (nodeMultiplier[0] + nodeMultiplier[1]) : 0;
    const visit = new Visit(this.lagrangian, net, isUrgent, VISIT.leastGain * facts.unitCost + hysteresis);
    let isTouched = false;
    for (const move of this.moves) if (move.improve?.(visit)) isTouched = true;
    return isTouched;
  }

  /** At best, repeaters would take all the load off the driver, and all delay off the wires. */
  private stakeOf({ tree }: LogicalNet): number {
    const { nodeMultiplier, nodeLoadCost } = this.lagrangian;
    let stake = nodeLoadCost[0] * this.timer.load;
    for (let node = 1; node < tree.size; node++)
      if (tree.sink[node] !== NONE)
        stake += this.timer.elmore[node] * (nodeMultiplier[2 * node] + nodeMultiplier[2 * node + 1]);
    return stake;
  }
}
