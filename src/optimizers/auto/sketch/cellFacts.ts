import { repeaterOf, type Repeater } from '../../../design/cellClasses.js';
import type { Limit } from '../../../design/constraints.js';
import type { Cell } from '../../../design/library.js';
import { RISE } from '../../../design/minMax.js';
import { NONE, type CellId } from '../../../design/netlist.js';
import { inputLoad, type RepeaterModel } from '../../../design/repeaterLibrary.js';
import { Swing, swingOf } from '../../../timing/delay/swing.js';
import { sumOf } from '../../../util/totals.js';
import type { PricedRepeater } from '../../tree/hull/hullStep.js';
import { priced } from '../../tree/hull/relaxedNet.js';
import { Workspace } from '../../workspace.js';
import type { Cost } from '../costs/cost.js';
import { REBUFFER } from '../tuning.js';
import { ARC_KINDS, ArcTables } from './arcTables.js';

/** Limits that a tree of the best repeaters can keep, each driving two more: with room for the wires between them. */
const TIGHTEST = { slew: 1.5, load: 3, fanout: 2 };

/** What the inner loops ask of the library, by cell id. */
export class CellFacts {
  readonly cells: Cell[];
  readonly cost: Float64Array;
  readonly tables: ArcTables;
  readonly repeaterOf: (Repeater | null)[];
  readonly inverts: Uint8Array;
  /** Of a repeater: fF at its input, and by its input's edge the table to its output. */
  readonly inputLoad: Float64Array;
  readonly repeaterTable: Int32Array;
  /** Of a repeater, under the constraints too. */
  readonly maxLoad: Float64Array;
  readonly maxFanout: Float64Array;
  readonly maxInputSlew: Float64Array;
  readonly maxOutputSlew: Float64Array;
  /** The repeaters worth offering, lightest first, with their cells. */
  readonly offered: PricedRepeater[];
  readonly offeredCells: CellId[];
  /** Of the cheapest repeater. */
  readonly unitCost: number;
  /** ps: the mean of the repeaters, each driving its like. It tells how fast a corner is. */
  readonly unitDelay: number;
  readonly swing: Swing;
  /** A limit that no repeater could keep would only pile them up, so none counts as tighter than these. */
  readonly least: { slew: number; capacitance: number; fanout: number };

  constructor(work: Workspace, costOf: Cost) {
    const { library } = work.netlist;
    const { limits } = work.violations;
    const cells = (this.cells = library.cells);
    this.cost = Float64Array.from(cells, (cell) => costOf(cell));
    const models = work.repeaters.models.map((model) => ({ ...model, cost: this.cost[model.cell] }));
    this.tables = new ArcTables(library);
    this.swing = swingOf(work.timer.graph.portThresholds, RISE);
    const lightest = Math.min(...models.map(({ inputCapacitance }) => inputCapacitance));
    const sharpest = Math.min(
      ...models.map((model) => model.slewIntrinsic + model.slewResistance * 2 * model.inputCapacitance),
    );
    const least = (this.least =
      models.length === 0
        ? { slew: 0, capacitance: 0, fanout: 0 }
        : { slew: TIGHTEST.slew * sharpest, capacitance: TIGHTEST.load * lightest, fanout: TIGHTEST.fanout });

    this.repeaterOf = cells.map(repeaterOf);
    const ofRepeaters = (valueOf: (cell: Cell, repeater: Repeater) => number): Float64Array =>
      Float64Array.from(cells, (cell, id) => (this.repeaterOf[id] ? valueOf(cell, this.repeaterOf[id]) : 0));
    const limit = (kind: Limit['kind'], own: number | null): number =>
      Math.max(least[kind], Math.min(own ?? Infinity, limits.constrained(kind)));
    this.inverts = Uint8Array.from(ofRepeaters((_, { inverting }) => Number(inverting)));
    this.inputLoad = ofRepeaters((cell, { input }) => inputLoad(cell, input));
    this.maxLoad = ofRepeaters(({ pins }, { output }) => limit('capacitance', pins[output].maxCapacitance));
    this.maxFanout = ofRepeaters(({ pins }, { output }) => limit('fanout', pins[output].maxFanout));
    this.maxInputSlew = ofRepeaters(({ pins }, { input }) => limit('slew', pins[input].maxSlew));
    this.maxOutputSlew = ofRepeaters(({ pins }, { output }) => limit('slew', pins[output].maxSlew));
    this.repeaterTable = Int32Array.from({ length: 2 * cells.length }, (_, at) => {
      const [cell, edge] = [at >> 1, at & 1];
      const repeater = this.repeaterOf[cell];
      return repeater
        ? this.tables.into(cell, repeater.output)[ARC_KINDS * repeater.input + 2 * edge + (edge ^ this.inverts[cell])]
        : NONE;
    });

    const timed = models.filter(({ cell }) => this.isTimedRepeater(cell));
    const worthwhile = timed.filter(
      (model, at) =>
        !timed.some(
          (other, before) => other !== model && isNoWorse(other, model) && (before < at || !isNoWorse(model, other)),
        ),
    );
    worthwhile.sort((a, b) => a.inputCapacitance - b.inputCapacitance);
    this.offered = worthwhile.map((model) =>
      priced(model, model.cost, this.maxLoad[model.cell], this.maxFanout[model.cell]),
    );
    this.offeredCells = worthwhile.map(({ cell }) => cell);
    const delays = sumOf(models, (model) => model.intrinsic + model.resistance * model.inputCapacitance);
    this.unitDelay = delays / models.length || 1;
    this.unitCost = Math.max(1e-6, Math.min(...this.cost.filter((_, cell) => this.repeaterOf[cell]), 1e6));
  }

  isTimedRepeater(cell: CellId): boolean {
    return this.repeaterTable[2 * cell] !== NONE && this.repeaterTable[2 * cell + 1] !== NONE;
  }
}

function isNoWorse(a: RepeaterModel & { cost: number }, b: typeof a): boolean {
  const near = REBUFFER.alike;
  return (
    a.inverting === b.inverting &&
    a.cost <= b.cost &&
    a.inputCapacitance <= near * b.inputCapacitance &&
    a.resistance <= near * b.resistance &&
    a.intrinsic <= near * b.intrinsic
  );
}
