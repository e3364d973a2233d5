import { repeaterOf, type Repeater } from './cellClasses.js';
import type { Cell, Library } from './library.js';
import { FALL, RISE } from './minMax.js';
import type { CellId } from './netlist.js';
import { lookup } from './table.js';

/** A gate as straight lines over its load: ps, and ps/fF. */
export interface LinearGate {
  /** The delay includes what the gate's slew costs the next gate. */
  intrinsic: number;
  resistance: number;
  slewIntrinsic: number;
  slewResistance: number;
}

export interface RepeaterModel extends LinearGate, Repeater {
  cell: CellId;
  /** fF. */
  inputCapacitance: number;
  /** µm². */
  area: number;
  /** fF: within its own limits on load and slew. */
  maxLoad: number;
}

export interface RepeaterLibrary {
  /** Strongest first. */
  models: RepeaterModel[];
  /** Why each other buffer or inverter is left out. */
  excluded: Map<CellId, string>;
  /** ps: the input slew that the lines are fitted at. */
  typicalSlew: number;
  /** The delay that each ps of slew adds to the next gate. */
  slewWeight: number;
}

/** A cell this much slower than one of its own size and strength is there to delay. */
const DELAY_CELL_RATIO = 2;

/** The buffers and inverters that optimizers may use, ranked by their real delay. */
export function repeaterLibrary(library: Library): RepeaterLibrary {
  const excluded = new Map<CellId, string>();
  const usable = library.cells.flatMap((cell, id) => {
    const repeater = repeaterOf(cell);
    if (repeater && cell.dontUse !== null) excluded.set(id, cell.dontUse);
    return repeater && cell.dontUse === null ? [{ id, cell, repeater, load: inputLoad(cell, repeater.input) }] : [];
  });
  const inverters = usable.filter(({ repeater }) => repeater.inverting);
  const yardsticks = inverters.length > 0 ? inverters : usable;
  let typicalSlew = 0;
  for (let round = 0; round < 3; round++) {
    typicalSlew = median(
      yardsticks.map(({ cell, repeater, load }) => gateResponse(cell, repeater.output, typicalSlew, 6 * load).slew),
    );
  }
  const slewWeight = median(
    usable.map(({ cell, repeater, load }) => {
      const delayAt = (slew: number): number => gateResponse(cell, repeater.output, slew, 4 * load).delay;
      return Math.max(0, (delayAt(2 * typicalSlew + 1) - delayAt(typicalSlew)) / (typicalSlew + 1));
    }),
  );

  const fitted = usable.map(({ id, cell, repeater, load }): RepeaterModel => {
    const line = fitGate(cell, repeater.output, typicalSlew, slewWeight);
    const { maxCapacitance, maxSlew } = cell.pins[repeater.output];
    const maxLoad = Math.min(maxCapacitance ?? Infinity, loadAtSlew(line, maxSlew ?? Infinity));
    return { ...line, ...repeater, cell: id, inputCapacitance: load, area: cell.area, maxLoad };
  });
  const models = fitted.filter((model) => {
    const faster = isCharacterized(library.cells[model.cell]) && fitted.find((other) => outclasses(other, model));
    if (faster)
      excluded.set(model.cell, `a delay cell: ${library.cells[faster.cell].name} is no larger, and far faster`);
    return !faster;
  });
  return { models: models.sort((a, b) => a.resistance - b.resistance), excluded, typicalSlew, slewWeight };
}

/** Lines through the loads that a gate usually sees: those that give it a slew near the typical one. */
export function fitGate(cell: Cell, output: number, slew: number, slewWeight: number): LinearGate {
  const at = (load: number): { delay: number; slew: number } => gateResponse(cell, output, slew, load);
  let high = 1;
  while (high < 1e4 && at(high).slew < Math.max(2 * slew, 2 * at(0).slew)) high *= 1.25;
  return lineThrough(high / 4, high, at, slewWeight);
}

export function lineThrough(
  low: number,
  high: number,
  at: (load: number) => { delay: number; slew: number },
  slewWeight: number,
): LinearGate {
  const [light, heavy] = [at(low), at(high)];
  const slewResistance = Math.max(0, (heavy.slew - light.slew) / (high - low));
  const resistance = Math.max(0, (heavy.delay - light.delay) / (high - low)) + slewWeight * slewResistance;
  return {
    intrinsic: light.delay + slewWeight * light.slew - resistance * low,
    resistance,
    slewIntrinsic: light.slew - slewResistance * low,
    slewResistance,
  };
}

export function loadAtSlew({ slewIntrinsic, slewResistance }: LinearGate, slew: number): number {
  return slewResistance > 0 ? Math.max(0, (slew - slewIntrinsic) / slewResistance) : Infinity;
}

export function inputLoad(cell: Cell, pin: number): number {
  return (cell.pins[pin].capacitance[RISE] + cell.pins[pin].capacitance[FALL]) / 2;
}

/** The slowest arc into an output, averaged over rise and fall. */
export function gateResponse(cell: Cell, output: number, slew: number, load: number): { delay: number; slew: number } {
  const arcs = cell.late.arcs.filter(({ to, kind }) => to === output && kind !== 'preset' && kind !== 'clear');
  const mean = (kind: 'delay' | 'slew'): number => {
    const worst = [RISE, FALL].map((edge) =>
      Math.max(...arcs.map((arc) => (arc[kind][edge] ? lookup(arc[kind][edge], slew, load) : 0))),
    );
    return arcs.length === 0 ? 0 : (worst[RISE] + worst[FALL]) / 2;
  };
  return { delay: mean('delay'), slew: mean('slew') };
}

/** Measured tables, rather than straight lines that a user typed in and means as they are. */
function isCharacterized(cell: Cell): boolean {
  return cell.late.arcs.some(({ delay }) => (delay[RISE]?.ys.length ?? 0) > 2);
}

function outclasses(other: RepeaterModel, model: RepeaterModel): boolean {
  return (
    other.inverting === model.inverting &&
    other.area <= model.area &&
    other.resistance <= 1.5 * model.resistance &&
    other.intrinsic > 0 &&
    DELAY_CELL_RATIO * other.intrinsic < model.intrinsic
  );
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b).at(values.length >> 1) ?? 0;
}
