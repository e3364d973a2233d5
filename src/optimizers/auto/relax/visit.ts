import { NONE, type CellId } from '../../../design/netlist.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import type { BufferTree, LogicalNet } from '../sketch/logicalNet.js';
import type { Sketch } from '../sketch/sketch.js';
import type { TreeTimer } from '../sketch/treeTimer.js';
import type { Lagrangian } from './lagrangian.js';
import type { Multipliers } from './multipliers.js';

/** What a move has to work with on one net: ways to price a change, and `offer`, which takes it or leaves it. */
export class Visit {
  readonly sketch: Sketch;
  readonly net: LogicalNet;
  readonly multipliers: Multipliers;
  readonly timer: TreeTimer;
  /** Those that the driver may have, the one that it has at the start first. */
  readonly cells: CellId[];
  private readonly load: number;
  private readonly meanElmore: number;
  private presentCost = NaN;

  /**
   * The net with this index must have just been timed. It is urgent where much is at stake, or a limit is broken.
   * `others` visit it in the other scenes, and every price includes theirs.
   */
  constructor(
    readonly lagrangian: Lagrangian,
    index: number,
    readonly isUrgent: boolean,
    readonly leastGain: number,
    readonly others: Visit[],
  ) {
    this.sketch = lagrangian.sketch;
    const net = (this.net = this.sketch.nets[index]);
    this.multipliers = lagrangian.multipliers;
    this.timer = lagrangian.timer;
    this.cells = this.sketch.cellsFor(net);
    this.load = this.timer.load;
    this.meanElmore = this.timer.meanElmore;
  }

  /** Quickly, by slopes: what the driver costs as this cell, with the load that it had at the start. */
  estimate(cell: CellId): number {
    const { net } = this;
    let cost = this.lagrangian.ofCell(net, cell) + this.ofOutput(net, cell, this.load, this.meanElmore);
    for (const sibling of net.siblings) cost += this.ofOutput(sibling, cell, sibling.load, sibling.elmore);
    for (const other of this.others) cost += other.estimate(cell) - this.costOfCell(cell);
    return cost;
  }

  /** Gives the net this tree and driver, if that lowers the Lagrangian and the budgets allow it. The tree must keep each sink's polarity. */
  offer(tree: BufferTree, cell: CellId): void {
    const { net, sketch } = this;
    if (Number.isNaN(this.presentCost)) this.presentCost = this.costOf(net.tree, sketch.cellOf(net));
    const cost = this.costOf(tree, cell);
    if (cost < this.presentCost - this.leastGain && sketch.change(net, tree, cell)) this.presentCost = cost;
  }

  private costOf(tree: BufferTree, cell: CellId): number {
    const own = this.lagrangian.of(this.net, tree, cell);
    let more = 0;
    for (const sibling of this.net.siblings) more += this.ofOutput(sibling, cell, sibling.load, sibling.elmore);
    for (const other of this.others) more += other.costOf(tree, cell) - tree.cost - this.costOfCell(cell);
    return own + more;
  }

  /** It is in every scene's Lagrangian, but is paid once. */
  private costOfCell(cell: CellId): number {
    return cell === NONE ? 0 : this.sketch.facts.cost[cell];
  }

  private ofOutput(net: LogicalNet, cell: CellId, load: number, elmore: number): number {
    const { sketch, timer, lagrangian } = this;
    const { driver, firstArc, endArc } = net;
    timer.drive(net, cell, load, elmore);
    let sum = lagrangian.ofExcess(timer.driverExcess(net, cell, load, 0));
    for (let edge = 0; edge < 2; edge++) sum += lagrangian.driverSlewCost[2 * driver + edge] * timer.gateSlew[edge];
    for (let arc = firstArc; arc < endArc; arc++) {
      const multiplier =
        lagrangian.driverMultiplier[2 * driver + (sketch.arcKind[arc] & 1)] * this.multipliers.share[arc];
      const delay = timer.arcDelay[arc - firstArc];
      sum += delay === NO_DEADLINE ? Infinity : multiplier * lagrangian.penalty(delay - sketch.arcDelay[arc]);
    }
    return sum;
  }
}
