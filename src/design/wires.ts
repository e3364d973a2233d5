import { PS_PER_OHM_FF } from './minMax.js';

/** A kind of wire: a routing layer, or one width on it. */
export interface WireLayer {
  name: string;
  /** Ω/µm, fF/µm and pH/µm. */
  resistance: number;
  capacitance: number;
  inductance: number;
  /** µm, where a LEF gives them. */
  width: number | null;
  pitch: number | null;
  direction: 'horizontal' | 'vertical' | null;
  /** The cut layer that leads to the next layer up. Its Ω are 0 unless `set_layer_rc -via` gives them. */
  viaAbove?: { name: string; resistance: number };
}

/** A non-default rule: by layer name, how many times as wide as usual it draws a wire. */
export type WireRule = Map<string, number>;

export interface Wires {
  layers: WireLayer[];
  /** By name. */
  rules?: Map<string, WireRule>;
  /** The layers that wires without a route are estimated on; indices into `layers`. */
  signalLayer: number;
  clockLayer: number;
}

export interface LayerModel {
  /** ps/fF and fF, for each µm. */
  resistance: number;
  capacitance: number;
}

export function layerModel({ resistance, capacitance }: WireLayer): LayerModel {
  return { resistance: resistance * PS_PER_OHM_FF, capacitance };
}

export function signalWire({ layers, signalLayer }: Wires): LayerModel {
  return layerModel(layers[signalLayer]);
}

/** ps: the Elmore delay along a uniform wire with this resistance (ps/fF) and capacitance (fF), into a load (fF). */
export function elmoreDelay(resistance: number, capacitance: number, load: number): number {
  return resistance * (capacitance / 2 + load);
}

/** The same from the driver's side: the ps that a wire's own capacitance adds behind an upstream resistance. */
export function chargingDelay(upstream: number, resistance: number, capacitance: number): number {
  return (upstream + resistance / 2) * capacitance;
}

export function makeWireLayer(name: string, resistance: number, capacitance: number): WireLayer {
  return { name, resistance, capacitance, inductance: 0, width: null, pitch: null, direction: null };
}

/**
 * The course of a net as a tree. Node 0 is the root, and every other node comes after its parent. The edge from a
 * node to its parent has the Manhattan length. Every pin of the net is on exactly one node.
 * All arrays have one item for each node.
 */
export interface Route {
  /** µm. */
  x: Float64Array;
  y: Float64Array;
  /** NONE for the root. */
  parent: Int32Array;
  /** The layer of the edge to the parent. */
  layer: Uint8Array;
  /** The pin on this node, or NONE. */
  pin: Int32Array;
  /** Where the design fixes the places for repeaters: 1 on each such node. Null leaves them to the optimizer. */
  site: Uint8Array | null;
}

/** A net's extracted wiring: any graph of resistors, with coupling capacitance grounded and no pin loads. */
export interface Parasitics {
  /** By node: the pin there or NONE, and fF to ground. */
  pin: Int32Array;
  capacitance: Float64Array;
  /** By resistor: its two nodes, Ω, and the pH in series with it where there are any. */
  from: Int32Array;
  to: Int32Array;
  resistance: Float64Array;
  inductance: Float64Array | null;
  /** µm, of the wires that a changed net inherits. */
  length?: number;
}
