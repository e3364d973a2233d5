import type { PinId } from '../../design/netlist.js';
import { TIMER_NOISE } from '../../timing/timing.js';
import type { Workspace } from '../workspace.js';

/** An endpoint that has `deficit` ps less slack in a scene than it must. */
export interface Breach {
  view: Workspace;
  pin: PinId;
  deficit: number;
}

/** The least slack that each endpoint must keep in each binding scene, for setup or for hold. */
export class SlackGuard {
  /** No bound is above `most`. */
  constructor(
    private readonly work: Workspace,
    readonly minMax: number,
    readonly boundOf: (view: Workspace, pin: PinId) => number,
    readonly most = 0,
  ) {}

  /** No endpoint may come to fail, and none that fails may get worse. One below `floor` must come up to that. */
  static noWorse(work: Workspace, minMax: number, floor = -Infinity): SlackGuard {
    const { boundOf } = SlackGuard.keeping(work, minMax, 0);
    return new SlackGuard(work, minMax, (view, pin) => Math.max(Math.min(0, floor), boundOf(view, pin)));
  }

  /** Every endpoint must have this slack. */
  static atLeast(work: Workspace, minMax: number, slack: number): SlackGuard {
    return new SlackGuard(work, minMax, () => slack, slack);
  }

  /** Each endpoint may fall to `slack`, and one that has less now must keep that. */
  static keeping(work: Workspace, minMax: number, slack: number): SlackGuard {
    const below = new Map(
      work.scenes
        .of(minMax)
        .map((view) => [view, new Map(view.timer.endpoints(minMax, slack).map((each) => [each.pin, each.slack]))]),
    );
    return new SlackGuard(work, minMax, (view, pin) => below.get(view)?.get(pin) ?? slack, slack);
  }

  /** The lower of both bounds at each endpoint. */
  or(other: SlackGuard): SlackGuard {
    const boundOf = (view: Workspace, pin: PinId): number =>
      Math.min(this.boundOf(view, pin), other.boundOf(view, pin));
    return new SlackGuard(this.work, this.minMax, boundOf, Math.min(this.most, other.most));
  }

  breaches(): Breach[] {
    return this.work.scenes.of(this.minMax).flatMap((view) => this.breachesIn(view));
  }

  /** With a negative `floor`, also the endpoints that have less than that to spare. */
  breachesIn(view: Workspace, floor = TIMER_NOISE): Breach[] {
    return view.timer
      .endpoints(this.minMax, this.most - Math.min(0, floor))
      .map(({ pin, slack }) => ({ view, pin, deficit: this.boundOf(view, pin) - slack }))
      .filter(({ deficit }) => deficit > floor);
  }

  isKept(): boolean {
    return this.breaches().length === 0;
  }
}
