import type { Point } from '../../../design/geometry.js';
import { groupBy } from '../../../util/groupBy.js';
import { ACROSS, Congestion, UP } from '../congestion.js';
import type { CandidateBlock } from './candidateBlocks.js';
import { isComplete, monotone, type Chain, type Choice } from './chain.js';

/** All costs are worked out afresh each time that this share of the options has gone. Chosen by trial. */
const SHARE_PER_REFRESH = 0.04;

/** Deletes the dearest option, again and again, until each repeater has one block. */
export class IterativeDeletion {
  private readonly optionsAt: Map<CandidateBlock, Choice[]>;

  /** `congestion` holds all other wires. It gains these, also those of a chain that a full block defeats. */
  constructor(
    private readonly chains: Chain[],
    private readonly congestion: Congestion,
    private readonly congestionWeight: number,
  ) {
    const all = chains.flatMap(({ options }) => options.flat());
    this.optionsAt = groupBy(all, ({ block }) => block);
    for (const { block } of all) block.contenders++;
    for (const chain of chains) this.reroute(chain);
  }

  run(check: () => void): void {
    for (const chain of this.chains) this.narrow(chain, chain.options);
    for (;;) {
      check();
      const open = this.chains.flatMap(({ options }) => options.filter(({ length }) => length > 1).flat());
      if (open.length === 0) break;
      const peak = Math.max(1, this.congestion.peak());
      for (const option of open) option.cost = this.costOf(option, peak);
      open.sort((a, b) => b.cost - a.cost || b.block.rank - a.block.rank);
      for (const option of open.slice(0, Math.ceil(SHARE_PER_REFRESH * open.length))) this.remove(option);
    }
    for (const { connection, options, stops } of this.chains) {
      if (isComplete(options)) connection.blocks = options.map(([{ block }]) => block);
      else this.addDemand(stops, -1);
    }
  }

  private costOf({ block, chain, repeater }: Choice, peak: number): number {
    const { congestionWeight } = this;
    const crowdingFrom = (stop: number): number =>
      congestionCost(this.oneBendLoad(stop, block.tile) / peak) +
      congestionCost(this.leavingLoad(stop, block.tile) / peak);
    const crowding =
      congestionWeight === 0 ? 1 : crowdingFrom(chain.stops[repeater]) + crowdingFrom(chain.stops[repeater + 2]);
    return crowding ** congestionWeight * Math.min(block.contenders, block.capacity) ** (congestionWeight - 1);
  }

  /** The demand that a route meets in its first tile, where it has a choice only of direction. */
  private leavingLoad(from: number, to: number): number {
    const { grid, demand } = this.congestion;
    const across = Math.abs(grid.columnOf(to) - grid.columnOf(from));
    const up = Math.abs(grid.rowOf(to) - grid.rowOf(from));
    return (across * demand[2 * from + ACROSS] + up * demand[2 * from + UP]) / (across + up || 1);
  }

  /** The most demand on the better of the two L-shaped routes, past the tile that both start from. */
  private oneBendLoad(from: number, to: number): number {
    const { grid, demand } = this.congestion;
    const along = (start: number, end: number, way: number): number => {
      const step = Math.sign(end - start) * (way === ACROSS ? 1 : grid.columns);
      let most = 0;
      for (let tile = start; tile !== end;) most = Math.max(most, demand[2 * (tile += step) + way]);
      return most;
    };
    const across = grid.columnOf(to) - grid.columnOf(from);
    const [flat, upright] = [from + across, to - across];
    return Math.min(
      Math.max(along(from, flat, ACROSS), along(flat, to, UP)),
      Math.max(along(from, upright, UP), along(upright, to, ACROSS)),
    );
  }

  private remove(option: Choice): void {
    const { chain, repeater } = option;
    if (option.isDeleted || chain.options[repeater].length === 1) return;
    const others = chain.options[repeater].filter((each) => each !== option);
    this.narrow(chain, monotone(chain.options.with(repeater, others)));
  }

  /** Leaves a chain with these options, and seats each repeater that has only one. */
  private narrow(chain: Chain, options: Choice[][]): void {
    const sole = options.flatMap((list, at) => (list.length === 1 && !chain.isAssigned[at] ? list : []));
    const fits = sole.every(
      ({ block }) => block.assigned + sole.filter((each) => each.block === block).length <= block.capacity,
    );
    chain.options.forEach((old, at) => {
      const kept = new Set(fits ? options[at] : []);
      for (const option of old)
        if (!kept.has(option)) [option.isDeleted, option.block.contenders] = [true, option.block.contenders - 1];
      if (!fits && chain.isAssigned[at])
        [chain.isAssigned[at], old[0].block.assigned] = [false, old[0].block.assigned - 1];
    });
    chain.options = fits ? options : options.map(() => []);
    if (!fits || !isComplete(options)) return;
    this.reroute(chain);
    for (const { block, repeater } of sole) [chain.isAssigned[repeater], block.assigned] = [true, block.assigned + 1];
    for (const { block } of sole)
      if (block.assigned === block.capacity) for (const other of this.optionsAt.get(block)!) this.remove(other);
  }

  private reroute(chain: Chain): void {
    const centroidOf = (options: Choice[]): Point => ({
      x: options.reduce((sum, { block }) => sum + block.x, 0) / options.length,
      y: options.reduce((sum, { block }) => sum + block.y, 0) / options.length,
    });
    const stops = [chain.connection.from, ...chain.options.map(centroidOf), chain.connection.to].map((point) =>
      this.congestion.grid.tileAt(point),
    );
    if (stops.every((tile, at) => tile === chain.stops[at])) return;
    this.addDemand(chain.stops, -1);
    this.addDemand((chain.stops = stops), 1);
  }

  private addDemand(stops: number[], weight: number): void {
    for (let at = 1; at < stops.length; at++) this.congestion.addTwoBendRoutes(stops[at - 1], stops[at], weight);
  }
}

/** Piecewise linear as in the paper, and steeper as a tile nears the peak. Knees and slopes are chosen by trial. */
function congestionCost(share: number): number {
  return 0.05 + share + 4 * Math.max(0, share - 0.5) + 15 * Math.max(0, share - 0.8);
}
