import type { Point, Rect } from './geometry.js';

/** A horizontal row of `siteCount` sites, from its lower left corner. µm. */
export interface Row {
  site: string;
  x: number;
  y: number;
  siteWidth: number;
  height: number;
  siteCount: number;
  /** An index into ORIENTATIONS. */
  orientation: number;
}

/** A closed rectangle. `buffers` lets wires through; `wires` blocks both; `layer` blocks one layer's wires only. */
export interface Blockage extends Rect {
  blocks: 'buffers' | 'wires' | 'layer';
  layer?: string;
}

/** Routing nodes at (i · pitch, j · pitch). */
export interface Grid {
  pitch: number;
  columns: number;
  rows: number;
}

/** A routing graph of the user's own. Two nodes may have several wires between them: one for each layer. */
export interface GivenGraph {
  nodes: (Point & { isSite: boolean })[];
  edges: { from: number; to: number; layers: number[] }[];
}

/** A place that is set aside for so many repeaters. */
export interface BufferSite extends Point {
  capacity: number;
}

/** A part of the die that keeps its members inside. A fence also keeps all other cells out. */
export interface Region {
  name: string;
  rects: Rect[];
  isFence: boolean;
  /** The DEF group that a new member joins; null where cells name the region themselves. */
  group: string | null;
}

export interface Floorplan {
  regions?: Region[];
  graph?: GivenGraph;
  bufferSites?: BufferSite[];
  /** Only in a floorplan of blocks, which may be pushed apart: by port name, the block that carries the port. */
  blockOfPort?: Map<string, string>;
  /** Null leaves the plane unbounded. */
  die: Rect | null;
  /** Without rows, a buffer may sit on any point of the die that no blockage or macro covers. */
  rows: Row[];
  blockages: Blockage[];
  grid: Grid | null;
  /** DEF's database units for each µm: positions are whole multiples of one. Null where positions are free. */
  databaseUnits: number | null;
}
