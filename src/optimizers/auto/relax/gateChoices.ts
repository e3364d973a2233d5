import { swappablePins } from '../../../design/cellClasses.js';
import { NONE, type CellId, type PinId } from '../../../design/netlist.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import type { Signal } from '../sketch/signal.js';
import { SignalTimer } from '../sketch/signalTimer.js';
import { Sketch } from '../sketch/sketch.js';
import { Multipliers } from './multipliers.js';
import { SignalCost } from './signalCost.js';

/** Sizes and pin orders for a signal's driver, judged by the slopes of the cost at its present load. */
export class GateChoices {
  constructor(
    private readonly sketch: Sketch,
    private readonly multipliers: Multipliers,
    private readonly timer: SignalTimer,
    private readonly cost: SignalCost,
    private readonly sizes: boolean,
  ) {}

  /** Its present cell first. */
  cellsFor(signal: Signal): CellId[] {
    const { work, cell } = this.sketch;
    const { instance } = signal;
    if (
      instance === NONE ||
      !(this.sizes || this.sketch.facts.repeaterOf[cell[instance]]) ||
      !work.rules.mayChange(instance) ||
      signal.siblings.some(({ isFree }) => !isFree)
    )
      return [this.sketch.cellOf(signal)];
    // A barred cell that the design came with may stay.
    const own = work.isAdded(instance) ? cell[instance] : work.original.netlist.instanceCell[instance];
    const cells = [cell[instance]];
    for (const other of work.sizesOf(own)) if (other !== cell[instance]) cells.push(other);
    if (!cells.includes(own)) cells.push(own);
    return cells;
  }

  /** What the gate costs as this cell, into this load. */
  estimate(signal: Signal, cell: CellId, load: number, lag: number): number {
    let cost = this.cost.ofCell(signal, cell) + this.ofOutput(signal, cell, load, lag);
    for (const sibling of signal.siblings) cost += this.ofOutput(sibling, cell, sibling.load, sibling.lag);
    return cost;
  }

  /** What another cell costs the gate's other outputs. */
  ofSiblings({ siblings }: Signal, cell: CellId): number {
    let cost = 0;
    for (const sibling of siblings) cost += this.ofOutput(sibling, cell, sibling.load, sibling.lag);
    return cost;
  }

  resize({ instance }: Signal, cell: CellId): void {
    const { sketch } = this;
    if (instance === NONE || sketch.cell[instance] === cell) return;
    sketch.cell[instance] = cell;
    const first = sketch.netlist.instanceFirstPin[instance];
    for (let pin = first; pin < first + sketch.facts.cells[cell].pins.length; pin++)
      if (sketch.signalOf(pin)) sketch.refreshPin(pin);
  }

  /** Lets inputs that the gate treats alike trade places, where that saves at least `leastGain`. */
  swapPins(signal: Signal, load: number, lag: number, leastGain: number): boolean {
    const { sketch } = this;
    const { instance } = signal;
    if (!this.sizes || instance === NONE || signal.siblings.length > 0 || !sketch.work.rules.mayChange(instance))
      return false;
    const { place } = sketch;
    const cell = sketch.cell[instance];
    const groups = swappablePins(sketch.facts.cells[cell]);
    const first = sketch.netlist.instanceFirstPin[instance];
    const mayMove = (pin: PinId): boolean => sketch.signalOf(pin)?.isFree === true && !sketch.work.isNamed(pin);
    let [present, hasSwapped] = [NaN, false];
    for (let index = 0; index < groups.length; index++) {
      for (const other of groups[index]) {
        const [a, b] = [first + index, first + other];
        if (other <= index || !mayMove(a) || !mayMove(b)) continue;
        if (Number.isNaN(present)) present = this.estimate(signal, cell, load, lag);
        [place[a], place[b]] = [place[b], place[a]];
        const swapped = this.estimate(signal, cell, load, lag);
        if (swapped < present - leastGain) [present, hasSwapped] = [swapped, true];
        else [place[a], place[b]] = [place[b], place[a]];
      }
    }
    for (let pin = first; hasSwapped && pin < first + groups.length; pin++)
      if (sketch.signalOf(pin)) sketch.refreshPin(pin);
    return hasSwapped;
  }

  private ofOutput(signal: Signal, cell: CellId, load: number, lag: number): number {
    const { sketch, timer, cost } = this;
    const { driver, firstArc, endArc } = signal;
    timer.drive(signal, cell, load, lag);
    let sum = cost.ofExcess(timer.driverExcess(signal, cell, load, 0));
    for (let edge = 0; edge < 2; edge++) sum += cost.driverSlewCost[2 * driver + edge] * timer.gateSlew[edge];
    for (let arc = firstArc; arc < endArc; arc++) {
      const flow = cost.driverFlow[2 * driver + (sketch.arcKind[arc] & 1)] * this.multipliers.share[arc];
      const delay = timer.arcDelay[arc - firstArc];
      sum += delay === NO_DEADLINE ? Infinity : flow * cost.penalty(delay - sketch.arcDelay[arc]);
    }
    return sum;
  }
}
