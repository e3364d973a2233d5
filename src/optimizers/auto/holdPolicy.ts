import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { someNames } from '../../util/someNames.js';
import { sumOf } from '../../util/totals.js';
import { delayCells, usualDelay, type DelayCell } from '../hold/delayCells.js';
import { repairHold, restoreHold, type HoldMeans } from '../hold/repairHold.js';
import { HOLD } from '../hold/tuning.js';
import { SlackGuard } from '../scenes/slackGuard.js';
import type { Workspace } from '../workspace.js';
import { HoldMultipliers } from './relax/holdMultipliers.js';

/** What a run does about hold. It always keeps hold from getting worse, and with a `margin` it also repairs it. */
export class HoldPolicy {
  readonly guard: SlackGuard;
  /** Null without repair. */
  readonly goal: SlackGuard | null = null;
  private readonly cheapest: DelayCell | undefined;
  private readonly givenSetup: SlackGuard | null = null;

  /** No hold slack may stay below `floor`, which is the input's worst. */
  constructor(
    private readonly work: Workspace,
    readonly margin: number | null,
    private readonly means: HoldMeans,
    floor: number,
  ) {
    this.guard = SlackGuard.noWorse(work, EARLY, floor);
    if (margin === null) return;
    this.givenSetup = SlackGuard.noWorse(work, LATE);
    // Another tool's wires differ a little, so a repaired endpoint gets some slack beyond the margin.
    const cheapest = (this.cheapest = delayCells(work, (cell) => means.cost(cell)).at(0));
    const aim = margin + (cheapest ? HOLD.safety * usualDelay(work.scenes.hold.at(0) ?? work, cheapest, EARLY) : 0);
    const given = SlackGuard.keeping(work, EARLY, aim);
    const boundOf = (view: Workspace, pin: PinId): number =>
      given.boundOf(view, pin) < margin ? aim : given.boundOf(view, pin);
    this.goal = new SlackGuard(work, EARLY, boundOf, aim);
  }

  /** The endpoints that lack the margin in a scene, and their ps in all. Without repair none counts. */
  shortfall(): { count: number; total: number } {
    const breaches = this.margin === null ? [] : SlackGuard.atLeast(this.work, EARLY, this.margin).breaches();
    return { count: breaches.length, total: sumOf(breaches, ({ deficit }) => deficit) };
  }

  /** For the design as it is now; null without repair. */
  multipliers(): HoldMultipliers | null {
    return this.goal && this.cheapest ? new HoldMultipliers(this.work, this.goal, this.cheapest) : null;
  }

  /** After changes that gave no heed to hold. False if it stays worse than the input's. */
  repair(setupTarget: number): boolean {
    this.reachGoal(setupTarget);
    return restoreHold(this.work, this.guard, this.means);
  }

  /** Repairs what it can without making any endpoint worse. Delay gives one another earliest path, and so another CRPR credit. */
  finish(setupTarget: number): void {
    const { work, goal } = this;
    for (let round = 0; goal && round < HOLD.crprRounds; round++) {
      const before = work.ledger.cells.size;
      work.scenes.refreshCrpr();
      if (goal.isKept()) return;
      const present = SlackGuard.noWorse(work, EARLY);
      const isHarmless = work.editor.trial(() => {
        this.reachGoal(setupTarget);
        return present.isKept();
      });
      if (!isHarmless) this.reachGoal(setupTarget, present);
      if (!goal.isKept()) work.control.check();
      if (work.ledger.cells.size === before) return;
    }
  }

  /** Takes setup slack down to the target first. Only then may an endpoint fall to zero or, if it failed in the input, to where it was. */
  private reachGoal(setupTarget: number, otherHold?: SlackGuard): void {
    const { work, goal, givenSetup, means } = this;
    if (!goal || !givenSetup || goal.isKept()) return;
    const spare = SlackGuard.keeping(work, LATE, setupTarget);
    repairHold(work, { hold: goal, setups: [spare, spare.or(givenSetup)], means, otherHold });
  }
}

/** An endpoint that only lacks the margin does not fail, so `unfixed` would not list it. */
export function warnOfHoldMargin(work: Workspace, margin: number): void {
  const pins = new Set(
    SlackGuard.atLeast(work, EARLY, margin)
      .breaches()
      .map(({ pin }) => work.netlist.pinName(pin)),
  );
  const message = `These endpoints have less hold slack than the holdMargin of ${margin} ps: ${someNames([...pins])}`;
  if (pins.size > 0) work.warn({ code: 'HOLD_MARGIN_MISSED', message });
}
