import { emptyConstraints, type Constraints } from './constraints.js';
import type { Floorplan } from './floorplan.js';
import type { Hierarchy } from './hierarchy.js';
import type { NetId, Netlist } from './netlist.js';
import { cloneScenes, type Scene } from './scene.js';
import { makeWireLayer, type Parasitics, type Route, type Wires } from './wires.js';

export const WIRE_MODELS = ['elmore', 'single-pole', 'moments', 'rlc'] as const;
/** `effective` fits a driver as OpenROAD does, and `effective-sta2` as OpenSTA 2.0 did. */
export const LOAD_MODELS = ['lumped', 'effective', 'effective-sta2'] as const;

/** How a design is timed. It belongs to the design, so that all its solutions are judged alike. */
export interface DelayModel {
  wire: (typeof WIRE_MODELS)[number];
  load: (typeof LOAD_MODELS)[number];
}

/** Text of the input that the model has no place for, kept for the export. Only readers and writers look inside. */
export interface Verbatim {
  /** Whole passages, under keys of the reader's choice. */
  passages: Map<string, string>;
  /** By name: the options of an instance or net. */
  instances: Map<string, string>;
  nets: Map<string, string>;
  /** By net name: its wiring, which goes when the net is changed. */
  wiring: Map<string, string>;
  supplies?: NetlistSupplies;
}

/** The supply connections of a Verilog netlist. */
export interface NetlistSupplies {
  /** Each distinct list of supply pins with their nets. */
  hookups: [pin: string, net: string][][];
  /** By instance name: an index into `hookups`. Cells without signal pins are here even if they have none. */
  hookupsOf: Map<string, number>;
  /** By net name: 0 or 1, for a net that is tied and reaches no signal pin. */
  levels: Map<string, number>;
  /** Instances with this id or a higher one were added after reading. */
  instanceCount: number;
}

/** Everything that is timed and optimized, whatever files it came from. */
export interface Design {
  name: string;
  /** It holds the library and the placement too. */
  netlist: Netlist;
  /** The modules, if the Verilog had any. */
  hierarchy?: Hierarchy;
  floorplan: Floorplan;
  wires: Wires;
  constraints: Constraints;
  delayModel: DelayModel;
  /** A net is timed with its parasitics, else with its route, else with a Steiner tree of its placed pins. */
  parasitics: Map<NetId, Parasitics>;
  routes: Map<NetId, Route>;
  /** By instance name: the region that it belongs to. */
  regionOf: Map<string, string>;
  /** By net name: its non-default rule. */
  wireRuleOf: Map<string, string>;
  verbatim: Verbatim;
  /** Where it is timed in several corners or modes. The library, constraints and wiring above are the first scene's. */
  scenes?: Scene[];
}

/** Without more, the design has ideal wires and no constraints. */
export function makeDesign(name: string, netlist: Netlist, rest: Partial<Design> = {}): Design {
  return {
    name,
    netlist,
    floorplan: { die: null, rows: [], blockages: [], grid: null, databaseUnits: null },
    wires: { layers: [makeWireLayer('ideal', 0, 0)], signalLayer: 0, clockLayer: 0 },
    constraints: emptyConstraints(),
    delayModel: { wire: 'single-pole', load: 'effective' },
    parasitics: new Map(),
    routes: new Map(),
    regionOf: new Map(),
    wireRuleOf: new Map(),
    verbatim: { passages: new Map(), instances: new Map(), nets: new Map(), wiring: new Map() },
    ...rest,
  };
}

/** Whether a net's wires are real: extracted, or drawn by a router. */
export function hasRealWires(design: Design, net: NetId): boolean {
  return isExtracted(design, net) || (design.routes.has(net) && isRouted(design, net));
}

/** Whether a net has parasitics in any scene. */
export function isExtracted({ parasitics, scenes }: Design, net: NetId): boolean {
  return parasitics.has(net) || scenes?.some(({ wiring }) => wiring?.parasitics.has(net)) === true;
}

/** Whether any net is extracted, or drawn by a router. */
export function hasAnyRealWires({ verbatim, parasitics, scenes }: Design): boolean {
  return verbatim.wiring.size + parasitics.size > 0 || scenes?.some(({ wiring }) => wiring?.parasitics.size) === true;
}

/** Whether a DEF draws the net's wiring. */
export function isRouted({ netlist, verbatim }: Design, net: NetId): boolean {
  return verbatim.wiring.size > 0 && verbatim.wiring.has(netlist.netNames[net]);
}

/** A copy that an `Editor` can change without touching the original. Ids stay the same. */
export function cloneDesign(design: Design): Design {
  return {
    ...design,
    netlist: design.netlist.clone(),
    parasitics: new Map(design.parasitics),
    routes: new Map(design.routes),
    regionOf: new Map(design.regionOf),
    wireRuleOf: new Map(design.wireRuleOf),
    verbatim: { ...design.verbatim, wiring: new Map(design.verbatim.wiring) },
    ...(design.scenes && { scenes: cloneScenes(design.scenes) }),
  };
}
