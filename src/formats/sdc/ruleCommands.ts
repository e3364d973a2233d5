import type { Limit } from '../../design/constraints.js';
import { makeWireLayer, type WireLayer, type Wires } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import type { SdcUnits } from '../sdcUnits.js';
import { isTrue } from '../tcl/arithmetic.js';
import { TclError } from '../tcl/parseScript.js';
import { SdcCall, Unsupported, type SdcCommand } from './sdcCall.js';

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

/** As in OpenROAD, the figures are for each µm, in the units of the library. */
function wireFigures(call: SdcCall): Partial<WireLayer> {
  const given = (['resistance', 'capacitance'] as const).filter((figure) => call.has(`-${figure}`));
  return Object.fromEntries(given.map((figure) => [figure, call.amount(call.get(`-${figure}`), figure)]));
}

function layerOf(call: SdcCall, { layers }: Wires): number {
  const name = call.get('-layer');
  if (name === undefined) throw new TclError(`${call.name} needs a -layer`);
  const layer = layers.findIndex((each) => each.name === name);
  if (layer < 0) throw new Unsupported(`the layer ${excerpt(name)}, which no LEF defines,`);
  return layer;
}

function setVia(call: SdcCall, { layers }: Wires): void {
  const name = call.get('-via')!;
  if (call.has('-layer') || !call.has('-resistance')) throw new TclError('-via needs a -resistance, and no -layer');
  const via = layers.find(({ viaAbove }) => viaAbove?.name === name)?.viaAbove;
  if (!via) throw new Unsupported(`the via ${excerpt(name)}, which is above no routing layer of a LEF,`);
  call.ignore(['-capacitance'], ' on a via');
  via.resistance = call.amount(call.get('-resistance'), 'resistance');
}

/** In ps, fF and Ω. */
const BASE_UNITS = { time: ['s', 1e12], capacitance: ['f', 1e15], resistance: ['ohm', 1] } as const;
const PREFIXES: Record<string, number> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, '': 1, k: 1e3 };

/** Limits, protection, wires and units. */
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
  set_layer_rc: {
    options: '-layer= -via= -resistance= -capacitance=',
    arity: [0, 0],
    run(call, { wires }) {
      if (call.has('-via')) setVia(call, wires);
      else Object.assign(wires.layers[layerOf(call, wires)], wireFigures(call));
    },
  },
  set_wire_rc: {
    options: '-clock -signal -layer= -resistance= -capacitance=',
    arity: [0, 0],
    run(call, { wires }) {
      const [signal, clock] = call.either('-signal', '-clock');
      const name = clock && !signal ? 'clock_estimate' : signal && !clock ? 'signal_estimate' : 'estimate';
      const known = wires.layers.findIndex((each) => each.name === name);
      const layer = call.has('-layer')
        ? layerOf(call, wires)
        : known < 0
          ? wires.layers.push(makeWireLayer(name, 0, 0)) - 1
          : known;
      Object.assign(wires.layers[layer], wireFigures(call));
      if (signal) wires.signalLayer = layer;
      if (clock) wires.clockLayer = layer;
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
