import type { DesignObserver } from '../design/editor.js';
import { NONE, type InstanceId, type NetId, type Netlist, type PinId } from '../design/netlist.js';
import { changeOfCell, formerNetOf, needsNewWires } from '../design/whatChanged.js';

/** The cells and nets that differ from the input now. What is changed back leaves it again. */
export class ChangeLedger implements DesignObserver {
  private readonly changed = { cells: new Set<InstanceId>(), nets: new Set<NetId>() };
  private readonly doubtful = { cells: new Set<InstanceId>(), nets: new Set<NetId>() };

  constructor(
    private readonly before: Netlist,
    private readonly after: Netlist,
  ) {}

  /** Added, removed, resized or moved, or with swapped pins. */
  get cells(): ReadonlySet<InstanceId> {
    return this.settled('cells', (cell) => changeOfCell(this.before, this.after, cell) !== null || this.hasSwap(cell));
  }

  /** Those that need new wires. */
  get nets(): ReadonlySet<NetId> {
    return this.settled('nets', (net) => needsNewWires(this.before, this.after, net));
  }

  instanceArrived(instance: InstanceId): void {
    this.doubtful.cells.add(instance);
    for (const net of this.after.netsOfInstance(instance)) this.doubtful.nets.add(net);
  }

  instanceLeaving(instance: InstanceId): void {
    this.instanceArrived(instance);
  }

  pinReconnected(pin: PinId, oldNet: NetId): void {
    if (!this.after.isPort(pin)) this.doubtful.cells.add(this.after.pinOwner[pin]);
    for (const net of [oldNet, this.after.pinNet[pin]]) if (net !== NONE) this.doubtful.nets.add(net);
  }

  private settled(kind: 'cells' | 'nets', differs: (id: number) => boolean): Set<number> {
    for (const id of this.doubtful[kind]) this.changed[kind][differs(id) ? 'add' : 'delete'](id);
    this.doubtful[kind].clear();
    return this.changed[kind];
  }

  private hasSwap(instance: InstanceId): boolean {
    const { before, after } = this;
    if (instance >= before.instanceCount || after.instanceCell[instance] === NONE) return false;
    const formerNets = before.netsOfInstance(instance);
    return after
      .pinsOfInstance(instance)
      .some((pin) => after.pinNet[pin] !== formerNetOf(before, pin) && formerNets.includes(after.pinNet[pin]));
  }
}
