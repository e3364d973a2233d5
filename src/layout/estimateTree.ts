import type { Point } from '../design/geometry.js';
import { NONE, type NetId, type Netlist, type PinId } from '../design/netlist.js';
import { grow } from '../util/grow.js';
import { SteinerBuilder, type PointTree } from './steinerBuilder.js';

/** Beyond this many pins the built-in sort is faster. Chosen by trial. */
const MOST_FOR_INSERTION_SORT = 32;

/** How much a path's length counts against the wire's. OpenROAD's estimates use the same figure. */
export const ESTIMATE_ALPHA = 0.3;

export interface Terminal extends Point {
  pin: PinId;
}

const builder = new SteinerBuilder();
const order: number[] = [];
let pins: Int32Array = new Int32Array(0);
let xs: Float64Array = new Float64Array(0);
let ys: Float64Array = new Float64Array(0);

const byPosition = (a: number, b: number): number => xs[a] - xs[b] || ys[a] - ys[b] || pins[a] - pins[b];

/** To a picometre, so that a position which went through a file gives the same tree. */
const snap = (position: number): number => Math.round(position * 1e6) / 1e6;

/**
 * The Steiner tree that stands for a net without a route; null where a pin is not placed. It depends on the pins'
 * positions alone, not on their order, and is only good until the next call.
 */
export function estimateTree(netlist: Netlist, net: NetId, root: PinId): PointTree | null {
  let count = 0;
  for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
    const x = snap(netlist.pinX(pin));
    const y = snap(netlist.pinY(pin));
    if (Number.isNaN(x)) return null;
    if (pin === root) {
      builder.start(pin, x, y);
      continue;
    }
    if (count === pins.length) [pins, xs, ys] = [grow(pins, count + 1), grow(xs, count + 1), grow(ys, count + 1)];
    pins[count] = pin;
    xs[count] = x;
    ys[count] = y;
    order[count] = count++;
  }
  sortOrder(count);
  for (let index = 0; index < count; index++) builder.add(pins[order[index]], xs[order[index]], ys[order[index]]);
  return builder.build(ESTIMATE_ALPHA);
}

/** The same over any points, with any weight on path length. It is only good until the next call. */
export function steinerTree(root: Terminal, others: Terminal[], alpha = ESTIMATE_ALPHA): PointTree {
  builder.start(root.pin, root.x, root.y);
  for (const { pin, x, y } of others.toSorted((a, b) => a.x - b.x || a.y - b.y || a.pin - b.pin))
    builder.add(pin, x, y);
  return builder.build(alpha);
}

function sortOrder(count: number): void {
  if (count > MOST_FOR_INSERTION_SORT) {
    order.length = count;
    order.sort(byPosition);
    return;
  }
  // The built-in sort costs more to call than this does to run.
  for (let next = 1; next < count; next++) {
    let at = next;
    for (; at > 0 && byPosition(order[at - 1], next) > 0; at--) order[at] = order[at - 1];
    order[at] = next;
  }
}
