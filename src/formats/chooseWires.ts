import type { Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { NetUse, type NetId } from '../design/netlist.js';
import type { WireLayer, Wires } from '../design/wires.js';
import { someNames } from '../util/someNames.js';
import type { ReadOptions } from './readOptions.js';

/** Real layers differ little in capacitance, so one this many times below the median is a slip in the LEF. */
const OUTLIER_FACTOR = 4;

export function hasFigures({ resistance, capacitance }: WireLayer): boolean {
  return resistance > 0 && capacitance > 0;
}

/** A LEF's routing layers, of which there must be one, with estimates on the middle one of those with sound figures. */
export function lefWires(layers: WireLayer[]): Wires {
  const complete = layers.filter(hasFigures);
  const median = complete.map(({ capacitance }) => capacitance).sort((a, b) => a - b)[complete.length >> 1];
  const sound =
    complete.length > 0 ? complete.filter(({ capacitance }) => capacitance * OUTLIER_FACTOR >= median) : layers;
  const middle = layers.indexOf(sound[(sound.length - 1) >> 1]);
  return { layers: layers.map((layer) => ({ ...layer })), signalLayer: middle, clockLayer: middle };
}

export function isIdeal(wireRc: ReadOptions['wireRc']): boolean {
  return wireRc?.resistance === 0 && wireRc.capacitance === 0;
}

/** The same figures on every layer, so that no route gains by a layer that the user did not describe. */
export function uniformWires(wires: Wires, wireRc: NonNullable<ReadOptions['wireRc']>): Wires {
  return {
    ...wires,
    layers: wires.layers.map((layer) => ({ ...layer, ...wireRc, inductance: isIdeal(wireRc) ? 0 : layer.inductance })),
  };
}

/** A layer of the LEF that lacks a figure takes the signal layer's: a wire on it must not be free. */
export function withGapsFilled(wires: Wires, lefLayerCount: number): Wires {
  const { resistance, capacitance } = wires.layers[wires.signalLayer];
  const layers = wires.layers.map((layer, id) =>
    id >= lefLayerCount
      ? layer
      : { ...layer, resistance: layer.resistance || resistance, capacitance: layer.capacitance || capacitance },
  );
  return { ...wires, layers };
}

/** It says nothing where no net needs an estimate. */
export function warnOfMissingFigures(design: Design, warn: Warn): void {
  const layer = design.wires.layers[design.wires.signalLayer];
  if (hasFigures(layer) || !netsWithoutParasitics(design).some((net) => isPlaced(design, net))) return;
  const lacking = (['resistance', 'capacitance'] as const).filter((figure) => layer[figure] === 0).join(' or ');
  const message =
    `no LEF or SDC file gives the wires' ${lacking}, so wires without parasitics have none and slacks are too good; ` +
    'give --wire-rc OHM_PER_UM,FF_PER_UM or set_wire_rc';
  warn({ code: 'NO_WIRE_RC', message });
}

/** A wire's length comes from its pins' places, so without them no figure for each µm applies. */
export function warnOfUnplacedNets(design: Design, warn: Warn): void {
  const names = netsWithoutParasitics(design)
    .filter((net) => !isPlaced(design, net))
    .map((net) => design.netlist.netNames[net]);
  if (names.length === 0) return;
  const message =
    `These nets have no parasitics and a pin without a place, so their wires are ideal and slacks are too good: ` +
    `${someNames(names)}. Give a placed DEF or a SPEF file, or ask for ideal wires with --wire-rc 0,0`;
  warn({ code: 'IDEAL_WIRES', message });
}

function netsWithoutParasitics({ netlist, parasitics, constraints }: Design): NetId[] {
  const loaded = new Set(constraints.netLoads.map(({ net }) => netlist.findNet(net)));
  return [...netlist.netNames.keys()].filter(
    (net) =>
      !parasitics.has(net) &&
      !loaded.has(net) &&
      netlist.netUse[net] === NetUse.signal &&
      netlist.pinsOf(net).length > 1,
  );
}

function isPlaced({ netlist, routes }: Design, net: NetId): boolean {
  return routes.has(net) || netlist.pinsOf(net).every((pin) => !Number.isNaN(netlist.pinX(pin)));
}
