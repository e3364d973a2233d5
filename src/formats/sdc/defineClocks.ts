import { makeClock, type Clock, type Derivation, type PathPoint } from '../../design/constraints.js';
import { everyMinMaxEdge } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import { scenesExample } from '../scenes/sceneOptions.js';
import { parseList } from '../tcl/lists.js';
import { TclError } from '../tcl/parseScript.js';
import { deriveClocks } from './deriveClocks.js';
import { SdcCall, Unsupported, type SdcCommand, type SdcContext } from './sdcCall.js';

/** The timer keeps a table for each pair of them. */
const MOST_CLOCKS = 1000;

export const createClock: SdcCommand = {
  options: '-name= -period= -waveform= -add',
  arity: [0, 1],
  run(call, context) {
    const period = call.number(call.get('-period'), 'time');
    const edges = call.has('-waveform') ? numbers(call, '-waveform', 'time') : [0, period / 2];
    if (edges.length > 2) throw new Unsupported('a waveform of several pulses');
    if (period > 0 && !(edges[0] < edges[1]))
      throw new TclError('a waveform needs the time of a rise, and of a later fall');
    define(call, context, { period, waveform: [edges[0], edges[1]], generated: null });
  },
};

export const createGeneratedClock: SdcCommand = {
  options:
    '-name= -source= -master_clock= -divide_by= -multiply_by= -duty_cycle= -invert -edges= -edge_shift= -combinational -add',
  arity: [1, 1],
  run(call, context) {
    const master = call.has('-master_clock') ? call.clocks(call.get('-master_clock')).at(0)?.name : '';
    if (master === undefined) throw new TclError(`${call.name} names a master clock that is not defined`);
    const derivation = readDerivation(call, context);
    const generated = { master, masterEdges: [null, null], derivation } satisfies Clock['generated'];
    define(call, context, { generated, propagated: false });
  },
};

function numbers(call: SdcCall, option: string, unit?: 'time'): number[] {
  return parseList(call.get(option) ?? '').map((text) => call.number(text, unit));
}

function readDerivation(call: SdcCall, context: SdcContext): Derivation {
  const [divideBy, multiplyBy, dutyCycle] = ['-divide_by', '-multiply_by', '-duty_cycle'].map(
    (option) => numbers(call, option).at(0) ?? null,
  );
  if (!((divideBy ?? 1) > 0 && (multiplyBy ?? 1) > 0))
    throw new TclError('-divide_by and -multiply_by must be above 0');
  const edges = call.has('-edges') ? numbers(call, '-edges') : null;
  const edgeShifts = numbers(call, '-edge_shift', 'time');
  if (edges && (edges.length !== 3 || !edges.every((edge) => Number.isInteger(edge) && edge > 0)))
    throw new TclError('-edges needs three edges, counted from 1');
  if (edges) call.ignore(['-divide_by', '-multiply_by'], ' beside -edges');
  else call.ignore(['-edge_shift'], ' without -edges');
  if (multiplyBy === null) call.ignore(['-duty_cycle'], ' without -multiply_by');
  return {
    source: clockPins(call, call.get('-source'), context),
    isMasterNamed: call.has('-master_clock'),
    divideBy,
    multiplyBy,
    dutyCycle: multiplyBy === null ? null : dutyCycle,
    edges,
    edgeShifts,
    invert: call.has('-invert'),
    combinational: call.has('-combinational'),
  };
}

/** A module's pin stands for its net's driver if all the net's loads lie behind it, else for those that do. */
function clockPins(call: SdcCall, list: string | undefined, { objects, netlist }: SdcContext): string[] {
  return call.objects(list, ['port', 'pin']).flatMap((object) => {
    const pins = objects.pinsOf(object);
    const onNet = objects.isHierarchical(object) && pins.length > 0 ? netlist.pinsOf(netlist.pinNet[pins[0]]) : [];
    const drivers = onNet.filter((pin) => netlist.canDrive(pin));
    const isWholeNet = drivers.length > 0 && drivers.length + pins.length === onNet.length;
    return (isWholeNet ? drivers : pins).map((pin) => netlist.pinName(pin));
  });
}

/** A clock of the same name changes, and keeps its other settings. Without `-add`, others lose these sources. */
function define(call: SdcCall, context: SdcContext, definition: Partial<Clock>): void {
  const { constraints, warn } = context;
  const { clocks } = constraints;
  const sources = clockPins(call, call.rest[0], context);
  const name = call.get('-name') ?? call.names(call.rest[0], ['port', 'pin']).at(0);
  if (name === undefined) throw new TclError(`${call.name} needs a -name or a source that exists`);
  if (call.rest.length > 0 && sources.length === 0)
    warn('SDC_NO_MATCH', `the clock ${excerpt(name)} has no source, so it is virtual`);

  const sharing = clocks.filter((other) => other.name !== name && other.sources.some((pin) => sources.includes(pin)));
  for (const other of call.has('-add') ? [] : sharing) {
    other.sources = other.sources.filter((source) => !sources.includes(source));
    const fate = other.sources.length > 0 ? 'on this source' : 'and every constraint that names it';
    warnOfRedefined(
      other,
      `${excerpt(name)} replaces the clock ${excerpt(other.name)} ${fate}; -add would keep both`,
      context,
    );
    if (other.sources.length === 0) deleteClock(other, context);
  }

  let clock = clocks.find((each) => each.name === name);
  if (clock && context.clockPlaces.has(clock))
    warnOfRedefined(clock, `the clock ${excerpt(name)} is defined again`, context);
  if (!clock) {
    if (clocks.length >= MOST_CLOCKS) throw new TclError(`there are more than the limit of ${MOST_CLOCKS} clocks`);
    clocks.push((clock = makeClock(name, 1, definition.generated ? { sourceLatency: everyMinMaxEdge(null) } : {})));
  }
  Object.assign(clock, definition, { sources });
  context.clockPlaces.set(clock, context.place());
  deriveClocks(constraints, context.netlist);
  if (!(clock.period > 0)) throw new TclError(`the period of ${excerpt(name)} must be above 0`);
}

/** A clock of another file is likely another mode's. */
function warnOfRedefined(clock: Clock, message: string, { clockPlaces, place, warn }: SdcContext): void {
  const [earlier, now] = [clockPlaces.get(clock)?.file, place().file];
  const isOtherFile = earlier !== undefined && earlier !== now;
  const advice = isOtherFile ? `; if the files are two modes, ${scenesExample('sdc', [earlier, now])}` : '';
  warn('CLOCK_REDEFINED', message + advice);
}

function deleteClock(clock: Clock, { constraints, delays }: SdcContext): void {
  const { name } = clock;
  const isOther = (other: string | null): boolean => other !== name;
  constraints.clocks.splice(constraints.clocks.indexOf(clock), 1);
  for (const byPort of Object.values(delays))
    for (const [port, list] of byPort)
      byPort.set(
        port,
        list.filter((delay) => isOther(delay.clock)),
      );
  for (const groups of constraints.clockGroups)
    groups.splice(0, Infinity, ...groups.map((group) => group.filter(isOther)).filter((group) => group.length > 0));
  constraints.interClockUncertainties = constraints.interClockUncertainties.filter(
    ({ from, to }) => isOther(from) && isOther(to),
  );
  constraints.clockSlewLimits = constraints.clockSlewLimits.filter((limit) => isOther(limit.name));
  const without = (point: PathPoint | null): PathPoint | null =>
    point && { ...point, clocks: point.clocks.filter(isOther) };
  constraints.exceptions = constraints.exceptions
    .map((exception) => ({ ...exception, from: without(exception.from), to: without(exception.to) }))
    .filter(({ from, to }) => [from, to].every((point) => !point || point.pins.length + point.clocks.length > 0));
}
