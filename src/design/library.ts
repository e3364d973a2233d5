import type { CellPower } from './cellPower.js';
import type { Logic } from './logic.js';
import { everyMinMaxEdge, type PerMinMaxEdge, type PerEdge } from './minMax.js';
import type { Table } from './table.js';

export type Direction = 'input' | 'output' | 'inout' | 'internal';

export interface CellPin {
  /** A bus bit is a pin of its own, such as `addr[3]`. */
  name: string;
  direction: Direction;
  /** fF. */
  capacitance: PerMinMaxEdge;
  /** µm from the lower left corner of the cell in orientation N. */
  x: number;
  y: number;
  /** The highest routing layer that it has metal on, unless that is the lowest of all. */
  layer?: string;
  function: Logic | null;
  /** When this is true, the output floats. */
  threeState: Logic | null;
  isClock: boolean;
  /** Limits in ps, fF and fanout loads, with the library's defaults applied. */
  maxSlew: number | null;
  maxCapacitance: number | null;
  maxFanout: number | null;
  fanoutLoad: number;
  /** What release 0.1.0 stored in place of the cell's `power`: the mean fJ for each transition of this pin. */
  internalEnergy?: Table | null;
}

export type Sense = 'positive' | 'negative' | 'both';

export interface Arc {
  /** Indices into the cell's pins. */
  from: number;
  to: number;
  kind: 'combinational' | 'risingEdge' | 'fallingEdge' | 'preset' | 'clear' | 'enable' | 'disable';
  sense: Sense;
  when: Logic | null;
  /** ps, by the output's edge; null where the arc cannot cause that edge. */
  delay: PerEdge<Table | null>;
  slew: PerEdge<Table | null>;
}

export interface Check {
  /** Indices into the cell's pins. */
  clock: number;
  data: number;
  kind: 'setup' | 'hold' | 'recovery' | 'removal';
  /** Between two data pins, such as a register's set and reset. */
  nonSequential?: true;
  /** RISE or FALL. */
  clockEdge: number;
  when: Logic | null;
  /** ps, by the data pin's edge. */
  margin: PerEdge<Table | null>;
}

export interface CellTiming {
  arcs: Arc[];
  checks: Check[];
}

/** Where a library measures, as fractions of the supply voltage, by edge. */
export interface Thresholds {
  input: PerEdge;
  output: PerEdge;
  slewLower: PerEdge;
  slewUpper: PerEdge;
  /** A slew in a table, times this, is the time between the two slew thresholds. */
  slewDerate: number;
}

/** One cell's logic, timing and shape, from Liberty and LEF together. */
export interface Cell {
  name: string;
  /** The name of the Liberty library that defines it; null for a cell without timing (fill, tap, black box). */
  library: string | null;
  /** µm²: the LEF footprint where there is one, else Liberty's area. */
  area: number;
  /** µm; both are 0 for a cell without a LEF macro, which is a point. */
  width: number;
  height: number;
  /** A `filler` only fills a gap in its row, so it may give way to another cell. */
  placement: 'core' | 'filler' | 'block' | 'pad' | 'cover';
  site: string | null;
  /** The signal pins, sorted by name, so that cells with the same pin names number them alike. */
  pins: CellPin[];
  /** Buses whose lowest index comes first in a netlist. */
  ascendingBuses?: string[];
  supplyPins: string[];
  storage: 'flipFlop' | 'latch' | 'clockGate' | 'memory' | null;
  late: CellTiming;
  /** Null where hold analysis uses the `late` tables too. */
  early: CellTiming | null;
  /** On a bus: the load (fF) and the delay of a repeater that is driven from its output side, where they differ. */
  reverse?: { capacitance: number; delay: Table };
  thresholds: Thresholds;
  /** µW, as a mean over its states; null where the library gives no power. */
  leakage: number | null;
  /** Only a cell from Liberty has it, and none that release 0.1.0 stored. */
  power?: CellPower;
  /** Liberty's `threshold_voltage_group`, which most libraries leave out. Ask `thresholdVoltages` instead. */
  thresholdGroup?: string;
  /** Why optimizers may not use this cell, such as `dont_use in the library`; null if they may. */
  dontUse: string | null;
  /** Liberty's `dont_touch`: its instances stay as they are. */
  dontTouch?: true;
}

export interface Library {
  /** Sorted by name, and then a netlist's own black boxes. A cell's id is its index. */
  cells: Cell[];
  /** V; null where no library states it. */
  voltage: number | null;
}

export const DEFAULT_THRESHOLDS: Thresholds = {
  input: [0.5, 0.5],
  output: [0.5, 0.5],
  slewLower: [0.1, 0.1],
  slewUpper: [0.9, 0.9],
  slewDerate: 1,
};

export function makeCellPin(name: string, direction: Direction, rest: Partial<CellPin> = {}): CellPin {
  return {
    name,
    direction,
    capacitance: everyMinMaxEdge(0),
    x: 0,
    y: 0,
    function: null,
    threeState: null,
    isClock: false,
    maxSlew: null,
    maxCapacitance: null,
    maxFanout: null,
    fanoutLoad: 1,
    ...rest,
  };
}

export function makeCell(name: string, rest: Partial<Cell> = {}): Cell {
  return {
    name,
    library: null,
    area: 0,
    width: 0,
    height: 0,
    placement: 'core',
    site: null,
    pins: [],
    supplyPins: [],
    storage: null,
    late: { arcs: [], checks: [] },
    early: null,
    thresholds: DEFAULT_THRESHOLDS,
    leakage: null,
    dontUse: null,
    ...rest,
  };
}

/** The order of cells and pins. It compares code units, so that no locale can change an id. */
export function byName(a: { name: string }, b: { name: string }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}

/** Whether an instance that changes its cell may not fit where it stands. */
export function needsOtherRoom(was: Cell, is: Cell): boolean {
  return is.width > was.width || is.height !== was.height || is.site !== was.site;
}

/**
 * Whether a cell only fills a gap in its row. Many LEFs give decaps the class of a gate, so only their names tell them
 * from taps and end caps, which must stay.
 */
export function isFill({ placement, pins, name }: Cell): boolean {
  if (placement !== 'core' || pins.length > 0) return placement === 'filler';
  return /fill|de?cap/i.test(name) && !/tap|tie|end/i.test(name);
}

/** An antenna diode is a cell with nothing but one input. */
export function isDiode({ placement, pins }: Cell): boolean {
  return placement === 'core' && pins.length === 1 && pins[0].direction !== 'output';
}

export function isRegisterData({ checks }: CellTiming, pin: number): boolean {
  return checks.some(({ kind, data, nonSequential }) => kind === 'setup' && data === pin && !nonSequential);
}

/** Whether data on this pin passes through a latch while that is open. */
export function isLatchData({ storage, late }: Cell, pin: number): boolean {
  return (
    storage === 'latch' &&
    isRegisterData(late, pin) &&
    late.arcs.some((arc) => arc.kind === 'combinational' && arc.from === pin)
  );
}

export function haveSamePins(a: Cell, b: Cell): boolean {
  return a.pins.length === b.pins.length && a.pins.every(({ name }, index) => name === b.pins[index].name);
}
