import type { Warn } from '../../design/diagnostics.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import { IntList } from '../../util/intList.js';
import type { Edge } from './cellGraph.js';
import type { TimingGraph } from './timingGraph.js';

/** Room between levels, so that a new buffer seldom moves what lies behind it. */
const SPACING = 16;
const ON_PATH = -1;
const MAX_LOOP_WARNINGS = 10;

/**
 * An order of the drivers from inputs to outputs. Combinational loops are broken. Loops through a latch or through a
 * register's clock stay, and the timer goes round them until nothing changes.
 */
export class Levels {
  /** By driver pin: above the levels of all that it depends on. */
  level: Int32Array = new Int32Array(0);
  /** Pins at which a loop was cut. An edit there may move the cut. */
  readonly cuts = new Set<PinId>();
  /** The drivers before any edit, depth first: each comes soon after its inputs, while their data is still in the cache. */
  firstOrder = new IntList();

  constructor(
    private readonly graph: TimingGraph,
    warn: Warn,
  ) {
    const isOrdered = (edge: Edge): boolean => edge.role !== 'latch';
    if (this.assign(isOrdered).length === 0) return;
    const { netlist } = graph;
    for (const [count, { from, to }] of this.assign((edge) => edge.role === 'gate').entries()) {
      graph.disableArc(from, to);
      this.cuts.add(from);
      if (count >= MAX_LOOP_WARNINGS) continue;
      const message = `A combinational loop is broken from ${netlist.pinName(from)} to ${netlist.pinName(to)}`;
      warn({ code: 'COMBINATIONAL_LOOP', message });
    }
    for (const { from } of this.assign(isOrdered)) this.cuts.add(from);
  }

  /** Restores the order behind drivers whose nets changed. False if they now lie on a loop. */
  repair(drivers: PinId[], newDrivers: PinId[]): boolean {
    const { graph } = this;
    const { netlist } = graph;
    const level = (this.level = grow(this.level, netlist.pinCount));
    for (const driver of newDrivers) level[driver] = 0;
    const raised = [...drivers];
    const raiseBehind = (pin: PinId, index: number): void => {
      if (this.cuts.has(pin)) return;
      for (const edge of graph.fanout(pin)) {
        const to = graph.firstPinOf(pin) + edge.to;
        if (edge.role === 'latch' || level[to] > level[raised[index]]) continue;
        level[to] = level[raised[index]] + 1;
        raised.push(to);
      }
    };
    for (let index = 0; index < raised.length; index++) {
      // Past this much work, a fresh start is cheaper, and finds any loop.
      if (index > drivers.length + 4 * netlist.pinCount) return false;
      raiseBehind(raised[index], index);
      for (let pin = graph.firstPinDrivenBy(raised[index]); pin !== NONE; pin = netlist.pinNext[pin]) {
        if (!graph.drives[pin]) raiseBehind(pin, index);
      }
    }
    return true;
  }

  /** A depth-first walk towards the inputs. Returns the edges that close a loop. */
  private assign(follows: (edge: Edge) => boolean): { from: PinId; to: PinId }[] {
    const { graph } = this;
    const level = (this.level = new Int32Array(graph.netlist.pinCount));
    const closing: { from: PinId; to: PinId }[] = [];
    const stack: PinId[] = [];
    const order = (this.firstOrder = new IntList(level.length));
    let driver = NONE;
    let from = NONE;
    let deepest = 0;
    const enter = (source: PinId): void => {
      if (level[source] === ON_PATH) closing.push({ from, to: driver });
      else if (level[source] === 0) stack.push(source);
    };
    const leave = (source: PinId): void => {
      deepest = Math.max(deepest, level[source]);
    };

    for (let start = 0; start < level.length; start++) {
      if (graph.drives[start] && level[start] === 0) stack.push(start);
      while (stack.length > 0) {
        driver = stack[stack.length - 1];
        const entering = level[driver] === 0;
        if (entering) level[driver] = ON_PATH;
        else stack.pop();
        if (level[driver] > 0) continue;
        deepest = 0;
        for (const edge of graph.fanin(driver)) {
          from = graph.firstPinOf(driver) + edge.from;
          if (follows(edge)) graph.forEachSource(from, entering ? enter : leave);
        }
        if (entering) continue;
        level[driver] = deepest + SPACING;
        order.push(driver);
      }
    }
    return closing;
  }
}
