import type { Place } from '../../design/diagnostics.js';
import type { Rect } from '../../design/geometry.js';
import type { Cell, Direction } from '../../design/library.js';
import type { WireLayer } from '../../design/wires.js';

/** µm. */
export interface Shape extends Rect {
  layer: string;
}

export interface MacroPin {
  name: string;
  /** Null where the LEF gives none. */
  direction: Direction | null;
  isSupply: boolean;
  /** From the lower left corner of the cell. */
  shapes: Shape[];
}

export interface Macro {
  name: string;
  width: number;
  height: number;
  placement: Cell['placement'];
  site: string | null;
  pins: Map<string, MacroPin>;
}

/** What LEF files say. */
export interface Technology {
  /** The routing layers, from the lowest up. Resistance or capacitance is 0 where the LEF gives none. */
  layers: WireLayer[];
  /** By name: the layers that a via has shapes on. */
  vias: Map<string, string[]>;
  sites: Map<string, { width: number; height: number }>;
  /** By name: the widths that a non-default rule gives to layers, in µm. */
  ruleWidths: Map<string, Map<string, number>>;
  macros: Map<string, { macro: Macro; place: Place }>;
}

export function emptyTechnology(): Technology {
  return { layers: [], vias: new Map(), sites: new Map(), ruleWidths: new Map(), macros: new Map() };
}
