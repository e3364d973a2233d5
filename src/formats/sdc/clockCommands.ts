import type { Clock, SetupAndHold } from '../../design/constraints.js';
import { everyMinMaxEdge, FALL, RISE } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import { TclError } from '../tcl/parseScript.js';
import { createClock, createGeneratedClock } from './defineClocks.js';
import { MIN_MAX_EDGE_OPTIONS, SdcCall, Unsupported, type SdcCommand, type SdcContext } from './sdcCall.js';
import { setTimingDerate } from './setTimingDerate.js';

/** Sets the sides that `-setup` and `-hold` choose. */
function setSides(call: SdcCall, value: number, target: SetupAndHold = { setup: null, hold: null }): SetupAndHold {
  const [setup, hold] = call.either('-setup', '-hold');
  if (setup) target.setup = value;
  if (hold) target.hold = value;
  return target;
}

/** As in OpenSTA, only a latency can be set on a module's pin. */
function clocksAndPins(
  call: SdcCall,
  list: string,
  { objects, warn }: SdcContext,
): { clocks: Clock[]; pins: string[] } {
  const found = call.objects(list, ['clock', 'port', 'pin']).filter((object) => {
    if (call.name === 'set_clock_latency' || !objects.isHierarchical(object)) return true;
    warn('SDC_IGNORED', `${call.name} has no effect on the module pin ${excerpt(objects.nameOf(object))}`);
    return false;
  });
  return {
    clocks: found.filter(({ kind }) => kind === 'clock').map((clock) => objects.clockOf(clock)),
    pins: found.flatMap((object) => objects.pinNamesOf(object)),
  };
}

/** Those that have a source. */
function realClocks(call: SdcCall, clocks: Clock[], { warn }: SdcContext): Clock[] {
  return clocks.filter(({ name, sources }) => {
    if (sources.length === 0 && call.name === 'set_clock_transition')
      warn('SDC_IGNORED', `${call.name} has no effect on the virtual clock ${excerpt(name)}`);
    return sources.length > 0;
  });
}

/** A network latency and propagation exclude each other, so each undoes the other. */
const setPropagatedClock: SdcCommand = {
  arity: [1, 1],
  run(call, context) {
    const { constraints } = context;
    const { clocks, pins } = clocksAndPins(call, call.rest[0], context);
    for (const clock of realClocks(call, clocks, context))
      Object.assign(clock, { propagated: true, networkLatency: everyMinMaxEdge(0) });
    const chosen = new Set(pins);
    constraints.pinLatencies = constraints.pinLatencies.filter(({ pin }) => !chosen.has(pin));
    constraints.propagatedPins = [...new Set([...constraints.propagatedPins, ...pins])];
  },
};

const setClockLatency: SdcCommand = {
  options: `${MIN_MAX_EDGE_OPTIONS} -source -early -late`,
  arity: [2, 2],
  run(call, context) {
    const { constraints } = context;
    const value = call.number(call.rest[0], 'time');
    const { clocks, pins } = clocksAndPins(call, call.rest[1], context);
    const atPins = pins.map((pin) => ({
      pin,
      latency: call.setMinMaxEdges<number | null>(everyMinMaxEdge(null), value),
    }));
    if (call.has('-source')) {
      const stray = pins.find((pin) => !constraints.clocks.some(({ sources }) => sources.includes(pin)));
      if (stray) throw new Unsupported(`${excerpt(stray)}, where no clock is defined,`);
      for (const clock of clocks) call.setMinMaxEdges(clock.sourceLatency, value);
      constraints.pinSourceLatencies.push(...atPins);
      return;
    }
    for (const clock of clocks) {
      call.setMinMaxEdges(clock.networkLatency, value);
      clock.propagated = false;
    }
    for (const entry of atPins) constraints.pinLatencies.push(entry);
    constraints.propagatedPins = constraints.propagatedPins.filter((pin) => !pins.includes(pin));
  },
};

/** The clocks of `-from`, `-rise_from` or `-fall_from`, or the like for `to`. */
function clockEdges(call: SdcCall, side: 'from' | 'to'): { names: string[]; edge?: number } | null {
  const edges = { [`-${side}`]: undefined, [`-rise_${side}`]: RISE, [`-fall_${side}`]: FALL };
  const option = Object.keys(edges).find((each) => call.has(each));
  return option === undefined ? null : { names: call.names(call.get(option), ['clock']), edge: edges[option] };
}

const setClockUncertainty: SdcCommand = {
  options: '-from= -rise_from= -fall_from= -to= -rise_to= -fall_to= -setup -hold -rise -fall',
  arity: [1, 2],
  run(call, context) {
    const { constraints } = context;
    const value = call.number(call.rest[0], 'time');
    const [launch, capture] = [clockEdges(call, 'from'), clockEdges(call, 'to')];
    if (!launch !== !capture || !launch !== (call.rest.length === 2))
      throw new TclError(`${call.name} needs clocks, or both -from and -to`);
    if (!call.has('-to')) call.ignore(['-rise', '-fall'], ' without -to');
    else capture!.edge = call.onlyEdge() ?? undefined;
    if (launch && capture) {
      const edges = {
        ...(launch.edge !== undefined && { fromEdge: launch.edge }),
        ...(capture.edge !== undefined && { toEdge: capture.edge }),
      };
      for (const from of launch.names)
        for (const to of capture.names)
          constraints.interClockUncertainties.push({ from, to, ...setSides(call, value), ...edges });
      return;
    }
    const { clocks, pins } = clocksAndPins(call, call.rest[1], context);
    for (const clock of clocks) setSides(call, value, clock.uncertainty);
    for (const pin of pins) constraints.pinUncertainties.push({ pin, ...setSides(call, value) });
  },
};

const setClockGroups: SdcCommand = {
  options: '-name= -group= -asynchronous -logically_exclusive -physically_exclusive -allow_paths',
  arity: [0, 0],
  run(call, { constraints, namedClockGroups }) {
    const groups = call.options
      .filter(([option]) => option === '-group')
      .map(([, list]) => call.names(list, ['clock']))
      .filter((group) => group.length > 0);
    const name = call.get('-name');
    if (name !== undefined) {
      constraints.clockGroups = constraints.clockGroups.filter((other) => other !== namedClockGroups.get(name));
      namedClockGroups.set(name, groups);
    }
    if (!call.has('-asynchronous')) call.ignore(['-allow_paths'], ' without -asynchronous');
    if (!call.has('-allow_paths') || !call.has('-asynchronous')) constraints.clockGroups.push(groups);
  },
};

const setClockGatingCheck: SdcCommand = {
  options: '-setup= -hold= -rise -fall',
  arity: [0, 1],
  run(call, { constraints }) {
    if (call.rest.length > 0 && !call.rest[0].startsWith('_design#'))
      throw new Unsupported('a margin for single objects');
    const { falling: ownFalling, ...rising } = constraints.clockGatingMargin;
    const falling = { ...(ownFalling ?? rising) };
    const chosen = [rising, falling].filter((_, edge) => call.either('-rise', '-fall')[edge]);
    for (const side of ['setup', 'hold'] as const)
      for (const margin of call.has(`-${side}`) ? chosen : []) margin[side] = call.number(call.get(`-${side}`), 'time');
    const areAlike = rising.setup === falling.setup && rising.hold === falling.hold;
    constraints.clockGatingMargin = areAlike ? rising : { ...rising, falling };
  },
};

export const CLOCK_COMMANDS: Record<string, SdcCommand> = {
  create_clock: createClock,
  create_generated_clock: createGeneratedClock,
  set_propagated_clock: setPropagatedClock,
  set_clock_transition: {
    options: MIN_MAX_EDGE_OPTIONS,
    arity: [2, 2],
    run(call, context) {
      for (const { slew } of realClocks(call, call.clocks(call.rest[1]), context))
        call.setMinMaxEdges(slew, call.amount(call.rest[0], 'time'));
    },
  },
  set_clock_latency: setClockLatency,
  set_clock_uncertainty: setClockUncertainty,
  set_clock_groups: setClockGroups,
  set_clock_gating_check: setClockGatingCheck,
  set_timing_derate: setTimingDerate,
};
