import type { Constraints, Derates } from '../../design/constraints.js';
import type { Netlist, PinId } from '../../design/netlist.js';

type Factors = Partial<Record<keyof Derates, (number | undefined)[]>>;

/** The factors on delays: an instance's own, else its cell's, or a net's own; else the design's. */
export class Derating {
  private readonly design: Derates;
  private readonly hasOwn: boolean;
  private readonly own = {
    instance: new Map<number, Factors>(),
    cell: new Map<number, Factors>(),
    net: new Map<number, Factors>(),
  };

  constructor(
    { derates, objectDerates }: Constraints,
    private readonly netlist: Netlist,
  ) {
    this.design = derates;
    this.hasOwn = objectDerates.length > 0;
    for (const { on, name, kind, minMax, factor } of objectDerates) {
      const id =
        on === 'net' ? netlist.findNet(name) : on === 'cell' ? netlist.findCell(name) : netlist.findInstance(name);
      const factors = this.own[on].get(id) ?? {};
      (factors[kind] ??= [])[minMax >> 1] = factor;
      this.own[on].set(id, factors);
    }
  }

  /** For the arcs of the pin's cell. */
  ofCell(pin: PinId, minMaxEdge: number, isClock: boolean): number {
    const usual = (isClock ? this.design.clockCell : this.design.dataCell)[minMaxEdge >> 1];
    return this.hasOwn ? (this.ofInstance(pin, minMaxEdge, isClock ? 'clockCell' : 'dataCell') ?? usual) : usual;
  }

  ofCheck(pin: PinId, minMaxEdge: number): number {
    return (this.hasOwn ? this.ofInstance(pin, minMaxEdge, 'check') : undefined) ?? this.design.check[minMaxEdge >> 1];
  }

  /** As in OpenSTA, a net that a port drives has no factor of its own. */
  ofWire(driver: PinId, minMaxEdge: number, isClock: boolean): number {
    const usual = (isClock ? this.design.clockWire : this.design.dataWire)[minMaxEdge >> 1];
    if (!this.hasOwn || this.netlist.isPort(driver)) return usual;
    return (
      this.own.net.get(this.netlist.pinNet[driver])?.[isClock ? 'clockWire' : 'dataWire']?.[minMaxEdge >> 1] ?? usual
    );
  }

  private ofInstance(pin: PinId, minMaxEdge: number, kind: keyof Derates): number | undefined {
    const instance = this.netlist.pinOwner[pin];
    const ofCell = this.own.cell.get(this.netlist.instanceCell[instance]);
    return this.own.instance.get(instance)?.[kind]?.[minMaxEdge >> 1] ?? ofCell?.[kind]?.[minMaxEdge >> 1];
  }
}
