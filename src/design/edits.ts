import type { Orientation, Rect } from './geometry.js';

/** µm: the lower left corner. */
export interface Position {
  x: number;
  y: number;
  orientation: Orientation;
}

/** A `Route` that names its pins and layers. */
export interface NamedRoute {
  net: string;
  nodes: { x: number; y: number; parent: number; layer: string; pin: string | null }[];
}

/**
 * What a solution changes in a design, as plain JSON. It names everything, so it applies to any copy of the design,
 * whatever its ids. It is a list of `DesignChange`s, grouped by kind: `changesOf` spells them out, in this order.
 */
export interface Edits {
  /** Where a floorplan of blocks has grown. */
  die?: Rect;
  removedInstances: string[];
  addedNets: string[];
  /** The non-default rules of those added nets that have one. */
  wireRules?: { net: string; rule: string }[];
  /**
   * `net` is the net of the original design that the new cell repeats, and `region` the fence that it joins. Without a
   * placement, `position` is null.
   */
  addedInstances: { name: string; cell: string; net: string; position: Position | null; region?: string }[];
  resized: { instance: string; cell: string }[];
  moved: ({ instance: string } & Position)[];
  /** Pins, named as `Netlist.pinName` does, and their new nets; null disconnects. */
  connections: { pin: string; net: string | null }[];
  removedNets: string[];
  routes: NamedRoute[];
}

export function noEdits(): Edits {
  return {
    removedInstances: [],
    addedNets: [],
    addedInstances: [],
    resized: [],
    moved: [],
    connections: [],
    removedNets: [],
    routes: [],
  };
}
