import type { Limit } from '../../../design/constraints.js';
import { FALL, RISE, type PerEdge } from '../../../design/minMax.js';
import { Netlist, NONE, type CellId, type PinId } from '../../../design/netlist.js';
import { linearTable, type Table } from '../../../design/table.js';
import { IntList } from '../../../util/intList.js';
import { Workspace } from '../../workspace.js';
import { ARC_KINDS } from './arcTables.js';
import { CellFacts } from './cellFacts.js';
import { findSignals } from './findSignals.js';
import type { Signal } from './signal.js';

/** A pin where the sketch's paths end: a timing check, or logic that it leaves out. */
export interface SketchEndpoint {
  pin: PinId;
  /** By edge: the required time with the check's margin left in, and the margin's table over both slews. */
  deadline: PerEdge;
  margin: PerEdge<Table | null>;
  clockSlew: number;
  /** Its part in the total slack: less where paths only leave the sketch, since few of them are an endpoint's worst. */
  weight: number;
}

const EXIT_WEIGHT = 0.2;

/**
 * A copy of the circuit that is quick to change and to time: gates, and between them one tree of wires and repeaters
 * for each signal. It has one arrival for each pin and edge; offsets from the real timer stand in for the rest.
 * Arrays over pins and edges are indexed by twice the pin plus the edge.
 */
export class Sketch {
  /** From inputs to outputs. */
  readonly signals: Signal[];
  readonly endpoints: SketchEndpoint[] = [];
  readonly netlist: Netlist;
  /** By instance. */
  readonly cell: Int32Array;
  /** By sink: 1 + the index of its signal, and its index among its cell's pins, which a swap changes. */
  private readonly signalNumber: Int32Array;
  readonly place: Int32Array;
  readonly capacitance: Float64Array;
  /** As it was when the sketch was last timed. */
  readonly timedCapacitance: Float64Array;
  readonly slewLimit: Float64Array;

  readonly arrival: Float64Array;
  readonly slew: Float64Array;
  readonly required: Float64Array;
  /** From its signal's driver, without the offset. */
  readonly treeDelay: Float64Array;
  readonly offset: Float64Array;

  /** By arc. Where `arcFrom` has no signal, `arcStart` and `arcSlew` say how the arc's input switches. */
  readonly arcFrom: Int32Array;
  readonly arcKind: Uint8Array;
  readonly arcIsFed: Uint8Array;
  readonly arcStart: Float64Array;
  readonly arcSlew: Float64Array;
  readonly arcDelay: Float64Array;
  /** Its index among the real timer's edges into the driver. */
  readonly arcSlot: Int32Array;

  constructor(
    readonly work: Workspace,
    readonly facts: CellFacts,
    { allowances, mostSinks }: { allowances: Map<PinId, number>; mostSinks: number },
  ) {
    const netlist = (this.netlist = work.netlist);
    const { pinCount } = netlist;
    this.cell = netlist.instanceCell.slice(0, netlist.instanceCount);
    this.place = new Int32Array(pinCount);
    [this.capacitance, this.timedCapacitance, this.slewLimit] = [0, 1, 2].map(() => new Float64Array(pinCount));
    [this.arrival, this.slew, this.required, this.treeDelay, this.offset] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(2 * pinCount),
    );
    this.signals = findSignals(work, facts, mostSinks);
    this.signalNumber = new Int32Array(pinCount);

    const [froms, kinds, feds, slots] = [0, 1, 2, 3].map(() => new IntList(8 * this.signals.length));
    const addArc = (from: PinId, kind: number, isFed: boolean, slot: number): void => {
      froms.push(from);
      kinds.push(kind);
      feds.push(Number(isFed));
      slots.push(slot);
    };
    const feedsArcs = new Uint8Array(pinCount);
    const { graph } = work.timer;
    for (const [index, signal] of this.signals.entries()) {
      signal.allowance = allowances.get(signal.driver) ?? signal.allowance;
      signal.firstArc = froms.length;
      if (signal.instance === NONE) for (const kind of [0, ARC_KINDS - 1]) addArc(signal.driver, kind, false, 0);
      for (const { pin, role, slot, transitions } of graph.arcsInto(signal.driver)) {
        // Signals come in order, so only a pin on a loop lacks its own by now.
        const isFed = role === 'gate' && this.signalNumber[pin] > 0;
        if (isFed) feedsArcs[pin] = 1;
        this.place[pin] = pin - netlist.instanceFirstPin[signal.instance];
        for (let kind = 0; kind < ARC_KINDS; kind++)
          if (transitions[kind & 1].some(({ inputEdge }) => inputEdge === kind >> 1)) addArc(pin, kind, isFed, slot);
      }
      signal.endArc = froms.length;
      for (const pin of signal.sinks) {
        this.signalNumber[pin] = index + 1;
        if (!netlist.isPort(pin)) this.place[pin] = pin - netlist.instanceFirstPin[netlist.pinOwner[pin]];
        this.refreshPin(pin);
      }
    }
    [this.arcFrom, this.arcSlot] = [froms.toArray(), slots.toArray()];
    [this.arcKind, this.arcIsFed] = [new Uint8Array(kinds.toArray()), new Uint8Array(feds.toArray())];
    [this.arcStart, this.arcSlew, this.arcDelay] = [0, 1, 2].map(() => new Float64Array(froms.length));
    const slewMargin = linearTable(0, work.repeaters.slewWeight, 0);

    for (const pin of this.signals.flatMap(({ sinks }) => sinks)) {
      const check = graph.setupCheck(pin);
      if ((feedsArcs[pin] && !check) || work.timer.pinSlack(pin) === Infinity) continue;
      const clockSlew = check ? work.timer.slew(check.clock, check.clockEdge) : 0;
      const isExit = !check && !netlist.isPort(pin);
      const margin = check?.margin ?? (isExit ? [slewMargin, slewMargin] : [null, null]);
      this.endpoints.push({ pin, deadline: [Infinity, Infinity], margin, clockSlew, weight: isExit ? EXIT_WEIGHT : 1 });
    }
  }

  signalOf(sink: PinId): Signal | undefined {
    return this.signalNumber[sink] > 0 ? this.signals[this.signalNumber[sink] - 1] : undefined;
  }

  /** After its cell or its place in it changed. */
  refreshPin(pin: PinId): void {
    const { netlist, work, facts } = this;
    const own = netlist.isPort(pin) ? null : facts.cells[this.cell[netlist.pinOwner[pin]]].pins[this.place[pin]];
    this.capacitance[pin] = own
      ? (own.capacitance[RISE] + own.capacitance[FALL]) / 2
      : work.timer.pinCapacitance(pin, RISE);
    this.slewLimit[pin] = Math.max(
      facts.least.slew,
      Math.min(own?.maxSlew ?? Infinity, work.violations.limits.constrained('slew', pin)),
    );
  }

  driverLimit({ output, driver }: Signal, cell: CellId, kind: Limit['kind']): number {
    const pin = cell === NONE ? null : this.facts.cells[cell].pins[output];
    const own = pin && (kind === 'slew' ? pin.maxSlew : kind === 'fanout' ? pin.maxFanout : pin.maxCapacitance);
    return Math.max(
      this.facts.least[kind],
      Math.min(own ?? Infinity, this.work.violations.limits.constrained(kind, driver)),
    );
  }

  /** The pin of the design that a sink now stands for. */
  realPin(pin: PinId): PinId {
    return this.netlist.isPort(pin) ? pin : this.netlist.instanceFirstPin[this.netlist.pinOwner[pin]] + this.place[pin];
  }

  cellOf({ instance }: Signal): CellId {
    return instance === NONE ? NONE : this.cell[instance];
  }
}
