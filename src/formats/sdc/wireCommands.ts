import { makeWireLayer, type WireLayer, type Wires } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import { parseList } from '../tcl/lists.js';
import { TclError } from '../tcl/parseScript.js';
import { SdcCall, Unsupported, type SdcCommand, type SdcContext } from './sdcCall.js';

const FIGURES = ['resistance', 'capacitance'] as const;

/** As in OpenROAD, the figures are for each µm, in the units of the library. */
function wireFigures(call: SdcCall, prefix = '-'): Partial<WireLayer> {
  const given = FIGURES.filter((figure) => call.has(prefix + figure));
  return Object.fromEntries(given.map((figure) => [figure, call.amount(call.get(prefix + figure), figure)]));
}

function layerOf(name: string, { layers }: Wires): number {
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

/** Over those that have each figure. */
function average(layers: Partial<WireLayer>[]): Partial<WireLayer> {
  return Object.fromEntries(
    FIGURES.flatMap((figure) => {
      const values = layers.flatMap((layer) => layer[figure] ?? []);
      return values.length > 0 ? [[figure, values.reduce((sum, value) => sum + value) / values.length]] : [];
    }),
  );
}

/** OpenROAD has figures for each direction. Our estimates have one set, so they take the mean of the two. */
function estimateFigures(call: SdcCall, { wires, warn }: SdcContext): Partial<WireLayer> {
  const layers = parseList(call.get('-layers') ?? '').map((name) => wires.layers[layerOf(name, wires)]);
  const [horizontal, vertical] = Object.entries({ '-h_': 'vertical', '-v_': 'horizontal' }).map(([prefix, across]) => ({
    ...average(layers.filter(({ direction }) => direction !== across)),
    ...wireFigures(call),
    ...wireFigures(call, prefix),
  }));
  const mean = average([horizontal, vertical]);
  if (FIGURES.some((figure) => Math.abs(horizontal[figure]! / mean[figure]! - 1) > 0.01))
    warn('WIRES_AVERAGED', 'wires without a route or parasitics take the mean of the horizontal and vertical figures');
  return mean;
}

export const WIRE_COMMANDS: Record<string, SdcCommand> = {
  set_layer_rc: {
    options: '-layer= -via= -resistance= -capacitance=',
    arity: [0, 0],
    run(call, { wires }) {
      if (call.has('-via')) setVia(call, wires);
      else if (!call.has('-layer')) throw new TclError(`${call.name} needs a -layer`);
      else Object.assign(wires.layers[layerOf(call.get('-layer')!, wires)], wireFigures(call));
    },
  },
  set_wire_rc: {
    options:
      '-clock -signal -layer= -layers= -resistance= -capacitance= -h_resistance= -h_capacitance= -v_resistance= -v_capacitance=',
    arity: [0, 0],
    run(call, context) {
      const { wires } = context;
      const figures = estimateFigures(call, context);
      const [signal, clock] = call.either('-signal', '-clock');
      const name = clock && !signal ? 'clock_estimate' : signal && !clock ? 'signal_estimate' : 'estimate';
      const known = wires.layers.findIndex((each) => each.name === name);
      const layer = call.has('-layer')
        ? layerOf(call.get('-layer')!, wires)
        : known < 0
          ? wires.layers.push(makeWireLayer(name, 0, 0)) - 1
          : known;
      Object.assign(wires.layers[layer], figures);
      if (signal) wires.signalLayer = layer;
      if (clock) wires.clockLayer = layer;
    },
  },
};
