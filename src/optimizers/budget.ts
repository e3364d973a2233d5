import type { DesignObserver } from '../design/editor.js';
import type { InstanceId, Netlist } from '../design/netlist.js';

/** Counts the repeaters and the area that a run has added, against its limits. */
export class Budget implements DesignObserver {
  buffers = 0;
  /** µm²; negative where more was removed. */
  area = 0;
  /** The limit that last refused a change. */
  reached: 'bufferBudget' | 'areaBudget' | null = null;
  private readonly originalInstances: number;

  constructor(
    private readonly netlist: Netlist,
    readonly maxBuffers: number,
    readonly maxArea: number,
  ) {
    this.originalInstances = netlist.instanceCount;
  }

  /** Whether the design is within the limits, with so much more area and so many more repeaters. */
  allows(area = 0, buffers = 0): boolean {
    const exceeded =
      this.buffers + buffers > this.maxBuffers
        ? 'bufferBudget'
        : this.area + area > this.maxArea + 1e-9
          ? 'areaBudget'
          : null;
    this.reached = exceeded ?? this.reached;
    return exceeded === null;
  }

  instanceArrived(instance: InstanceId): void {
    this.count(instance, 1);
  }

  instanceLeaving(instance: InstanceId): void {
    this.count(instance, -1);
  }

  private count(instance: InstanceId, sign: number): void {
    this.area += sign * this.netlist.cellOf(instance).area;
    if (instance >= this.originalInstances) this.buffers += sign;
  }
}
