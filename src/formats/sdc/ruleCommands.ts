import type { Limit } from '../../design/constraints.js';
import { excerpt } from '../../util/excerpt.js';
import type { SdcUnits } from '../sdcUnits.js';
import { isTrue } from '../tcl/arithmetic.js';
import { Unsupported, type SdcCommand } from './sdcCall.js';

/** A later limit on the same object replaces the earlier one. */
function limit(kind: Limit['kind'], unit?: keyof SdcUnits): SdcCommand {
  return {
    options: '-data_path -clock_path',
    arity: [2, 2],
    run(call, { constraints, objects, netlist }) {
      const value = call.amount(call.rest[0], unit);
      const sinks: string[] = [];
      for (const object of call.objects(call.rest[1], ['port', 'pin', 'cell', 'design', 'clock'])) {
        if (object.kind === 'clock') {
          if (kind !== 'slew') throw new Unsupported('such a limit on a clock');
          call.ignore(['-clock_path'], '; as in OpenSTA, a propagated clock has the limit of its data paths');
          if (call.either('-data_path', '-clock_path')[0])
            constraints.clockSlewLimits.push({ name: objects.nameOf(object), value });
          continue;
        }
        if (objects.isHierarchical(object)) throw new Unsupported('a limit on a module or its pins');
        call.ignore(['-data_path', '-clock_path'], ' but on a clock');
        if (object.kind === 'design')
          constraints.limits = constraints.limits.filter((other) => other.kind !== kind || other.pin !== null);
        for (const pin of object.kind === 'design' ? [null] : objects.pinNamesOf(object))
          constraints.limits.push({ kind, pin, value });
        if (kind !== 'slew' && object.kind !== 'design' && !objects.pinsOf(object).some((pin) => netlist.canDrive(pin)))
          sinks.push(objects.nameOf(object));
      }
      call.ignoreOn('what drives no net', sinks);
    },
  };
}

/** In ps, fF and Ω. */
const BASE_UNITS = { time: ['s', 1e12], capacitance: ['f', 1e15], resistance: ['ohm', 1] } as const;
const PREFIXES: Record<string, number> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, '': 1, k: 1e3 };

/** Limits, protection and units. */
export const RULE_COMMANDS: Record<string, SdcCommand> = {
  set_max_transition: limit('slew', 'time'),
  set_max_capacitance: limit('capacitance', 'capacitance'),
  set_max_fanout: limit('fanout'),
  set_dont_use: {
    arity: [1, 1],
    run: (call, { dontUse }) => void dontUse.push(...call.names(call.rest[0], ['lib_cell'])),
  },
  set_dont_touch: {
    arity: [1, 2],
    run(call, { constraints, objects, netlist }) {
      if (!isTrue(call.rest[1] ?? 'true')) throw new Unsupported('lifting the protection');
      for (const object of call.objects(call.rest[0], ['cell', 'net'])) {
        if (object.kind === 'net') constraints.dontTouchNets.push(objects.nameOf(object));
        else
          for (const id of objects.instancesOf(object)) constraints.dontTouchInstances.push(netlist.instanceNames[id]);
      }
    },
  },
  set_ideal_network: {
    options: '-no_propagate',
    arity: [1, 1],
    run(call, { constraints, objects, netlist }) {
      for (const object of call.objects(call.rest[0], ['port', 'pin', 'net'])) {
        const pins = objects.pinsOf(object).filter((pin) => object.kind !== 'net' || netlist.canDrive(pin));
        for (const pin of pins)
          constraints.idealNetworks.push({ pin: netlist.pinName(pin), propagate: !call.has('-no_propagate') });
      }
    },
  },
  set_units: {
    options: '-time= -capacitance= -resistance= -voltage= -current= -power= -distance=',
    arity: [0, 0],
    run(call, { units, warn }) {
      for (const quantity of ['time', 'capacitance', 'resistance'] as const) {
        const text = call.get(`-${quantity}`);
        const [base, size] = BASE_UNITS[quantity];
        const [, factor, prefix] =
          new RegExp(`^([\\d.]*)\\s*([fpnumk]?)${base}$`).exec(text?.toLowerCase() ?? '') ?? [];
        if (
          text === undefined ||
          Math.abs((Number(factor || 1) * PREFIXES[prefix] * size) / units[quantity] - 1) < 1e-6
        )
          continue;
        warn(
          'SDC_UNITS_DIFFER',
          `set_units gives ${excerpt(text)} for ${quantity}, but numbers are read in the library's unit; --sdc-units changes that`,
        );
      }
    },
  },
};
