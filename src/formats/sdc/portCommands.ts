import { makePortEnvironment, type PortEnvironment } from '../../design/constraints.js';
import { EARLY, everyMinMaxEdge, FALL, LATE, RISE, SIGN } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import type { SdcUnits } from '../sdcUnits.js';
import { TclError } from '../tcl/parseScript.js';
import { portsOf } from './queryCommands.js';
import { MIN_MAX_EDGE_OPTIONS, SdcCall, type SdcCommand, type SdcContext } from './sdcCall.js';

/** The share of the period that `set_all_input_output_delays`, from OpenROAD's test flow, gives each side. */
const USUAL_DELAY_SHARE = 0.2;

function environmentOf(port: string, { ports }: SdcContext): PortEnvironment {
  return ports.get(port) ?? ports.set(port, makePortEnvironment(port)).get(port)!;
}

/** The ports in the last argument, with a warning for those that point the wrong way. */
function portsOfCall(call: SdcCall, { netlist }: SdcContext, wrongWay: 'input' | 'output'): string[] {
  const ports = call.names(call.rest.at(-1), ['port']);
  call.ignoreOn(
    `an ${wrongWay}`,
    ports.filter((port) => netlist.portOf(netlist.findPort(port)).direction === wrongWay),
  );
  return ports;
}

function drivenEnvironments(call: SdcCall, context: SdcContext): PortEnvironment[] {
  return portsOfCall(call, context, 'output').map((port) => environmentOf(port, context));
}

/** Without `-add_delay`, a delay replaces those against other clocks and edges. */
function portDelay(list: keyof SdcContext['delays']): SdcCommand {
  return {
    options: `${MIN_MAX_EDGE_OPTIONS} -clock= -clock_fall -add_delay`,
    arity: [2, 2],
    run(call, context) {
      const { delays, constraints, warn } = context;
      const value = call.number(call.rest[0], 'time');
      const clock = call.has('-clock') ? call.clocks(call.get('-clock')).at(0)?.name : null;
      if (clock === null) call.ignore(['-clock_fall'], ' without -clock');
      if (clock === undefined) throw new TclError(`${call.name} names a clock that is not defined`);
      const clockEdge = call.has('-clock_fall') ? FALL : RISE;
      for (const port of portsOfCall(call, context, list === 'inputDelays' ? 'output' : 'input')) {
        if (
          list === 'inputDelays' &&
          constraints.clocks.some(({ name, sources }) => name === clock && sources.includes(port))
        ) {
          if (value !== 0)
            warn(
              'SDC_IGNORED',
              `${excerpt(port)} is that clock's source, so its input delay has no effect; use set_clock_latency -source`,
            );
          continue;
        }
        const earlier = delays[list].get(port) ?? [];
        const entry = earlier.find((each) => each.clock === clock && each.clockEdge === clockEdge) ?? {
          port,
          clock,
          clockEdge,
          delay: everyMinMaxEdge<number | null>(null),
        };
        const before = [...entry.delay];
        call.setMinMaxEdges(entry.delay, value);
        // An added delay never loosens the one that it joins.
        if (call.has('-add_delay'))
          before.forEach(
            (old, minMaxEdge) =>
              old !== null && SIGN[minMaxEdge] * (old - value) > 0 && (entry.delay[minMaxEdge] = old),
          );
        delays[list].set(port, call.has('-add_delay') ? [...new Set([...earlier, entry])] : [entry]);
      }
    },
  };
}

function setting(field: 'slew' | 'driveResistance', unit: keyof SdcUnits): SdcCommand {
  return {
    options: MIN_MAX_EDGE_OPTIONS,
    ignored: '-clock= -clock_fall',
    arity: [2, 2],
    run(call, context) {
      for (const port of drivenEnvironments(call, context))
        call.setMinMaxEdges(port[field], call.amount(call.rest[0], unit));
    },
  };
}

export const PORT_COMMANDS: Record<string, SdcCommand> = {
  set_input_delay: portDelay('inputDelays'),
  set_output_delay: portDelay('outputDelays'),
  set_input_transition: setting('slew', 'time'),
  set_drive: setting('driveResistance', 'resistance'),
  set_all_input_output_delays: {
    arity: [0, 1],
    run(call, context) {
      const [clock] = context.constraints.clocks;
      if (!clock) throw new TclError(`${call.name} needs a clock`);
      const delay = clock.period * call.number(call.rest[0] ?? `${USUAL_DELAY_SHARE}`);
      for (const direction of ['input', 'output'] as const) {
        for (const port of portsOf(context, direction, false).map((object) => context.objects.nameOf(object))) {
          context.delays[`${direction}Delays`].set(port, [
            { port, clock: clock.name, clockEdge: RISE, delay: everyMinMaxEdge(delay) },
          ]);
        }
      }
    },
  },
  set_driving_cell: {
    options: `${MIN_MAX_EDGE_OPTIONS} -lib_cell= -library= -pin= -from_pin= -input_transition_rise= -input_transition_fall=`,
    ignored: '-no_design_rule -dont_scale',
    arity: [1, 1],
    run(call, context) {
      const [found] = call.objects(call.get('-lib_cell'), ['lib_cell']);
      if (!found) throw new TclError(`${call.name} needs a -lib_cell that a library defines`);
      const cell = context.netlist.library.cells[found.id];
      const [pin, fromPin] = ['-pin', '-from_pin'].map((option) => {
        const name = call.get(option) ?? null;
        if (name !== null && !cell.pins.some((each) => each.name === name))
          throw new TclError(`${cell.name} has no pin ${excerpt(name)}`);
        return name;
      });
      const [rise, fall] = ['rise', 'fall'].map((edge) =>
        call.amount(call.get(`-input_transition_${edge}`) ?? '0', 'time'),
      );
      for (const port of drivenEnvironments(call, context))
        call.setMinMaxEdges(port.drivingCell, { cell: cell.name, pin, fromPin, inputSlew: [rise, fall] });
    },
  },
  set_load: {
    options: `${MIN_MAX_EDGE_OPTIONS} -pin_load -wire_load`,
    arity: [2, 2],
    run(call, context) {
      const capacitance = call.amount(call.rest[0], 'capacitance');
      for (const object of call.objects(call.rest[1], ['port', 'net'])) {
        const name = context.objects.nameOf(object);
        if (object.kind === 'port') {
          call.setMinMaxEdges(
            environmentOf(name, context)[call.either('-pin_load', '-wire_load')[0] ? 'pinLoad' : 'wireLoad'],
            capacitance,
          );
          continue;
        }
        call.ignore(['-rise', '-fall', '-pin_load', '-wire_load'], ' on a net');
        const [late, early] = call.either('-max', '-min');
        context.constraints.netLoads.push({
          net: name,
          capacitance,
          ...(late !== early && { minMax: late ? LATE : EARLY }),
        });
      }
    },
  },
};
