import { MIN_MAX_EDGES, EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { isChecked, type SceneCheck } from '../../design/scene.js';
import { grow } from '../../util/grow.js';
import type { Checks } from './checks.js';
import type { Crpr } from './crpr.js';
import { latchDeadline } from './latches.js';
import type { PathContext, PathStep } from './pathContext.js';

const Mark = { listed: 1, stale: 2 } as const;

/** The slack of every endpoint, kept up to date, and their worst and total. */
export class Endpoints {
  /** Every pin that is or was an endpoint. */
  readonly pins: PinId[] = [];
  /** By pin: setup, then hold. */
  private slacks: Float64Array = new Float64Array(0);
  private marks: Uint8Array = new Uint8Array(0);
  private stale: PinId[] = [];
  private readonly isChecked: boolean[];
  private readonly totals: ({ worst: number; negative: number } | null)[] = [null, null];

  constructor(
    private readonly context: PathContext,
    private readonly checks: Checks,
    private readonly crpr: Crpr,
    scene: { checks: readonly SceneCheck[] },
  ) {
    this.isChecked = [LATE, EARLY].map((minMax) => isChecked(scene, minMax));
  }

  reserve(pins: number): void {
    this.slacks = grow(this.slacks, 2 * pins, Infinity);
    this.marks = grow(this.marks, pins);
  }

  isListed(pin: PinId): boolean {
    return this.marks[pin] !== 0;
  }

  markStale(pin: PinId): void {
    if (this.marks[pin] === 0) this.pins.push(pin);
    if (this.marks[pin] !== Mark.stale) this.stale.push(pin);
    this.marks[pin] = Mark.stale;
  }

  /** Checks the stale endpoints again, and returns those that still exist. */
  refresh(): PinId[] {
    const { netlist } = this.context.graph;
    const { slacks } = this;
    const live: PinId[] = [];
    for (const pin of this.stale) {
      this.marks[pin] = Mark.listed;
      slacks[2 * pin] = slacks[2 * pin + 1] = Infinity;
      if (pin >= netlist.pinCount || !netlist.isLive(pin)) continue;
      live.push(pin);
      this.forEachDeadline(pin, (entry, minMaxEdge, required) => {
        const at = 2 * pin + (minMaxEdge >> 1);
        slacks[at] = Math.min(slacks[at], required - this.context.times.arrival[entry * MIN_MAX_EDGES + minMaxEdge]);
      });
    }
    if (this.stale.length > 0) this.totals.fill(null);
    this.stale = [];
    return live;
  }

  /** Required times with their pessimism removed, times SIGN. */
  forEachDeadline(pin: PinId, visit: (entry: number, minMaxEdge: number, required: number) => void): void {
    if (!this.checks.isEndpoint(pin)) return;
    for (const requirement of this.checks.requirementsAt(pin)) {
      const { path, required, capture, window } = requirement;
      if (!this.isChecked[path.minMaxEdge >> 1]) continue;
      const deadline = window
        ? latchDeadline(requirement, this.context, this.crpr).required
        : required + this.crpr.credit(path, capture);
      visit(path.entry, path.minMaxEdge, deadline);
    }
  }

  slack(pin: PinId, minMax: number): number {
    return this.slacks[2 * pin + (minMax === LATE ? 0 : 1)];
  }

  /** The paths with the endpoint's slack. It must have one. */
  worstStep(pin: PinId, minMax: number): PathStep {
    const step = { pin, entry: 0, minMaxEdge: minMax };
    let worst = Infinity;
    this.forEachDeadline(pin, (entry, minMaxEdge, required) => {
      const slack = required - this.context.times.arrival[entry * MIN_MAX_EDGES + minMaxEdge];
      if ((minMaxEdge & 2) !== minMax || slack >= worst) return;
      worst = slack;
      Object.assign(step, { entry, minMaxEdge });
    });
    return step;
  }

  total(minMax: number): { worst: number; negative: number } {
    return (this.totals[minMax >> 1] ??= this.sum(minMax));
  }

  private sum(minMax: number): { worst: number; negative: number } {
    let worst = Infinity;
    let negative = 0;
    for (const pin of this.pins) {
      const slack = this.slack(pin, minMax);
      if (slack < worst) worst = slack;
      if (slack < 0) negative += slack;
    }
    return { worst, negative };
  }
}
