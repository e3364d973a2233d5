import { NONE, type PinId } from '../../../design/netlist.js';
import { minOf, sumOf } from '../../../util/totals.js';
import type { Move } from '../moves/move.js';
import type { Sketch } from '../sketch/sketch.js';
import { calibrate, timeSketch } from '../sketch/timeSketch.js';
import { TreeTimer } from '../sketch/treeTimer.js';
import { VISIT } from '../tuning.js';
import type { HoldMultipliers } from './holdMultipliers.js';
import { Lagrangian } from './lagrangian.js';
import { Multipliers, type Prices } from './multipliers.js';
import { Visit } from './visit.js';

/** Looking at the clock costs about as much as timing a small net. */
const SINKS_PER_CHECK = 64;

/**
 * Lagrangian relaxation on the sketches of all binding scenes together. Each round times them, updates each one's
 * multipliers, and tries the moves on every net.
 */
export class Relaxation {
  /** The first scene's. All have the same trees and cells. */
  readonly sketch: Sketch;
  private readonly scenes: Lagrangian[];
  private hasSlopes = false;

  /** A design `isSettled` once its trees have been built at least once. */
  constructor(
    sketches: Sketch[],
    hold: HoldMultipliers | null,
    private readonly moves: Move[],
    private readonly isSettled: boolean,
  ) {
    this.sketch = sketches[0];
    this.scenes = sketches.map(
      (sketch, at) => new Lagrangian(sketch, new Multipliers(sketch), new TreeTimer(sketch), at === 0 ? hold : null),
    );
    for (const { sketch, timer } of this.scenes) calibrate(sketch, timer, isSettled);
    const [{ sketch, timer }] = this.scenes;
    for (const net of hold ? sketch.nets : []) {
      timer.time(net, net.tree, sketch.cellOf(net));
      hold!.calibrate(net, timer);
    }
  }

  /** ps, at the start of the last sweep and in the worst scene: the WNS counted from the target, and the TNS. */
  get slacks(): { wns: number; tns: number } {
    const all = this.scenes.map(({ multipliers }) => multipliers);
    return { wns: minOf(all, ({ wns }) => wns), tns: minOf(all, ({ tns }) => tns) };
  }

  round(prices: Prices): void {
    this.sketch.shared.wasRefused = false;
    for (const scene of this.scenes) {
      scene.prices = prices;
      timeSketch(scene.sketch, scene.timer);
    }
    // A gate's size depends on what its inputs cost upstream, which only a sweep finds.
    if (!this.hasSlopes) this.sweep(prices, false);
    this.sweep(prices, true);
    this.hasSlopes = true;
  }

  multiplierOf(driver: PinId): number {
    return sumOf(
      this.scenes,
      ({ driverMultiplier }) => driverMultiplier[2 * driver] + driverMultiplier[2 * driver + 1],
    );
  }

  /** From outputs to inputs. */
  private sweep(prices: Prices, improves: boolean): void {
    const { nets, work } = this.sketch;
    Multipliers.update(
      this.scenes.map(({ multipliers }) => multipliers),
      prices,
    );
    for (let at = nets.length - 1; at >= 0; at--) {
      if (at % SINKS_PER_CHECK === 0 || nets[at].sinks.length > SINKS_PER_CHECK) work.control.check();
      this.differentiate(at);
      if (improves && nets[at].isEditable && this.improve(at)) this.differentiate(at);
      for (const scene of this.scenes) scene.passOn(scene.sketch.nets[at]);
    }
  }

  private differentiate(at: number): void {
    for (const scene of this.scenes) {
      const net = scene.sketch.nets[at];
      scene.timer.time(net, net.tree, scene.sketch.cellOf(net));
      scene.differentiate(net);
    }
  }

  /** False if the timers and the slopes are still those of the net as it stands. */
  private improve(at: number): boolean {
    const { facts, work } = this.sketch;
    let [stake, multiplier, excess] = [0, 0, 0];
    // The moves look for changes in the scene that has most at stake, and all scenes judge them.
    let [chief, most] = [this.scenes[0], -Infinity];
    for (const scene of this.scenes) {
      const own = stakeOf(scene, at);
      const withLimits = own + scene.ofExcess(scene.timer.excess);
      if (withLimits > most) [chief, most] = [scene, withLimits];
      stake += own;
      excess += scene.timer.excess;
      multiplier += scene.nodeMultiplier[0] + scene.nodeMultiplier[1];
    }
    const isUrgent = excess > 0 || stake > VISIT.urgentStake * facts.unitCost;
    if (!isUrgent && stake < VISIT.idleStake * facts.unitCost && work.random() > VISIT.idleShare) return false;

    const leastGain = VISIT.leastGain * facts.unitCost + (this.isSettled ? VISIT.hysteresis * multiplier : 0);
    const others: Visit[] = [];
    for (const scene of this.scenes) if (scene !== chief) others.push(new Visit(scene, at, isUrgent, leastGain, []));
    const visit = new Visit(chief, at, isUrgent, leastGain, others);
    let isTouched = false;
    for (const move of this.moves) if (move.improve?.(visit)) isTouched = true;
    return isTouched;
  }
}

/** At best, repeaters would take all the load off the driver, and all delay off the wires. */
function stakeOf({ sketch, timer, nodeMultiplier, nodeLoadCost }: Lagrangian, at: number): number {
  const { tree } = sketch.nets[at];
  let stake = nodeLoadCost[0] * timer.load;
  for (let node = 1; node < tree.size; node++)
    if (tree.sink[node] !== NONE)
      stake += timer.elmore[node] * (nodeMultiplier[2 * node] + nodeMultiplier[2 * node + 1]);
  return stake;
}
