import type { Point } from '../../../design/geometry.js';
import type { CellId, InstanceId, PinId } from '../../../design/netlist.js';
import type { Workspace } from '../../workspace.js';
import type { Fix, Site } from '../minimal/fix.js';
import type { Visit } from '../relax/visit.js';
import type { Sketch } from '../sketch/sketch.js';

/**
 * One kind of change. With `scope=full` it is tried on the sketch, where that is cheap, and then made in the design.
 * With `scope=minimal` it offers single fixes, which the real timer tries.
 */
export interface Move {
  /** Offers changes for one net. False if it did not even use the visit's timer, which saves timing the net again. */
  improve?(visit: Visit): boolean;
  commit?(commit: Commit): void;
  fixes?(site: Site): Fix[];
}

/** Makes a move for one run. */
export type MakeMove = (work: Workspace) => Move;

/** What the moves share while they make a sketch's changes in the design. */
export interface Commit {
  sketch: Sketch;
  /** Cells that are yet to get their size or their place. */
  pending: PendingCell[];
  /** Set by a move that cannot finish, which leaves the design unusable. */
  failure: string | null;
  multiplierOf: (driver: PinId) => number;
}

export interface PendingCell {
  instance: InstanceId;
  cell: CellId;
  /** The centre of a new one. */
  at: Point | null;
  /** Of its net: a cell with a larger one gets the nearer place. */
  multiplier: number;
  /** Among equals, a tree's repeaters come before its driver. */
  isDriver: boolean;
}
