import type { Point, Rect } from '../design/geometry.js';
import { NONE } from '../design/netlist.js';
import type { Home } from './homes.js';
import { SiteMap } from './siteMap.js';

/** The die is cut into about this many tiles. Chosen by trial. */
const TILES = 250_000;

/** Where repeaters of these homes may stand, on a coarse grid that answers at once. */
export class OpenMap {
  /** By tile: the nearest open tile. Null where nothing is blocked. */
  private readonly nearest: Int32Array | null = null;
  private readonly area: Rect = { x0: 0, y0: 0, x1: 0, y1: 0 };
  private readonly pitch: number = 1;
  private readonly columns: number = 0;
  private readonly rows: number = 0;

  constructor(sites: SiteMap, homes: readonly Home[]) {
    const { die } = sites.design.floorplan;
    if (!die || !(die.x1 > die.x0 && die.y1 > die.y0)) return;
    this.area = die;
    const rowHeight = sites.bands.at(0)?.height ?? 0;
    const pitch = (this.pitch = Math.max(
      2 * rowHeight,
      Math.sqrt(((die.x1 - die.x0) * (die.y1 - die.y0)) / TILES),
      (die.x1 - die.x0 + die.y1 - die.y0) / TILES,
    ));
    const columns = (this.columns = Math.ceil((die.x1 - die.x0) / pitch));
    const count = columns * (this.rows = Math.ceil((die.y1 - die.y0) / pitch));
    const nearest = new Int32Array(count).fill(NONE);
    const reached: number[] = [];
    for (let tile = 0; tile < count; tile++)
      if (!sites.isBlocked(this.xOf(tile), this.yOf(tile), homes)) reached.push((nearest[tile] = tile));
    if (reached.length === 0 || reached.length === count) return;
    for (const tile of reached) {
      const column = tile % columns;
      for (const next of [
        column > 0 ? tile - 1 : NONE,
        column < columns - 1 ? tile + 1 : NONE,
        tile - columns,
        tile + columns,
      ]) {
        if (next < 0 || next >= count || nearest[next] !== NONE) continue;
        nearest[next] = nearest[tile];
        reached.push(next);
      }
    }
    this.nearest = nearest;
  }

  isOpen(x: number, y: number): boolean {
    const tile = this.tileAt(x, y);
    return this.nearest === null || this.nearest[tile] === tile;
  }

  nearestOpen(x: number, y: number): Point {
    if (this.isOpen(x, y)) return { x, y };
    const tile = this.nearest![this.tileAt(x, y)];
    return { x: this.xOf(tile), y: this.yOf(tile) };
  }

  private tileAt(x: number, y: number): number {
    const column = Math.max(0, Math.min(this.columns - 1, Math.floor((x - this.area.x0) / this.pitch)));
    return column + this.columns * Math.max(0, Math.min(this.rows - 1, Math.floor((y - this.area.y0) / this.pitch)));
  }

  private xOf(tile: number): number {
    return this.area.x0 + ((tile % this.columns) + 0.5) * this.pitch;
  }

  private yOf(tile: number): number {
    return this.area.y0 + (Math.floor(tile / this.columns) + 0.5) * this.pitch;
  }
}
