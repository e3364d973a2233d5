import type { Limit } from '../../../design/constraints.js';
import { FALL, RISE, type PerEdge } from '../../../design/minMax.js';
import { Netlist, NONE, type CellId, type InstanceId, type PinId } from '../../../design/netlist.js';
import { linearTable, type Table } from '../../../design/table.js';
import { IntList } from '../../../util/intList.js';
import { Workspace } from '../../workspace.js';
import type { Permissions, Spending } from '../permissions.js';
import { LAGRANGIAN } from '../tuning.js';
import { ARC_KINDS } from './arcTables.js';
import { CellFacts } from './cellFacts.js';
import type { SketchContext } from './findLogicalNets.js';
import type { BufferTree, LogicalNet } from './logicalNet.js';

/** A pin where the sketch's paths end: a timing check, or logic that it leaves out. */
export interface SketchEndpoint {
  pin: PinId;
  /** By edge: the required time with the check's margin left in, and the margin's table over both slews. */
  deadline: PerEdge;
  margin: PerEdge<Table | null>;
  clockSlew: number;
  /** Its part in the TNS. */
  weight: number;
}

/** What the sketches of all scenes have in common. */
export interface SketchedDesign {
  sketches: Sketch[];
  cell: Int32Array;
  cellPin: Int32Array;
  /** What they have added to the design, and whether a budget has refused a change since this was last reset. */
  spent: Spending;
  wasRefused: boolean;
}

/**
 * A copy of the circuit in one scene that is quick to change and to time: gates, and between them one tree of wires and repeaters
 * for each net. It has one arrival for each pin and edge; offsets from the real timer stand in for the rest.
 * Arrays over pins and edges are indexed by twice the pin plus the edge.
 */
export class Sketch {
  readonly endpoints: SketchEndpoint[] = [];
  readonly netlist: Netlist;
  /** By instance. */
  readonly cell: Int32Array;
  /** By sink: 1 + the index of its net, and its index among its cell's pins, which a swap changes. */
  private readonly netNumber: Int32Array;
  readonly cellPin: Int32Array;
  readonly capacitance: Float64Array;
  /** As it was when the sketch was last timed. */
  readonly timedCapacitance: Float64Array;
  readonly slewLimit: Float64Array;

  readonly arrival: Float64Array;
  readonly slew: Float64Array;
  readonly required: Float64Array;
  /** From its net's driver, without the offset. */
  readonly treeDelay: Float64Array;
  readonly offset: Float64Array;

  /** By arc. Where `arcFrom` has no net, `arcStart` and `arcSlew` say how the arc's input switches. */
  readonly arcFrom: Int32Array;
  readonly arcKind: Uint8Array;
  readonly arcIsFed: Uint8Array;
  readonly arcStart: Float64Array;
  readonly arcSlew: Float64Array;
  readonly arcDelay: Float64Array;
  /** Its index among the real timer's edges into the driver. */
  readonly arcSlot: Int32Array;

  readonly work: Workspace;
  readonly facts: CellFacts;
  readonly permissions: Permissions;

  /** The nets run from inputs to outputs. */
  constructor(
    context: SketchContext,
    readonly nets: LogicalNet[],
    readonly shared: SketchedDesign,
  ) {
    const { work } = context;
    [this.work, this.facts, this.permissions] = [work, context.facts, context.permissions];
    const netlist = (this.netlist = work.netlist);
    const { pinCount } = netlist;
    [this.cell, this.cellPin] = [shared.cell, shared.cellPin];
    [this.capacitance, this.timedCapacitance, this.slewLimit] = [0, 1, 2].map(() => new Float64Array(pinCount));
    [this.arrival, this.slew, this.required, this.treeDelay, this.offset] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(2 * pinCount),
    );
    this.netNumber = new Int32Array(pinCount);

    const [froms, kinds, feds, slots] = [0, 1, 2, 3].map(() => new IntList(8 * this.nets.length));
    const addArc = (from: PinId, kind: number, isFed: boolean, slot: number): void => {
      froms.push(from);
      kinds.push(kind);
      feds.push(Number(isFed));
      slots.push(slot);
    };
    const feedsArcs = new Uint8Array(pinCount);
    const { graph } = work.timer;
    for (const [index, net] of this.nets.entries()) {
      net.firstArc = froms.length;
      if (net.instance === NONE) for (const kind of [0, ARC_KINDS - 1]) addArc(net.driver, kind, false, 0);
      for (const { pin, role, slot, transitions } of graph.arcsInto(net.driver)) {
        // Signals come in order, so only a pin on a loop lacks its own by now.
        const isFed = role === 'gate' && this.netNumber[pin] > 0;
        if (isFed) feedsArcs[pin] = 1;
        this.cellPin[pin] = pin - netlist.instanceFirstPin[net.instance];
        for (let kind = 0; kind < ARC_KINDS; kind++)
          if (transitions[kind & 1].some(({ inputEdge }) => inputEdge === kind >> 1)) addArc(pin, kind, isFed, slot);
      }
      net.endArc = froms.length;
      for (const pin of net.sinks) {
        this.netNumber[pin] = index + 1;
        if (!netlist.isPort(pin)) this.cellPin[pin] = pin - netlist.instanceFirstPin[netlist.pinOwner[pin]];
        this.refreshPin(pin);
      }
    }
    [this.arcFrom, this.arcSlot] = [froms.toArray(), slots.toArray()];
    [this.arcKind, this.arcIsFed] = [new Uint8Array(kinds.toArray()), new Uint8Array(feds.toArray())];
    [this.arcStart, this.arcSlew, this.arcDelay] = [0, 1, 2].map(() => new Float64Array(froms.length));
    const slewMargin = linearTable(0, work.repeaters.slewWeight, 0);

    for (const pin of this.nets.flatMap(({ sinks }) => sinks)) {
      const check = graph.setupCheck(pin);
      if ((feedsArcs[pin] && !check) || work.timer.pinSlack(pin) === Infinity) continue;
      const clockSlew = check ? work.timer.slew(check.clock, check.clockEdge) : 0;
      const isExit = !check && !netlist.isPort(pin);
      const margin = check?.margin ?? (isExit ? [slewMargin, slewMargin] : [null, null]);
      this.endpoints.push({
        pin,
        deadline: [Infinity, Infinity],
        margin,
        clockSlew,
        weight: isExit ? LAGRANGIAN.exitWeight : 1,
      });
    }
  }

  netOf(sink: PinId): LogicalNet | undefined {
    return this.netNumber[sink] > 0 ? this.nets[this.netNumber[sink] - 1] : undefined;
  }

  /** The cells that a net's driver may have, its present one first. */
  cellsFor(net: LogicalNet): CellId[] {
    const present = this.cellOf(net);
    return net.siblings.every(({ isEditable }) => isEditable)
      ? this.permissions.cellsFor(net.instance, present)
      : [present];
  }

  /** Gives a net another tree and driver, in all scenes. False, with nothing changed, if a budget refuses that. */
  change(net: LogicalNet, tree: BufferTree, cell: CellId): boolean {
    const { facts, shared } = this;
    const { spent } = shared;
    const old = this.cellOf(net);
    const more = {
      area: tree.area - net.tree.area + (cell === NONE ? 0 : facts.cells[cell].area - facts.cells[old].area),
      repeaters: tree === net.tree ? 0 : this.addedIn(tree) - this.addedIn(net.tree),
    };
    if (!this.permissions.maySpend(spent, more)) {
      shared.wasRefused = true;
      return false;
    }
    spent.area += more.area;
    spent.repeaters += more.repeaters;
    for (const { nets } of shared.sketches) nets[net.index].tree = tree;
    if (cell !== old) {
      this.cell[net.instance] = cell;
      this.refreshPinsOf(net.instance);
    }
    return true;
  }

  /** After its cell or the order of its pins changed. */
  refreshPinsOf(instance: InstanceId): void {
    const first = this.netlist.instanceFirstPin[instance];
    for (let pin = first; pin < first + this.facts.cells[this.cell[instance]].pins.length; pin++)
      if (this.netOf(pin)) for (const sketch of this.shared.sketches) sketch.refreshPin(pin);
  }

  private addedIn({ cell, instance }: BufferTree): number {
    const isAdded = (node: number): boolean => instance[node] === NONE || this.work.isAdded(instance[node]);
    return cell.reduce((sum, each, node) => sum + Number(each !== NONE && isAdded(node)), 0);
  }

  private refreshPin(pin: PinId): void {
    const { netlist, work, facts } = this;
    const own = netlist.isPort(pin) ? null : facts.cells[this.cell[netlist.pinOwner[pin]]].pins[this.cellPin[pin]];
    this.capacitance[pin] = own
      ? (own.capacitance[RISE] + own.capacitance[FALL]) / 2
      : work.timer.pinCapacitance(pin, RISE);
    this.slewLimit[pin] = Math.max(
      facts.least.slew,
      Math.min(own?.maxSlew ?? Infinity, work.violations.limits.constrained('slew', pin)),
    );
  }

  driverLimit({ output, driver }: LogicalNet, cell: CellId, kind: Limit['kind']): number {
    const pin = cell === NONE ? null : this.facts.cells[cell].pins[output];
    const own = pin && (kind === 'slew' ? pin.maxSlew : kind === 'fanout' ? pin.maxFanout : pin.maxCapacitance);
    return Math.max(
      this.facts.least[kind],
      Math.min(own ?? Infinity, this.work.violations.limits.constrained(kind, driver)),
    );
  }

  /** The pin of the design that a sink now stands for. */
  realPin(pin: PinId): PinId {
    return this.netlist.isPort(pin)
      ? pin
      : this.netlist.instanceFirstPin[this.netlist.pinOwner[pin]] + this.cellPin[pin];
  }

  cellOf({ instance }: LogicalNet): CellId {
    return instance === NONE ? NONE : this.cell[instance];
  }
}
