import type { Design } from '../../design/design.js';
import { EARLY, LATE } from '../../design/minMax.js';
import type { NetId, PinId } from '../../design/netlist.js';
import type { Scene } from '../../design/scene.js';
import type { Timing } from '../../timing/timing.js';
import type { Violation, Violations } from '../../timing/violations.js';
import { leastBy } from '../../util/leastBy.js';

/** An edited design as one scene sees it. */
export interface SceneView {
  scene: Scene;
  design: Design;
  timer: Timing;
  violations: Violations;
}

/** By pin: the slacks of a scene's failing endpoints. */
export type Failures = Map<PinId, number>;

/** At the start, an endpoint with less slack than this share of the period may come to fail. Chosen by trial. */
const NEAR = 0.1;
/** ps. */
const NOISE = 1e-3;

/** What one timing of a scene found: slacks by `minMax`, and the broken limits. */
interface Survey<View> {
  view: View;
  slacks: Record<number, { pin: PinId; slack: number }[]>;
  broken: string[];
}

/**
 * The scenes that a run keeps timed. A scene binds if it is the worst at some endpoint that fails or nearly does, or if
 * only it finds a limit broken. The others would only cost time and memory, so they wait for `takeInViolated`.
 */
export class BindingScenes<View extends SceneView> {
  private chosen: { setup: View[]; hold: View[] } | null = null;
  private readonly joinedLate = new Set<View>();
  private readonly atStart = new Map<View, Record<number, Failures>>();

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

  /** Times the scenes that were left out. True if one of them fails where no binding scene is worse, and so binds now. */
  takeInViolated(): boolean {
    const [setups, holds] = [this.setup.length, this.hold.length];
    if (setups + holds < 2 * this.all.length) this.review(() => 0);
    const joined = [...this.setup.slice(setups), ...this.hold.slice(holds)];
    for (const view of joined) this.joinedLate.add(view);
    return joined.length > 0;
  }

  /** As they are now if the scene has always been timed, and else as they were when the run began. */
  failuresOf(view: View, minMax: number): Failures {
    const isWatched = this.of(minMax).includes(view) && !this.joinedLate.has(view);
    return isWatched ? failuresIn(view.timer.endpoints(minMax, 0)) : this.atStart.get(view)![minMax];
  }

  worstSlack(minMax = LATE): number {
    return Math.min(...this.of(minMax).map(({ timer }) => timer.worstSlack(minMax)));
  }

  /** Of each endpoint's worst scene. */
  totalNegativeSlack(minMax = LATE): number {
    const views = this.of(minMax);
    if (views.length === 1) return views[0].timer.totalNegativeSlack(minMax);
    const failing = views.flatMap(({ timer }) => timer.endpoints(minMax, 0)).sort((a, b) => b.slack - a.slack);
    return [...failuresIn(failing).values()].reduce((sum, slack) => sum + slack, 0);
  }

  pinSlack(pin: PinId, minMax = LATE): number {
    return this.of(minMax).reduce((least, { timer }) => Math.min(least, timer.pinSlack(pin, minMax)), Infinity);
  }

  /** On these nets, or on all. A pin is listed for each scene in which it is over its limit. */
  violations(nets?: NetId[]): Violation[] {
    return this.setup.flatMap(({ violations }) => violations.list(nets));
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

  private review(nearOf: (view: View) => number): void {
    const { setup, hold } = this.chosen!;
    const surveys = this.all.map((view) => this.survey(view));
    for (const [minMax, bound] of [[LATE, setup] as const, [EARLY, hold] as const]) {
      const least = new Map<PinId, number>();
      const binds = ({ view, slacks }: Survey<View>): boolean => {
        const [near, first] = [nearOf(view), this.atStart.get(view)![minMax]];
        const total = (some: Iterable<number>): number => [...some].reduce((sum, slack) => sum + Math.min(0, slack), 0);
        return (
          slacks[minMax].some(({ pin, slack }) => slack < Math.min(near, (least.get(pin) ?? Infinity) - NOISE)) ||
          total(slacks[minMax].map(({ slack }) => slack)) < total(first.values()) - NOISE
        );
      };
      const rank = ({ view, slacks }: Survey<View>): number =>
        bound.includes(view) ? -Infinity : (slacks[minMax].at(0)?.slack ?? Infinity);
      for (const waiting = new Set(surveys); waiting.size > 0;) {
        const next = leastBy([...waiting], rank);
        waiting.delete(next);
        if (!bound.includes(next.view) && binds(next)) bound.push(next.view);
        if (!bound.includes(next.view)) continue;
        for (const { pin, slack } of next.slacks[minMax]) least.set(pin, Math.min(slack, least.get(pin) ?? Infinity));
      }
    }
    const known = new Set(surveys.flatMap(({ view, broken }) => (setup.includes(view) ? broken : [])));
    for (const { view, broken } of surveys.sort((a, b) => b.broken.length - a.broken.length)) {
      if (broken.every((each) => known.has(each))) continue;
      setup.push(view);
      for (const each of broken) known.add(each);
    }
  }

  private survey(view: View): Survey<View> {
    const { timer, violations } = view;
    const slacks = { [LATE]: timer.endpoints(LATE), [EARLY]: timer.endpoints(EARLY) };
    const broken = violations.list().map(({ pin, check }) => `${pin} ${check}`);
    if (!this.atStart.has(view))
      this.atStart.set(view, { [LATE]: failuresIn(slacks[LATE]), [EARLY]: failuresIn(slacks[EARLY]) });
    if (!this.timed.includes(view)) timer.release();
    return { view, slacks, broken };
  }
}

/** Of two for one pin, the later holds. */
function failuresIn(slacks: { pin: PinId; slack: number }[]): Failures {
  return new Map(slacks.flatMap(({ pin, slack }) => (slack < 0 ? [[pin, slack]] : [])));
}
