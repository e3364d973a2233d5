import type { Design } from '../../design/design.js';
import type { Rect } from '../../design/geometry.js';
import type { WireLayer } from '../../design/wires.js';
import { leastBy } from '../../util/leastBy.js';

/** OpenROAD's tile is 15 tracks wide, at the middle pitch of the second to fourth layer. */
const TRACKS_IN_A_TILE = 15;
/** µm, where no LEF gives a pitch. */
const USUAL_TILE = 4;

export type Tile = [column: number, row: number];

/** The tiles and the layers that a router knows. It infers its grid from the guides, so they consist of whole tiles. */
export class GuideGrid {
  /** From the bottom up. With a LEF, only its layers: not one that `set_wire_rc` made up. */
  readonly layers: WireLayer[];
  private readonly units: number;
  /** In database units. */
  private readonly size: number;
  private readonly die: Rect | null;

  constructor({ wires, floorplan: { die, databaseUnits } }: Design) {
    const drawn = wires.layers.filter(({ width }) => width !== null);
    this.layers = databaseUnits !== null && drawn.length > 0 ? drawn : wires.layers;
    this.units = databaseUnits ?? 1000;
    const pitches = this.layers.slice(1, 4).flatMap(({ pitch }) => pitch ?? []);
    const pitch = pitches.sort((a, b) => a - b).at(pitches.length >> 1);
    this.size = Math.max(1, this.scaled(pitch === undefined ? USUAL_TILE : TRACKS_IN_A_TILE * pitch));
    this.die = die && {
      x0: this.scaled(die.x0),
      y0: this.scaled(die.y0),
      x1: this.scaled(die.x1),
      y1: this.scaled(die.y1),
    };
  }

  tileAt(x: number, y: number): Tile {
    const { die } = this;
    const index = (value: number, low = 0, high?: number): number => {
      const at = Math.floor((this.scaled(value) - low) / this.size);
      return high === undefined ? at : Math.max(0, Math.min(at, this.lastIndex(low, high)));
    };
    return [index(x, die?.x0, die?.x1), index(y, die?.y0, die?.y1)];
  }

  /** The sides of the box around two tiles, in database units. The last tile reaches the die's edge. */
  boxAround(a: Tile, b: Tile): number[] {
    const { die, size } = this;
    const span = (axis: number, low = 0, high?: number): number[] => {
      const [first, last] = [Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis])];
      const isAtEdge = high !== undefined && last === this.lastIndex(low, high);
      return [low + first * size, isAtEdge ? high : low + (last + 1) * size];
    };
    const [[x0, x1], [y0, y1]] = [span(0, die?.x0, die?.x1), span(1, die?.y0, die?.y1)];
    return [x0, y0, x1, y1];
  }

  /** An index into `layers`. A made-up layer becomes the one above the lowest that runs this way and is most like it. */
  levelOf(layer: WireLayer, direction: WireLayer['direction']): number {
    const { layers } = this;
    if (layers.includes(layer)) return layers.indexOf(layer);
    const candidates = [...layers.keys()].slice(layers.length > 1 ? 1 : 0);
    const fitting = candidates.filter((level) => layers[level].direction === direction);
    return leastBy(fitting.length > 0 ? fitting : candidates, (level) =>
      Math.abs(layers[level].resistance - layer.resistance),
    );
  }

  private lastIndex(low: number, high: number): number {
    return Math.max(0, Math.floor((high - low) / this.size) - 1);
  }

  private scaled(microns: number): number {
    return Math.round(microns * this.units);
  }
}
