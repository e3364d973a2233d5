import { EARLY } from '../../../design/minMax.js';
import type { PinId } from '../../../design/netlist.js';
import { sumOf } from '../../../util/totals.js';
import { deficitsOfPins } from '../../hold/deficits.js';
import { usualDelay, type DelayCell } from '../../hold/delayCells.js';
import { driversInOrder } from '../../scenes/driversInOrder.js';
import type { SlackGuard } from '../../scenes/slackGuard.js';
import type { Workspace } from '../../workspace.js';
import type { LogicalNet } from '../sketch/logicalNet.js';
import type { TreeTimer } from '../sketch/treeTimer.js';
import { HOLD_MULTIPLIER } from '../tuning.js';

/**
 * What a faster net costs in hold repair, over all hold scenes. Each endpoint that is too early or nearly so sends the
 * price of a delay cell's picosecond back along its early paths. A net's sinks pay it once, since they can share a cell.
 * Times are in the ps of the workspace's own scene.
 */
export class HoldMultipliers {
  /** By sink: the cost of each ps that it lacks, and the ps that it has to spare. */
  private readonly multiplier: Float64Array;
  private readonly spare: Float64Array;

  constructor(work: Workspace, goal: SlackGuard, cell: DelayCell) {
    const { netlist, scenes, timer } = work;
    const multiplier = (this.multiplier = new Float64Array(netlist.pinCount));
    const spare = (this.spare = new Float64Array(netlist.pinCount).fill(Infinity));
    const ownDelay = usualDelay(work, cell, EARLY);
    const drivers = new Set<PinId>();
    for (const view of scenes.hold) {
      const delay = usualDelay(view, cell, EARLY);
      const endpoints = goal.breachesIn(view, -HOLD_MULTIPLIER.near * delay);
      for (const { pin } of endpoints) multiplier[pin] = 1;
      for (const [pin, deficit] of deficitsOfPins(
        view.timer,
        netlist.pinNet,
        EARLY,
        endpoints,
        -HOLD_MULTIPLIER.near * delay,
      )) {
        spare[pin] = Math.min(spare[pin], (-deficit * ownDelay) / delay);
        if (timer.graph.isDriver(pin)) drivers.add(pin);
      }
    }
    const price = (HOLD_MULTIPLIER.price * cell.cost) / ownDelay;
    for (const driver of drivers.size > 0 ? driversInOrder(scenes.hold, drivers).reverse() : []) {
      const sinks = netlist.pinsOf(netlist.pinNet[driver]).filter((pin) => !drivers.has(pin));
      const flow = sumOf(sinks, (pin) => multiplier[pin]);
      for (const pin of sinks) multiplier[pin] *= price / Math.max(1, flow);
      const inputs = new Set(scenes.hold.flatMap((view) => view.timer.graph.gateInputs(driver)));
      const early = [...inputs].filter((pin) => spare[pin] < Infinity);
      for (const pin of early) multiplier[pin] += Math.min(1, flow) / early.length;
    }
  }

  /** With the net just timed as the design has it. From then on, `spare` is what a sink would have without its net's delay. */
  calibrate(net: LogicalNet, timer: TreeTimer): void {
    const gate = gateDelay(net, timer);
    for (const [sink, pin] of net.sinks.entries()) this.spare[pin] -= gate + sinkDelay(timer, sink);
  }

  /** With the net just timed. */
  costOf(net: LogicalNet, timer: TreeTimer): number {
    const gate = gateDelay(net, timer);
    let cost = 0;
    for (let sink = 0; sink < net.sinks.length; sink++) {
      const pin = net.sinks[sink];
      if (this.multiplier[pin] > 0)
        cost += this.multiplier[pin] * Math.max(0, -(this.spare[pin] + gate + sinkDelay(timer, sink)));
    }
    return cost;
  }
}

function gateDelay({ firstArc, endArc }: LogicalNet, { arcDelay }: TreeTimer): number {
  let sum = 0;
  for (let arc = 0; arc < endArc - firstArc; arc++) sum += arcDelay[arc];
  return sum / (endArc - firstArc || 1);
}

function sinkDelay(timer: TreeTimer, sink: number): number {
  return (timer.sinkDelay[2 * sink] + timer.sinkDelay[2 * sink + 1]) / 2;
}
