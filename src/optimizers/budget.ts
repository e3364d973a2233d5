import type { DesignObserver } from '../design/editor.js';
import type { InstanceId, Netlist } from '../design/netlist.js';
import type { ChangeLedger } from './changeLedger.js';

/** The most repeaters and µm² to add, and the most cells to change. */
export interface Limits {
  buffers: number;
  area: number;
  changes: number;
}

/** Counts what a run has spent, against its limits. Without a ledger, changed cells are not counted. */
export class Budget implements DesignObserver {
  buffers = 0;
  /** µm²; negative where more was removed. */
  area = 0;
  /** The limit that last refused a change. */
  reached: 'bufferBudget' | 'areaBudget' | 'changeBudget' | null = null;
  private readonly originalInstances: number;

  constructor(
    private readonly netlist: Netlist,
    readonly limits: Limits,
    private readonly ledger: ChangeLedger | null = null,
  ) {
    this.originalInstances = netlist.instanceCount;
  }

  /** Whether the design is within the limits, with so much more area and so many more repeaters. */
  allows(area = 0, buffers = 0): boolean {
    const { limits, ledger } = this;
    if (this.buffers + buffers > limits.buffers) this.reached = 'bufferBudget';
    else if (this.area + area > limits.area + 1e-9) this.reached = 'areaBudget';
    else if (ledger && limits.changes < Infinity && ledger.cells.size > limits.changes) this.reached = 'changeBudget';
    else return true;
    return false;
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
