import type { Cause } from '../../../evaluation/unfixed.js';
import { sumOf } from '../../../util/totals.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import type { SlackGuard } from '../../scenes/slackGuard.js';
import type { Workspace } from '../../workspace.js';
import type { Goal } from '../goal.js';
import { MINIMAL } from '../tuning.js';
import type { Needs, Shortfall } from './needs.js';
import { priceOfChanges } from './priceOfChanges.js';

/** Decides by the timing of the whole design in all binding scenes whether a change stays. */
export class Judge {
  constructor(
    private readonly work: Workspace,
    private readonly goal: Goal,
    private readonly needs: Needs[],
    /** Null where hold is left to a later repair. */
    readonly hold: SlackGuard | null,
  ) {}

  /** The least gain that is worth a changed cell. Near closure any gain is. */
  leastValue(): number {
    const { total } = this.shortfall();
    const usual = MINIMAL.leastGain * this.goal.period;
    return total === 0 ? usual : Math.min(usual, MINIMAL.leastShare * total);
  }

  /**
   * Null if the change is kept; else what speaks against it. Two paths that are equally late gain nothing until both
   * are fixed, so a change need not gain yet. It answers what its neighbourhood gains.
   */
  keepIfNoWorse(change: () => number): Cause | null {
    const before = this.shortfall();
    let refusal: Cause | null = null;
    this.work.editor.trial(() => {
      const gain = change();
      if (gain === 0) return false;
      const after = this.shortfall();
      const isWorse = after.total > before.total + SLACK_NOISE || !after.isNoWorse;
      refusal = this.hold?.isKept() === false ? 'holdConflict' : isWorse ? 'tradeOff' : null;
      return refusal === null;
    });
    return refusal;
  }

  /** Keeps a change that saves more of the price than it costs in timing, and lets no endpoint or limit fail. */
  keepIfCheaper(change: () => boolean, violations: () => number): boolean {
    const { work } = this;
    const [before, price, broken] = [this.shortfall(), priceOfChanges(work), violations()];
    const leastValue = before.total === 0 ? 0 : this.leastValue();
    return work.editor.trial(() => {
      if (!change()) return false;
      const [after, saved] = [this.shortfall(), price - priceOfChanges(work)];
      return (
        saved > 0 &&
        after.total <= before.total + saved * leastValue + SLACK_NOISE &&
        after.failing <= before.failing &&
        after.isNoWorse &&
        violations() <= broken &&
        this.hold?.isKept() !== false
      );
    });
  }

  private shortfall(): Shortfall {
    const all = this.needs.map((each) => each.shortfall());
    const sum = (figure: 'total' | 'failing'): number => sumOf(all, (each) => each[figure]);
    return { total: sum('total'), failing: sum('failing'), isNoWorse: all.every((each) => each.isNoWorse) };
  }
}
