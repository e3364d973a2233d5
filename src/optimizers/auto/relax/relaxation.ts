import { NONE, type CellId, type PinId } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { SignalTree, type Signal } from '../sketch/signal.js';
import { SignalTimer } from '../sketch/signalTimer.js';
import { Sketch } from '../sketch/sketch.js';
import { calibrate, timeSketch } from '../sketch/timeSketch.js';
import { GateChoices } from './gateChoices.js';
import { Multipliers, type Prices } from './multipliers.js';
import { Rebuffer } from './rebuffer.js';
import { SignalCost } from './signalCost.js';
import { Topologies } from './topologies.js';

/** A signal on which little is at stake is visited in this share of the rounds. */
const IDLE_VISIT = 0.2;
/** ps. Once cells are placed, a change has to win this much, since it also pushes its neighbours. */
const HYSTERESIS = 0.1;

/** Lagrangian relaxation on one sketch: each round times it, moves the multipliers, and improves every signal. */
export class Relaxation {
  readonly multipliers: Multipliers;
  /** What the sketch has added to the design: µm², and repeaters. */
  addedArea = 0;
  addedRepeaters = 0;
  /** Whether a budget refused a change in the last round. */
  wasRefused = false;
  private readonly timer: SignalTimer;
  private readonly cost: SignalCost;
  private readonly gates: GateChoices;
  private readonly rebuffer: Rebuffer;
  private hasSlopes = false;

  constructor(
    readonly sketch: Sketch,

    topologies: Topologies,
    private readonly options: { sizing: boolean; isSettled: boolean },
  ) {
    const timer = (this.timer = new SignalTimer(sketch));
    const multipliers = (this.multipliers = new Multipliers(sketch));
    this.cost = new SignalCost(sketch, multipliers, timer);
    this.gates = new GateChoices(sketch, multipliers, timer, this.cost, options.sizing);
    this.rebuffer = new Rebuffer(sketch, multipliers, timer, this.cost, topologies);
    calibrate(sketch, timer, options.isSettled);
  }

  round(prices: Prices): void {
    const { sketch, cost, timer } = this;
    const { signals } = sketch;
    this.wasRefused = false;
    // A gate's size depends on what its inputs cost upstream, which only a sweep finds.
    for (const improves of this.hasSlopes ? [true] : [false, true]) {
      if (!improves || this.hasSlopes) timeSketch(sketch, timer);
      this.multipliers.update((cost.prices = prices));
      for (let at = signals.length - 1; at >= 0; at--) {
        const signal = signals[at];
        if (at % 64 === 0 || signal.sinks.length > 64) sketch.work.control.check();
        timer.time(signal, signal.tree, sketch.cellOf(signal));
        cost.differentiate(signal);
        if (improves && signal.isFree && this.improve(signal)) {
          timer.time(signal, signal.tree, sketch.cellOf(signal));
          cost.differentiate(signal);
        }
        cost.passOn(signal);
      }
    }
    this.hasSlopes = true;
  }

  flowOf(driver: PinId): number {
    return this.cost.driverFlow[2 * driver] + this.cost.driverFlow[2 * driver + 1];
  }

  /** False if the timer and the slopes are still those of the signal as it stands. */
  private improve(signal: Signal): boolean {
    const { sketch, cost, timer, gates } = this;
    const { unitArea, offered } = sketch.facts;
    const { random } = sketch.work;
    const { load, meanElmore, excess } = timer;
    const flow = cost.nodeFlow[0] + cost.nodeFlow[1];
    const leastGain = 1e-3 * unitArea + (this.options.isSettled ? HYSTERESIS * flow : 0);
    // At best, repeaters would take all the load off the driver, and all delay off the wires.
    let atStake = cost.nodeLoadCost[0] * load;
    for (let node = 1; node < signal.tree.size; node++)
      if (signal.tree.sink[node] !== NONE)
        atStake += timer.lag[node] * (cost.nodeFlow[2 * node] + cost.nodeFlow[2 * node + 1]);
    const isUrgent = excess > 0 || atStake > 1.5 * unitArea;
    if (!isUrgent && atStake < 0.2 * unitArea && random() > IDLE_VISIT) return false;

    const cells = gates.cellsFor(signal);
    let isTouched = isUrgent || cells.length > 1;
    let present = NaN;
    const offer = (tree: SignalTree, cell: CellId): void => {
      isTouched = true;
      const old = sketch.cellOf(signal);
      if (Number.isNaN(present)) present = cost.of(signal, signal.tree, old) + gates.ofSiblings(signal, old);
      const offered = cost.of(signal, tree, cell) + gates.ofSiblings(signal, cell);
      if (!(offered < present - leastGain) || !this.spend(signal, tree, cell)) return;
      present = offered;
      signal.tree = tree;
      gates.resize(signal, cell);
    };

    if (isUrgent) gates.swapPins(signal, load, meanElmore, leastGain + 0.02 * unitArea);
    if (cells.length > 1) {
      const best = leastBy(cells, (cell) => gates.estimate(signal, cell, load, meanElmore));
      if (best !== cells[0]) offer(signal.tree, best);
    }
    if (offered.length === 0 || (!isUrgent && signal.tree.repeaters === 0)) return isTouched;
    for (let attempt = 0; attempt < (isUrgent ? 2 : 1); attempt++) {
      const isFresh =
        (signal.sinks.length > 2 || signal.tree.repeaters > 0) && (isUrgent ? attempt > 0 : random() < 0.5);
      if (attempt > 0 && !isFresh) break;
      const proposal = this.rebuffer.propose(
        signal,
        attempt === 0 || cells.length === 1 ? cells : gates.cellsFor(signal),
        isFresh,
      );
      if (proposal) offer(proposal.tree, proposal.cell);
    }
    return true;
  }

  /** Books a change against the budgets; false if they refuse it. */
  private spend(signal: Signal, tree: SignalTree, cell: CellId): boolean {
    const { sketch } = this;
    const { work, facts } = sketch;
    const newIn = ({ cell: cells, instance }: SignalTree): number =>
      cells.reduce(
        (sum, each, node) => sum + Number(each !== NONE && (instance[node] === NONE || work.isAdded(instance[node]))),
        0,
      );
    const area =
      tree.area -
      signal.tree.area +
      (cell === NONE ? 0 : facts.cells[cell].area - facts.cells[sketch.cellOf(signal)].area);
    const repeaters = tree === signal.tree ? 0 : newIn(tree) - newIn(signal.tree);
    if (
      !work.budget.allows(
        area > 0 ? this.addedArea + area : -Infinity,
        repeaters > 0 ? this.addedRepeaters + repeaters : -Infinity,
      )
    ) {
      this.wasRefused = true;
      return false;
    }
    this.addedArea += area;
    this.addedRepeaters += repeaters;
    return true;
  }
}
