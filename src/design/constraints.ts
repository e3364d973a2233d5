import { everyMinMaxEdge, type PerMinMaxEdge, type PerEdge } from './minMax.js';

// Constraints are plain JSON and name their objects, so that they can be stored, compared and carried across edits.
// A pin is named as `Netlist.pinName` does. Times are in ps and loads in fF. In a list, a later entry for the same
// object overrides an earlier one, wherever it is not null.

export type Setting = PerMinMaxEdge<number | null>;

export interface SetupAndHold {
  setup: number | null;
  hold: number | null;
}

/** The options of `create_generated_clock`, kept so that the clock follows its master when that changes. */
export interface Derivation {
  /** The pins of `-source`. */
  source: string[];
  isMasterNamed: boolean;
  divideBy: number | null;
  multiplyBy: number | null;
  /** In percent. */
  dutyCycle: number | null;
  edges: number[] | null;
  edgeShifts: number[];
  invert: boolean;
  combinational: boolean;
}

export interface Generation {
  master: string;
  /** The master's edge (RISE or FALL) that causes each edge of this clock; null where either may. */
  masterEdges: PerEdge<number | null>;
  /** Release 0.1.0 stored none. */
  derivation?: Derivation;
}

export interface Clock {
  name: string;
  period: number;
  /** When it rises and falls. A generated clock's period and waveform are already derived from its master's. */
  waveform: PerEdge;
  /** Pins or ports; none for a virtual clock. */
  sources: string[];
  generated: Generation | null;
  propagated: boolean;
  /** Where it is null, a generated clock takes its latency from a propagated master. */
  sourceLatency: Setting;
  /** These two hold while the clock is ideal. */
  networkLatency: PerMinMaxEdge;
  slew: PerMinMaxEdge;
  uncertainty: SetupAndHold;
}

/** An input or output delay. Replacement is already resolved: every entry counts. */
export interface PortDelay {
  port: string;
  /** Null counts from time 0. */
  clock: string | null;
  /** RISE or FALL. */
  clockEdge: number;
  delay: Setting;
}

export interface DrivingCell {
  cell: string;
  /** Null means the cell's only output, and any of its inputs. */
  pin: string | null;
  fromPin: string | null;
  inputSlew: PerEdge;
}

/** What lies outside a port. There is at most one for each port. */
export interface PortEnvironment {
  port: string;
  slew: Setting;
  /** Ω. The port's arrival grows by this times its load. */
  driveResistance: Setting;
  drivingCell: PerMinMaxEdge<DrivingCell | null>;
  pinLoad: Setting;
  wireLoad: Setting;
  /** A deadline counted from time 0, whatever launches the path. */
  required: Setting;
}

/** One side of a path. It matches any of the objects, on the given edge (RISE or FALL) or on both (null). */
export interface PathPoint {
  /** Instances and nets are already expanded to their pins. */
  pins: string[];
  clocks: string[];
  edge: number | null;
  /** The pins stand for `instances`, or lie `inside` paths, which a path delay then cuts there. */
  form?: 'instances' | 'inside';
}

export type ExceptionRule =
  | { kind: 'falsePath' }
  | { kind: 'multicycle'; cycles: number; relativeTo: 'start' | 'end' }
  | { kind: 'pathDelay'; delay: number };

export interface PathException {
  rule: ExceptionRule;
  /** A maximum delay is `setup`, a minimum delay `hold`. A multicycle path for `both` has a hold multiplier of 0. */
  applies: 'setup' | 'hold' | 'both';
  from: PathPoint | null;
  through: PathPoint[];
  to: PathPoint | null;
  /** Only paths that end on this edge. */
  endEdge?: number;
}

export interface Limit {
  kind: 'slew' | 'capacitance' | 'fanout';
  /** A pin or port; null for the whole design. The tightest of all limits, the library's too, holds. */
  pin: string | null;
  value: number;
}

/** Factors on delays, as [late, early]. */
export interface Derates {
  clockCell: [number, number];
  clockWire: [number, number];
  dataCell: [number, number];
  dataWire: [number, number];
  check: [number, number];
}

export interface ObjectDerate {
  /** An instance's factors come before its cell's, and all of these before the design's. */
  on: 'instance' | 'cell' | 'net';
  name: string;
  kind: keyof Derates;
  /** LATE or EARLY. */
  minMax: number;
  factor: number;
}

export interface InterClockUncertainty extends SetupAndHold {
  from: string;
  to: string;
  /** RISE or FALL; without one, it holds for both. */
  fromEdge?: number;
  toEdge?: number;
}

export interface Activity {
  /** Transitions in each ps. */
  density: number;
  /** The share of the time at 1. */
  duty: number;
}

export interface Constraints {
  clocks: Clock[];
  /** Paths between different groups of one entry are not timed. A lone group stands against all other clocks. */
  clockGroups: string[][][];
  interClockUncertainties: InterClockUncertainty[];
  /** These three hold for clocks at and beyond a pin. A latency makes them ideal from there on. */
  pinLatencies: { pin: string; latency: Setting }[];
  pinUncertainties: ({ pin: string } & SetupAndHold)[];
  propagatedPins: string[];
  /** For the clocks that are defined on a pin. It comes before their own. */
  pinSourceLatencies: { pin: string; latency: Setting }[];
  /** For the checks that are inferred where a plain gate stops a clock. A falling enable may have its own. */
  clockGatingMargin: SetupAndHold & { falling?: SetupAndHold };
  inputDelays: PortDelay[];
  outputDelays: PortDelay[];
  ports: PortEnvironment[];
  /** Replaces a net's wire capacitance, for LATE, for EARLY or for both. */
  netLoads: { net: string; capacitance: number; minMax?: number }[];
  exceptions: PathException[];
  cases: { pin: string; value: 0 | 1 }[];
  /** Arcs of an instance that are not timed; a null pin name means any. */
  disabledArcs: { instance: string; from: string | null; to: string | null }[];
  /** Pins and ports that no path leaves. */
  disabledPins: string[];
  /** Pins and ports whose nets optimizers leave alone; with `propagate`, all the logic behind them too. */
  idealNetworks: { pin: string; propagate: boolean }[];
  limits: Limit[];
  /** On the pins that a clock's paths reach. */
  clockSlewLimits: { name: string; value: number }[];
  derates: Derates;
  objectDerates: ObjectDerate[];
  /** Of the inputs that have none of their own. */
  inputActivity?: Activity;
  /** Of every pin but those of clocks, so that nothing is propagated. */
  globalActivity?: Activity;
  /** Of pins and ports. Unlike other constraints, they keep no optimizer from changing a pin. */
  pinActivities: ({ pin: string } & Activity)[];
  dontTouchInstances: string[];
  dontTouchNets: string[];
}

export function emptyConstraints(): Constraints {
  return {
    clocks: [],
    clockGroups: [],
    interClockUncertainties: [],
    pinLatencies: [],
    pinUncertainties: [],
    propagatedPins: [],
    pinSourceLatencies: [],
    clockGatingMargin: { setup: null, hold: null },
    inputDelays: [],
    outputDelays: [],
    ports: [],
    netLoads: [],
    exceptions: [],
    cases: [],
    disabledArcs: [],
    disabledPins: [],
    idealNetworks: [],
    limits: [],
    clockSlewLimits: [],
    derates: { clockCell: [1, 1], clockWire: [1, 1], dataCell: [1, 1], dataWire: [1, 1], check: [1, 1] },
    objectDerates: [],
    pinActivities: [],
    dontTouchInstances: [],
    dontTouchNets: [],
  };
}

/** Constraints of any release, in today's form. */
export function upgradeConstraints(stored: Partial<Constraints>): Constraints {
  const constraints = { ...emptyConstraints(), ...stored };
  // Release 0.1.0 stored a source latency that was not set as 0.
  const inherits = ({ generated, sourceLatency }: Clock): boolean =>
    generated !== null && !generated.derivation && sourceLatency.every((latency) => latency === 0);
  const clocks = constraints.clocks.map((clock): Clock =>
    inherits(clock) ? { ...clock, sourceLatency: everyMinMaxEdge(null) } : clock,
  );
  return { ...constraints, clocks };
}

export function makeClock(name: string, period: number, rest: Partial<Clock> = {}): Clock {
  return {
    name,
    period,
    waveform: [0, period / 2],
    sources: [],
    generated: null,
    propagated: false,
    sourceLatency: everyMinMaxEdge(0),
    networkLatency: everyMinMaxEdge(0),
    slew: everyMinMaxEdge(0),
    uncertainty: { setup: null, hold: null },
    ...rest,
  };
}

export function makePortEnvironment(port: string, rest: Partial<PortEnvironment> = {}): PortEnvironment {
  return {
    port,
    slew: everyMinMaxEdge(null),
    driveResistance: everyMinMaxEdge(null),
    drivingCell: everyMinMaxEdge(null),
    pinLoad: everyMinMaxEdge(null),
    wireLoad: everyMinMaxEdge(null),
    required: everyMinMaxEdge(null),
    ...rest,
  };
}

export function hasPropagatedClock({ propagatedPins, clocks }: Constraints): boolean {
  return propagatedPins.length > 0 || clocks.some((clock) => clock.propagated);
}
