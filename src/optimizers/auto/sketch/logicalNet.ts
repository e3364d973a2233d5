import type { Point } from '../../../design/geometry.js';
import type { Cell } from '../../../design/library.js';
import { NONE, type CellId, type InstanceId, type PinId } from '../../../design/netlist.js';
import type { LayerModel } from '../../../design/wires.js';
import { ESTIMATE_ALPHA } from '../../../layout/estimateTree.js';
import type { Home } from '../../../layout/homes.js';
import { SteinerBuilder } from '../../../layout/steinerBuilder.js';

/** A net's wires and repeaters. Node 0 is its driver, and every node comes after its parent. */
export class BufferTree {
  readonly parent: number[];
  readonly x: number[];
  readonly y: number[];
  /** A node holds a repeater's cell, or an index into the net's sinks, or neither. */
  readonly cell: CellId[];
  readonly sink: number[];
  /** The design's own instance of a repeater, or NONE for one that is yet to be added. */
  readonly instance: InstanceId[];
  /** Of its repeaters. */
  readonly area: number;
  readonly cost: number;
  readonly repeaters: number;
  readonly size: number;

  /** Copies of just the right length: an array that has grown takes several times the room, and there are very many. */
  constructor(draft: Draft) {
    const size = (this.size = draft.size);
    this.parent = draft.parent.slice(0, size);
    this.x = draft.x.slice(0, size);
    this.y = draft.y.slice(0, size);
    this.cell = draft.cell.slice(0, size);
    this.sink = draft.sink.slice(0, size);
    this.instance = draft.instance.slice(0, size);
    this.area = draft.area;
    this.cost = draft.cost;
    this.repeaters = draft.repeaters;
  }
}

/** A tree that is being built, in arrays that are used again. */
class Draft {
  size = 0;
  area = 0;
  cost = 0;
  repeaters = 0;
  readonly parent: number[] = [];
  readonly x = [0.5];
  readonly y = [0.5];
  readonly cell: CellId[] = [];
  readonly sink: number[] = [];
  readonly instance: InstanceId[] = [];

  add(parent: number, x: number, y: number, sink = NONE, cell = NONE, instance = NONE): number {
    const node = this.size++;
    this.parent[node] = parent;
    this.x[node] = x;
    this.y[node] = y;
    this.sink[node] = sink;
    this.cell[node] = cell;
    this.instance[node] = instance;
    return node;
  }
}

/** All that one gate or port drives, through any buffers and inverters, up to the next gates. Each scene's sketch has its own. */
export interface LogicalNet {
  /** Among the nets of every sketch. */
  index: number;
  driver: PinId;
  /** NONE for a port. */
  instance: InstanceId;
  /** The driver's index among its cell's pins. */
  output: number;
  sinks: PinId[];
  /** By sink: 1 where it wants the inverse of the driver. */
  inverted: number[];
  tree: BufferTree;
  /** As the design has it. */
  built: BufferTree;
  /** The wire of its nets, which all have one non-default rule or none. */
  wire: LayerModel;
  /** The fences that its new repeaters may stand in. */
  homes: readonly Home[];
  /** Whether its tree, and its driver's size, may change. */
  isEditable: boolean;
  /** The nets of the same gate's other outputs. */
  siblings: LogicalNet[];
  /** Its driver's arcs are `firstArc` up to `endArc`. */
  firstArc: number;
  endArc: number;
  /** For a port, in the layout of `ArcTables.into`. */
  portTables: Int32Array | null;
  /** The share of each limit that it may use. */
  limitShare: number;
  /** From its last timing: the driver's load and its mean Elmore delay. */
  load: number;
  elmore: number;
}

/** A stage's driver or one of its loads. */
export interface StageEnd extends Point {
  sink: number;
  cell: CellId;
  instance: InstanceId;
  /** What a repeater or the driver drives. */
  loads: StageEnd[];
}

const builder = new SteinerBuilder();
const tree = new Draft();
const nodeOf: number[] = [];
const goesOn: boolean[] = [false];

/** Joins each gate to its loads as the evaluator will: by a Steiner tree of their own. */
export function treeOfStages(root: StageEnd, { cells, cost }: { cells: Cell[]; cost: Float64Array }): BufferTree {
  tree.size = tree.area = tree.cost = tree.repeaters = 0;
  const gates = [root];
  const nodes = [tree.add(NONE, root.x, root.y)];
  const add = (parent: number, end: StageEnd): number => {
    const node = tree.add(parent, end.x, end.y, end.sink, end.cell, end.instance);
    if (end.cell === NONE) return node;
    tree.area += cells[end.cell].area;
    tree.cost += cost[end.cell];
    tree.repeaters++;
    gates.push(end);
    nodes.push(node);
    return node;
  };
  for (let stage = 0; stage < gates.length; stage++) {
    const { x, y, loads } = gates[stage];
    if (loads.length === 1) add(nodes[stage], loads[0]);
    if (loads.length <= 1) continue;
    builder.start(loads.length, x, y);
    for (let at = 0; at < loads.length; at++) builder.add(at, loads[at].x, loads[at].y);
    const steiner = builder.build(ESTIMATE_ALPHA);
    nodeOf[0] = nodes[stage];
    for (let at = 1; at < steiner.size; at++) goesOn[at] = false;
    for (let at = 1; at < steiner.size; at++) goesOn[steiner.parent[at]] = true;
    for (let at = 1; at < steiner.size; at++) {
      const parent = nodeOf[steiner.parent[at]];
      const end = steiner.pin[at] === NONE ? null : loads[steiner.pin[at]];
      // Where the wire goes on past a repeater's input, that hangs on a node of its own.
      const isBeside = end !== null && end.cell !== NONE && goesOn[at];
      nodeOf[at] = end && !isBeside ? add(parent, end) : tree.add(parent, steiner.x[at], steiner.y[at]);
      if (isBeside) add(nodeOf[at], end);
    }
  }
  return new BufferTree(tree);
}
