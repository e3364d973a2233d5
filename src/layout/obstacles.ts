import type { Design } from '../design/design.js';
import { nearestIn, type Point, type Rect } from '../design/geometry.js';
import { RectSet } from '../design/rectSet.js';
import { footprint, takesRoom } from './footprint.js';

/** µm: how far outside a closed rectangle a point is put. */
const CLEARANCE = 1e-3;
const ROW_CELLS = new Set(['core', 'filler']);

/** Where no buffer, and where no wire, may go. */
export class Obstacles {
  /** Macros, and blockages of buffers or of all wires. */
  readonly ofBuffers: RectSet;
  readonly ofWires: RectSet;
  private readonly die: Rect | null;

  constructor({ netlist, floorplan }: Design) {
    const rects: Rect[] = floorplan.blockages.filter(({ blocks }) => blocks !== 'layer');
    for (let instance = 0; instance < netlist.instanceCount; instance++) {
      if (takesRoom(netlist, instance) && !ROW_CELLS.has(netlist.cellOf(instance).placement)) {
        rects.push(footprint(netlist, instance));
      }
    }
    this.ofBuffers = new RectSet(rects);
    this.ofWires = new RectSet(floorplan.blockages.filter(({ blocks }) => blocks === 'wires'));
    this.die = floorplan.die;
  }

  blocksBuffer(x: number, y: number): boolean {
    const { die } = this;
    return (die !== null && (x < die.x0 || x > die.x1 || y < die.y0 || y > die.y1)) || this.ofBuffers.touches(x, y);
  }

  /** Whether both L-shaped wires between two points are blocked. */
  blocksWire(xa: number, ya: number, xb: number, yb: number): boolean {
    const { ofWires } = this;
    return (
      (ofWires.touches(xa, ya, xb, ya) || ofWires.touches(xb, ya, xb, yb)) &&
      (ofWires.touches(xa, ya, xa, yb) || ofWires.touches(xa, yb, xb, yb))
    );
  }

  /** The nearest point for a buffer that lies straight across or up from (x, y); null if there is none. */
  nearestOpen(x: number, y: number): Point | null {
    const { die } = this;
    const start = die ? nearestIn(die, { x, y }) : { x, y };
    if (!this.blocksBuffer(start.x, start.y)) return start;
    const distance = (point: Point): number => Math.abs(point.x - x) + Math.abs(point.y - y);
    const exits: ((rect: Rect) => Partial<Point>)[] = [
      (rect) => ({ x: rect.x0 - CLEARANCE }),
      (rect) => ({ x: rect.x1 + CLEARANCE }),
      (rect) => ({ y: rect.y0 - CLEARANCE }),
      (rect) => ({ y: rect.y1 + CLEARANCE }),
    ];
    const open = exits.flatMap((exit) => {
      let point = start;
      for (let inside: Rect | undefined; (inside = this.ofBuffers.touching(point.x, point.y).at(0));) {
        point = { ...point, ...exit(inside) };
      }
      return this.blocksBuffer(point.x, point.y) ? [] : [point];
    });
    return open.sort((a, b) => distance(a) - distance(b)).at(0) ?? null;
  }
}
