import { FALL, RISE } from '../../../design/minMax.js';
import { lookup } from '../../../design/table.js';
import { Sketch, type SketchEndpoint } from './sketch.js';
import { TreeTimer } from './treeTimer.js';

/** Stands for no arrival, and unlike −∞ it survives a subtraction. */
export const NEVER = -1e9;

/** When an arc's input switches. */
export function arcInput({ arcIsFed, arcFrom, arcKind, arcStart, arrival }: Sketch, arc: number): number {
  return arcIsFed[arc] ? arrival[2 * arcFrom[arc] + (arcKind[arc] >> 1)] : arcStart[arc];
}

/** Arrivals and slews, from inputs to outputs. */
export function timeSketch(sketch: Sketch, timer: TreeTimer): void {
  const { arrival, slew, treeDelay, offset, arcDelay, arcKind } = sketch;
  sketch.timedCapacitance.set(sketch.capacitance);
  for (const net of sketch.nets) {
    const { driver, sinks, inverted, firstArc } = net;
    timer.time(net, net.tree, sketch.cellOf(net));
    net.load = timer.load;
    net.elmore = timer.meanElmore;
    arrival[2 * driver] = arrival[2 * driver + 1] = NEVER;
    for (let arc = firstArc; arc < net.endArc; arc++) {
      const at = 2 * driver + (arcKind[arc] & 1);
      arrival[at] = Math.max(arrival[at], arcInput(sketch, arc) + (arcDelay[arc] = timer.arcDelay[arc - firstArc]));
    }
    for (let edge = 0; edge < 2; edge++) {
      slew[2 * driver + edge] = timer.gateSlew[edge];
      for (let sink = 0; sink < sinks.length; sink++) {
        const at = 2 * sinks[sink] + (edge ^ inverted[sink]);
        treeDelay[at] = timer.sinkDelay[2 * sink + edge];
        slew[at] = timer.sinkSlew[2 * sink + edge];
        arrival[at] = arrival[2 * driver + edge] + treeDelay[at] + offset[at];
      }
    }
  }
}

export function checkMargin({ margin, clockSlew }: SketchEndpoint, edge: number, slew: number): number {
  return margin[edge] ? lookup(margin[edge], slew, clockSlew) : 0;
}

/**
 * Sets the offsets so that every pin has the real timer's slack, which brings in clocks and exceptions. With
 * `absorbsError` they cover the sketch's own error too, which only pays once the trees have mostly settled.
 */
export function calibrate(sketch: Sketch, treeTimer: TreeTimer, absorbsError: boolean): void {
  const { arcFrom, arcKind, arcIsFed, arcSlot, arcStart, arcSlew, offset, netlist } = sketch;
  const { timer } = sketch.work;
  for (let arc = 0; arc < arcFrom.length; arc++)
    if (!arcIsFed[arc]) arcSlew[arc] = timer.slew(arcFrom[arc], arcKind[arc] >> 1);
  timeSketch(sketch, treeTimer);

  const latest = new Float64Array(offset.length).fill(Infinity);
  for (const { driver, firstArc, endArc } of sketch.nets) {
    for (let arc = firstArc; arc < endArc; arc++) {
      const [from, inputEdge, edge] = [arcFrom[arc], arcKind[arc] >> 1, arcKind[arc] & 1];
      const slack = timer.slack(driver, edge);
      const real = timer.arcDelay(driver, arcSlot[arc], netlist.isPort(driver) ? 0 : inputEdge, edge);
      const start = timer.arrival(driver, edge) - (absorbsError ? sketch.arcDelay[arc] : real);
      if (arcIsFed[arc])
        latest[2 * from + inputEdge] = Math.min(
          latest[2 * from + inputEdge],
          slack < Infinity ? start + slack : Infinity,
        );
      else
        arcStart[arc] = finiteOr(
          start -
            (from === driver || timer.graph.isClock(from) ? 0 : Math.max(0, timer.slack(from, inputEdge) - slack)),
          NEVER,
        );
    }
  }
  for (const endpoint of sketch.endpoints) {
    for (const edge of [RISE, FALL]) {
      const at = 2 * endpoint.pin + edge;
      latest[at] = Math.min(latest[at], finiteOr(timer.required(endpoint.pin, edge), Infinity));
      endpoint.deadline[edge] =
        latest[at] + checkMargin(endpoint, edge, absorbsError ? sketch.slew[at] : timer.slew(endpoint.pin, edge));
    }
  }
  for (const { driver, sinks, inverted } of sketch.nets) {
    for (const [sink, pin] of sinks.entries()) {
      for (let edge = 0; edge < 2; edge++) {
        const at = 2 * pin + edge;
        const arrival = absorbsError
          ? timer.arrival(driver, edge ^ inverted[sink]) + sketch.treeDelay[at]
          : timer.arrival(pin, edge);
        offset[at] = finiteOr(latest[at] - timer.slack(pin, edge) - arrival, NEVER);
      }
    }
  }
}

function finiteOr(value: number, otherwise: number): number {
  return Number.isFinite(value) ? value : otherwise;
}
