import type { Design } from '../../design/design.js';
import { PS_PER_OHM_FF } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import type { Parasitics, WireLayer } from '../../design/wires.js';
import { estimateTree } from '../../layout/estimateTree.js';
import { rootedAt } from '../../layout/netRoute.js';
import type { PointTree } from '../../layout/steinerBuilder.js';
import { grow } from '../../util/grow.js';

/** A route, or an estimate, which has no layers. */
export type Course = PointTree & { layer?: Uint8Array };

/** µm, from a node to its parent. */
export function edgeLength({ x, y, parent }: Course, node: number): number {
  return Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
}

/** The net's route, else its estimate, which is only good until the next call. Null where a pin is not placed. */
export function courseOf({ routes, netlist }: Design, net: NetId, root: PinId): Course | null {
  const route = routes.get(net);
  if (!route) return estimateTree(netlist, net, root);
  return { ...rootedAt(route, route.pin.indexOf(root)), size: route.pin.length };
}

export function lengthOfCourse(course: Course): number {
  let length = 0;
  for (let node = 1; node < course.size; node++) length += edgeLength(course, node);
  return length;
}

/** 1 pH · 1 fF in ps². */
export const PS2_PER_PH_FF = 1e-3;

/**
 * One net's wiring, rooted at a driver; every node comes after its parent. It is refilled from net to net.
 * Resistance is held in ps/fF and inductance in ps²/fF, so that products need no conversion.
 */
export class RcTree {
  size = 0;
  parent: Int32Array = new Int32Array(0);
  pin: Int32Array = new Int32Array(0);
  /** Of the edge to the parent. */
  resistance: Float64Array = new Float64Array(0);
  inductance: Float64Array = new Float64Array(0);
  /** The wire's alone, without pin loads. */
  capacitance: Float64Array = new Float64Array(0);

  /** Takes Ω, pH and fF, and returns the new node. */
  add(parent: number, pin: PinId, resistance: number, inductance: number, capacitance: number): number {
    const node = this.size++;
    if (node >= this.parent.length) {
      this.parent = grow(this.parent, this.size);
      this.pin = grow(this.pin, this.size);
      this.resistance = grow(this.resistance, this.size);
      this.inductance = grow(this.inductance, this.size);
      this.capacitance = grow(this.capacitance, this.size);
    }
    this.parent[node] = parent;
    this.pin[node] = pin;
    this.resistance[node] = resistance * PS_PER_OHM_FF;
    this.inductance[node] = inductance * PS2_PER_PH_FF;
    this.capacitance[node] = capacitance;
    return node;
  }

  /** Each edge becomes a π segment. `viaStacks` puts vias at the pins, and wherever the layer changes. */
  fillFromCourse(route: Course, layers: readonly WireLayer[], defaultLayer: number, viaStacks: number[] | null): void {
    this.size = 0;
    this.add(NONE, route.pin[0], 0, 0, 0);
    if (viaStacks) return this.addWithVias(route, layers, defaultLayer, viaStacks);
    for (let node = 1; node < route.size; node++) {
      const layer = layers[route.layer ? route.layer[node] : defaultLayer];
      this.addSegment(route.parent[node], route.pin[node], layer, edgeLength(route, node));
    }
  }

  private addWithVias(route: Course, layers: readonly WireLayer[], defaultLayer: number, stacks: number[]): void {
    const layerOf = (node: number): number => (route.layer ? route.layer[node] : defaultLayer);
    /** By node of the route: the node here at which its edge ends. */
    const ends = [0];
    /** By node of the route and layer: the far side of the vias, which the branches on that layer share. */
    const landings = new Map<number, number>();
    for (let node = 1; node < route.size; node++) {
      const [parent, layer] = [route.parent[node], layerOf(node)];
      const vias = Math.abs(stacks[layer] - (parent === 0 ? 0 : stacks[layerOf(parent)]));
      const key = parent * layers.length + layer;
      if (vias > 0 && !landings.has(key)) landings.set(key, this.add(ends[parent], NONE, vias, 0, 0));
      ends.push(this.addSegment(landings.get(key) ?? ends[parent], NONE, layers[layer], edgeLength(route, node)));
      if (route.pin[node] !== NONE) this.add(ends[node], route.pin[node], stacks[layer], 0, 0);
    }
  }

  private addSegment(parent: number, pin: PinId, layer: WireLayer, length: number): number {
    const half = (layer.capacitance * length) / 2;
    this.capacitance[parent] += half;
    return this.add(parent, pin, layer.resistance * length, layer.inductance * length, half);
  }

  toParasitics(): Parasitics {
    const { size } = this;
    const inductance = this.inductance.slice(1, size).map((value) => value / PS2_PER_PH_FF);
    return {
      pin: this.pin.slice(0, size),
      capacitance: this.capacitance.slice(0, size),
      from: this.parent.slice(1, size),
      to: Int32Array.from({ length: size - 1 }, (_, edge) => edge + 1),
      resistance: this.resistance.slice(1, size).map((value) => value / PS_PER_OHM_FF),
      inductance: inductance.some((value) => value > 0) ? inductance : null,
    };
  }
}
