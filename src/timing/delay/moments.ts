import { grow } from '../../util/grow.js';
import type { RcTree } from './rcTree.js';

/**
 * The π load with the same first three admittance moments as a tree (O'Brien and Savarino). fF and ps/fF.
 *
 *   driver ──┬── resistance ──┬
 *           near             far
 */
export interface PiLoad {
  near: number;
  resistance: number;
  far: number;
}

/** The moments of one loaded RC tree, by node. It is refilled from net to net. */
export class Moments implements PiLoad {
  near = 0;
  resistance = 0;
  far = 0;
  /** The Elmore delay, ps. */
  first: Float64Array = new Float64Array(0);
  /** Σ R · C · Elmore, ps²: half the second moment of the impulse response. */
  second: Float64Array = new Float64Array(0);
  /** Σ L · C, ps². */
  inductive: Float64Array = new Float64Array(0);
  private below: Float64Array = new Float64Array(0);

  /** `load` is each node's whole capacitance, with its pin's. */
  compute(tree: RcTree, load: Float64Array): void {
    const { size, parent, resistance, inductance } = tree;
    if (size > this.first.length)
      for (const name of ['first', 'second', 'inductive', 'below'] as const) this[name] = grow(this[name], size);
    const { first, second, inductive, below } = this;

    for (let node = 0; node < size; node++) below[node] = load[node];
    for (let node = size - 1; node > 0; node--) below[parent[node]] += below[node];
    const total = below[0];
    first[0] = second[0] = inductive[0] = 0;
    for (let node = 1; node < size; node++) {
      first[node] = first[parent[node]] + resistance[node] * below[node];
      inductive[node] = inductive[parent[node]] + inductance[node] * below[node];
    }

    for (let node = 0; node < size; node++) below[node] = load[node] * first[node];
    for (let node = size - 1; node > 0; node--) below[parent[node]] += below[node];
    const y2 = below[0];
    let y3 = 0;
    for (let node = 1; node < size; node++) {
      second[node] = second[parent[node]] + resistance[node] * below[node];
      y3 += load[node] * second[node];
    }

    this.far = y3 > 0 ? Math.min(total, (y2 * y2) / y3) : 0;
    this.resistance = y3 > 0 ? (y3 * y3) / (y2 * y2 * y2) : 0;
    this.near = total - this.far;
  }
}
