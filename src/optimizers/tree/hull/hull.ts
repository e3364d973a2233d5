import { grow } from '../../../util/grow.js';

/**
 * The lower convex hull of candidates over (load, cost), lightest first. With fixed multipliers, all that lies
 * upstream adds a multiple of the load to the cost, so nothing off the hull can win.
 *
 *   cost │ •
 *        │  •   ×
 *        │    •    ×
 *        │        •
 *        └────────── load
 */
export class Hull {
  size = 0;
  load: Float64Array = new Float64Array(16);
  cost: Float64Array = new Float64Array(16);
  /** These two ride along for the limits: the longest Elmore delay to a gate below, and the count of those gates. */
  elmore: Float64Array = new Float64Array(16);
  fanout: Float64Array = new Float64Array(16);
  trace: Int32Array = new Int32Array(16);

  /**
   * Takes candidates in the order of load. Each fF costs at least `leastSlope` upstream, so a heavier candidate must
   * save more than that. True if it is kept, for now.
   */
  push(load: number, cost: number, elmore: number, fanout: number, trace: number, leastSlope: number): boolean {
    let at = this.size;
    if (at > 0 && this.cost[at - 1] - cost <= leastSlope * (load - this.load[at - 1])) return false;
    if (at > 0 && this.load[at - 1] === load) at--;
    for (; at > 1; at--) {
      const [lastLoad, lastCost] = [this.load[at - 1], this.cost[at - 1]];
      if ((lastCost - this.cost[at - 2]) * (load - lastLoad) < (cost - lastCost) * (lastLoad - this.load[at - 2]))
        break;
    }
    if (at === this.load.length) this.widen();
    this.load[at] = load;
    this.cost[at] = cost;
    this.elmore[at] = elmore;
    this.fanout[at] = fanout;
    this.trace[at] = trace;
    this.size = at + 1;
    return true;
  }

  /** Becomes the hull of two others. */
  setUnion(a: Hull, b: Hull, leastSlope: number): void {
    this.size = 0;
    for (let i = 0, j = 0; i < a.size || j < b.size;) {
      const from = j === b.size || (i < a.size && a.load[i] <= b.load[j]) ? a : b;
      const at = from === a ? i++ : j++;
      this.push(from.load[at], from.cost[at], from.elmore[at], from.fanout[at], from.trace[at], leastSlope);
    }
  }

  private widen(): void {
    const size = this.load.length + 1;
    for (const name of ['load', 'cost', 'elmore', 'fanout'] as const) this[name] = grow(this[name], size);
    this.trace = grow(this.trace, size);
  }
}
