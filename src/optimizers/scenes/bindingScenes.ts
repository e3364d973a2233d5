import type { Design } from '../../design/design.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { SCENE_CHECKS, type Scene } from '../../design/scene.js';
import { totalOf, type Timing } from '../../timing/timing.js';
import type { Violation, Violations } from '../../timing/violations.js';
import { bindingForLimits, bindingForSlack } from './findBinding.js';

/** An edited design as one scene sees it. */
export interface SceneView {
  scene: Scene;
  design: Design;
  timer: Timing;
  violations: Violations;
}

/** At the start, an endpoint with less slack than this share of the period may come to fail. Chosen by trial. */
const NEAR = 0.1;

/**
 * The scenes that a run keeps timed. A scene binds if it is the worst at some endpoint that fails or nearly does, or if
 * only it finds a limit broken. The others would only cost time and memory, so they wait for `takeInViolated`.
 */
export class BindingScenes<View extends SceneView> {
  /** ps: the slacks that the run aims for. */
  margins = { setup: 0, hold: 0 };
  private chosen: { setup: View[]; hold: View[] } | null = null;
  /** Of setup and of hold. */
  private readonly firstTotals = new Map<View, number[]>();

  /** The first always binds for setup. */
  constructor(readonly all: View[]) {
    if (all.length === 1) this.chosen = { setup: all, hold: all };
  }

  /** Those that bind for setup or limits. */
  get setup(): View[] {
    return (this.chosen ?? this.choose()).setup;
  }

  get hold(): View[] {
    return (this.chosen ?? this.choose()).hold;
  }

  get timed(): View[] {
    return this.all.length === 1 ? this.all : [...new Set([...this.setup, ...this.hold])];
  }

  of(minMax: number): View[] {
    return minMax === EARLY ? this.hold : this.setup;
  }

  get areAllBinding(): boolean {
    return this.setup.length + this.hold.length === 2 * this.all.length;
  }

  /** Times the scenes that were left out. True if one of them turns out to bind. */
  takeInViolated(): boolean {
    const count = this.setup.length + this.hold.length;
    this.review(() => 0);
    return this.setup.length + this.hold.length > count;
  }

  worstSlack(minMax = LATE): number {
    return Math.min(...this.of(minMax).map(({ timer }) => timer.worstSlack(minMax)));
  }

  /** Of each endpoint's worst scene. */
  totalNegativeSlack(minMax = LATE): number {
    const views = this.of(minMax);
    if (views.length === 1) return views[0].timer.totalNegativeSlack(minMax);
    const failing = views.flatMap(({ timer }) => timer.endpoints(minMax, 0)).sort((a, b) => b.slack - a.slack);
    return totalOf([...new Map(failing.map((each) => [each.pin, each])).values()]);
  }

  pinSlack(pin: PinId, minMax = LATE): number {
    return this.of(minMax).reduce((least, { timer }) => Math.min(least, timer.pinSlack(pin, minMax)), Infinity);
  }

  /** On these nets, or on all. A pin is listed for each scene in which it is over its limit. */
  violations(nets?: NetId[]): Violation[] {
    return this.setup.flatMap(({ violations }) => violations.list(nets));
  }

  /** On the nets of these pins, and on those of the next gates, which their slews reach. */
  violationsNear(pins: PinId[]): Violation[] {
    const { netlist } = this.all[0].design;
    const netsOf = (some: PinId[]): NetId[] =>
      [...new Set(some.map((pin) => netlist.pinNet[pin]))].filter((net) => net !== NONE);
    const own = netsOf(pins).flatMap((net) => netlist.pinsOf(net));
    const next = this.setup.flatMap(({ timer }) => own.flatMap((pin) => timer.graph.outputsOf(pin)));
    return this.violations(netsOf([...own, ...next]));
  }

  brokenNets(): NetId[] {
    return [...new Set(this.setup.flatMap(({ violations }) => violations.brokenNets()))];
  }

  /** As `Timing.locally`, in all that are timed. */
  locally<T>(work: () => T): T {
    return this.timed.reduce(
      (inner, { timer }) =>
        () =>
          timer.locally(inner),
      work,
    )();
  }

  refreshCrpr(): void {
    for (const { timer } of this.all) timer.refreshCrpr();
  }

  private choose(): { setup: View[]; hold: View[] } {
    this.chosen = { setup: [this.all[0]], hold: [] };
    this.review(({ design }) => NEAR * Math.min(...design.constraints.clocks.map(({ period }) => period)));
    return this.chosen;
  }

  /** `allowanceOf` gives the ps beyond its margin within which a scene's endpoints matter. */
  private review(allowanceOf: (view: View) => number): void {
    const surveys = this.all.map((view) => {
      const slacks = [LATE, EARLY].map((minMax) => view.timer.endpoints(minMax));
      const broken = view.violations.list().map(({ pin, check }) => `${pin} ${check}`);
      if (!this.firstTotals.has(view)) this.firstTotals.set(view, slacks.map(totalOf));
      if (!this.timed.includes(view)) view.timer.release();
      return { view, slacks, broken };
    });
    for (const [at, check] of SCENE_CHECKS.entries()) {
      const ofCheck = surveys.map(({ view, slacks }) => ({
        view,
        slacks: slacks[at],
        near: this.margins[check] + allowanceOf(view),
        firstTotal: this.firstTotals.get(view)![at],
      }));
      this[check].push(...bindingForSlack(this[check], ofCheck));
    }
    this.setup.push(...bindingForLimits(this.setup, surveys));
  }
}
