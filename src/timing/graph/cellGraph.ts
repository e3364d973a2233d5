import { isLatchData, type Arc, type Cell, type Check, type Sense } from '../../design/library.js';
import { evaluateLogic, UNKNOWN } from '../../design/logic.js';
import { MIN_MAX_EDGES, EARLY, FALL, LATE, RISE } from '../../design/minMax.js';
import type { Table } from '../../design/table.js';

/** One way in which an edge at an input causes an edge at an output. */
export interface Transition {
  inputEdge: number;
  delay: Table;
  slew: Table | null;
}

/** All the arcs of one role between two pins of a cell. */
export interface Edge {
  /** Indices into the cell's pins. */
  from: number;
  to: number;
  /** A `launch` edge starts a path at a clock edge; a `latch` edge passes data through an open latch. */
  role: 'gate' | 'launch' | 'latch';
  /** A clock becomes data at a tristate enable. It does so too at a latch that is tied open, which drops unclocked paths. */
  passes: 'all' | 'data' | 'clockedData';
  /** Its index among the edges into `to`. */
  slot: number;
  /** By the output's `minMaxEdge`. */
  transitions: Transition[][];
}

export interface PinCheck extends Pick<Check, 'clock' | 'clockEdge' | 'margin'> {
  /** LATE or EARLY. */
  minMax: number;
  role: 'register' | 'latch' | 'gating' | 'nonSequential';
}

/** The timing arcs and checks of a cell that are active under given constants; each list is by pin. */
export interface CellGraph {
  fanin: Edge[][];
  fanout: Edge[][];
  /** Transitions that constants on other pins rule out. As in OpenSTA, their slews still count. */
  idleFanin: Edge[][];
  idleFanout: Edge[][];
  checks: PinCheck[][];
  /** The data pins that are checked against each pin. */
  clocked: number[][];
}

/** Above this many free inputs, a function is taken to depend on all of them. */
const MAX_ENUMERATED_INPUTS = 10;

/** What `set_disable_timing` has switched off, by the indices of a cell's pins. */
export interface Disabled {
  pin(pin: number): boolean;
  arc(from: number, to: number): boolean;
  check(clock: number, data: number): boolean;
}

const NOTHING_DISABLED: Disabled = { pin: () => false, arc: () => false, check: () => false };

/** `values` holds 0, 1 or UNKNOWN for each pin. Preset and clear arcs are not timed, as in OpenSTA. */
export function buildCellGraph(cell: Cell, values: Uint8Array, disabled = NOTHING_DISABLED): CellGraph {
  const lists = <T>(): T[][] => cell.pins.map(() => []);
  const graph: CellGraph = {
    fanin: lists(),
    fanout: lists(),
    idleFanin: lists(),
    idleFanout: lists(),
    checks: lists(),
    clocked: lists(),
  };
  const switches = (pin: number): boolean => values[pin] === UNKNOWN && !disabled.pin(pin);
  const hasConstants = values.some((value) => value !== UNKNOWN);

  for (const minMax of [LATE, EARLY]) {
    const { arcs, checks } = minMax === EARLY && cell.early ? cell.early : cell.late;
    for (const arc of arcs) {
      if (arc.kind === 'preset' || arc.kind === 'clear') continue;
      if (!switches(arc.from) || values[arc.to] !== UNKNOWN || disabled.arc(arc.from, arc.to)) continue;
      const kind = kindOf(cell, arc, values, switches);
      if (!kind || (minMax === EARLY && isLatchData(cell, arc.from))) continue;
      const alternatives = hasConstants ? arcs.filter(({ from, to }) => from === arc.from && to === arc.to) : [];
      const possible = !hasConstants
        ? 'both'
        : conditionHolds(arc, alternatives, values) && senseUnderConstants(cell, arc, values);
      for (const [outputEdge, transition] of transitionsOf(arc)) {
        const isTimed = possible && agrees(possible, transition.inputEdge, outputEdge);
        const [fanin, fanout] = isTimed ? [graph.fanin, graph.fanout] : [graph.idleFanin, graph.idleFanout];
        edgeFor(fanin, fanout, arc, kind).transitions[minMax + outputEdge].push(transition);
      }
    }
    for (const check of checks) {
      const { clock, data, clockEdge, margin } = check;
      const checkMinMax = check.kind === 'setup' || check.kind === 'recovery' ? LATE : EARLY;
      if (checkMinMax !== minMax || !switches(clock) || values[data] !== UNKNOWN || disabled.check(clock, data))
        continue;
      const isAlike = (other: Check): boolean => other.clock === clock && other.data === data;
      if (hasConstants && !conditionHolds(check, checks.filter(isAlike), values)) continue;
      const isAtLatch = check.kind === 'setup' && isLatchData(cell, data);
      const role = check.nonSequential ? 'nonSequential' : isAtLatch ? 'latch' : 'register';
      addCheck(graph, data, { clock, clockEdge, margin, minMax, role });
    }
  }
  return graph;
}

export function addCheck(graph: CellGraph, data: number, check: PinCheck): void {
  graph.checks[data].push(check);
  if (!graph.clocked[check.clock].includes(data)) graph.clocked[check.clock].push(data);
}

/** One without a condition is the default, and gives way to any whose condition is known to be true. */
function conditionHolds({ when }: Arc | Check, alternatives: (Arc | Check)[], values: Uint8Array): boolean {
  if (when) return evaluateLogic(when, values) !== 0;
  return !alternatives.some((other) => other.when && evaluateLogic(other.when, values) === 1);
}

type EdgeKind = Pick<Edge, 'role' | 'passes'>;

/** Null for the data arc of a latch that is tied shut. */
function kindOf(cell: Cell, arc: Arc, values: Uint8Array, switches: (pin: number) => boolean): EdgeKind | null {
  const isLaunch = ({ kind }: Arc): boolean => kind === 'risingEdge' || kind === 'fallingEdge';
  if (isLaunch(arc)) return { role: 'launch', passes: 'data' };
  if (!isLatchData(cell, arc.from)) return { role: 'gate', passes: arc.kind === 'combinational' ? 'all' : 'data' };
  const opening = cell.late.arcs.find((other) => other.to === arc.to && isLaunch(other));
  if (!opening || switches(opening.from)) return { role: 'latch', passes: 'clockedData' };
  const shutLevel = opening.kind === 'risingEdge' ? 0 : 1;
  return values[opening.from] === shutLevel ? null : { role: 'gate', passes: 'clockedData' };
}

function edgeFor(fanin: Edge[][], fanout: Edge[][], { from, to }: Arc, { role, passes }: EdgeKind): Edge {
  const known = fanin[to].find((edge) => edge.from === from && edge.role === role && edge.passes === passes);
  if (known) return known;
  const transitions = Array.from({ length: MIN_MAX_EDGES }, () => []);
  const edge = { from, to, role, passes, slot: fanin[to].length, transitions };
  fanin[to].push(edge);
  fanout[from].push(edge);
  return edge;
}

/** Each with its output edge. */
function transitionsOf(arc: Arc): [number, Transition][] {
  return [RISE, FALL].flatMap((outputEdge) => {
    const [delay, slew] = [arc.delay[outputEdge], arc.slew[outputEdge]];
    return [RISE, FALL].flatMap((inputEdge): [number, Transition][] =>
      delay && causes(arc, inputEdge, outputEdge) ? [[outputEdge, { inputEdge, delay, slew }]] : [],
    );
  });
}

function causes(arc: Arc, inputEdge: number, outputEdge: number): boolean {
  if (arc.kind === 'risingEdge') return inputEdge === RISE;
  if (arc.kind === 'fallingEdge') return inputEdge === FALL;
  // A tristate arc's sense names the enable's edge; the output may go either way.
  if (arc.kind === 'enable' || arc.kind === 'disable') return agrees(arc.sense, inputEdge, RISE);
  return agrees(arc.sense, inputEdge, outputEdge);
}

function agrees(sense: Sense, inputEdge: number, outputEdge: number): boolean {
  return sense === 'both' || (sense === 'positive') === (inputEdge === outputEdge);
}

/** How the output can still follow the arc's input, given the constants on other pins; null if not at all. */
function senseUnderConstants(cell: Cell, arc: Arc, constants: Uint8Array): Sense | null {
  const { function: logic, threeState } = cell.pins[arc.to];
  if (arc.kind !== 'combinational') return 'both';
  if (threeState && evaluateLogic(threeState, constants) === 1) return null;
  if (!logic || cell.pins[arc.from].direction !== 'input') return 'both';
  const free = cell.pins.flatMap((pin, index) =>
    pin.direction === 'input' && constants[index] === UNKNOWN && index !== arc.from ? [index] : [],
  );
  if (free.length > MAX_ENUMERATED_INPUTS) return 'both';

  const values = constants.slice();
  let follows = false;
  let opposes = false;
  for (let bits = 0; bits < 1 << free.length; bits++) {
    free.forEach((pin, bit) => (values[pin] = (bits >> bit) & 1));
    values[arc.from] = 0;
    const atZero = evaluateLogic(logic, values);
    values[arc.from] = 1;
    const atOne = evaluateLogic(logic, values);
    if (atZero === UNKNOWN || atOne === UNKNOWN) return 'both';
    follows ||= atOne > atZero;
    opposes ||= atOne < atZero;
  }
  if (follows) return opposes ? 'both' : 'positive';
  return opposes ? 'negative' : null;
}
