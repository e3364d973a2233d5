import { EARLY, LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import type { Breach, SlackGuard } from '../scenes/slackGuard.js';
import type { Workspace } from '../workspace.js';
import { deficitsOfPins } from './deficits.js';
import { isBorrowing } from './delayRules.js';

/** The ps that some pins need in a hold scene, or have room for in a setup scene. */
export interface Allowance {
  view: Workspace;
  time: number;
}

/** For each pin, as the design is now: the delay that hold needs there, and the delay that setup allows. */
export class DelayWindow {
  private readonly needs = new Map<Workspace, Map<PinId, number>>();
  private readonly rooms = new Map<Workspace, Map<PinId, number>>();

  /** No repair adds more than `horizon` ps to a scene at once, so any room beyond that is left unexplored. */
  constructor(
    private readonly work: Workspace,
    private readonly setup: SlackGuard,
    private readonly horizon: (view: Workspace) => number,
  ) {}

  /** Sets the endpoints whose needs count. */
  serve(breaches: Breach[]): void {
    this.needs.clear();
    for (const [view, own] of groupBy(breaches, (breach) => breach.view))
      this.needs.set(view, deficitsOfPins(view.timer, this.work.netlist.pinNet, EARLY, own, 0));
  }

  /** By hold scene: the pins that are too early there, with their deficits. */
  get early(): ReadonlyMap<Workspace, ReadonlyMap<PinId, number>> {
    return this.needs;
  }

  needsOf(pins: PinId[]): Allowance[] {
    return [...this.needs]
      .map(([view, needs]) => ({ view, time: pins.reduce((most, pin) => Math.max(most, needs.get(pin) ?? 0), 0) }))
      .filter(({ time }) => time > 0);
  }

  roomsOf(pins: PinId[]): Allowance[] {
    return this.work.scenes.setup.map((view) => {
      const deficits = this.setupDeficits(view);
      const roomAt = (pin: PinId): number => Math.max(0, -(deficits.get(pin) ?? -Infinity));
      return { view, time: pins.reduce((least, pin) => Math.min(least, roomAt(pin)), Infinity) };
    });
  }

  private setupDeficits(view: Workspace): Map<PinId, number> {
    if (!this.rooms.has(view)) {
      const floor = -this.horizon(view);
      const endpoints = this.setup.breachesIn(view, floor).filter(({ pin }) => !isBorrowing(view.timer, pin));
      this.rooms.set(view, deficitsOfPins(view.timer, this.work.netlist.pinNet, LATE, endpoints, floor));
    }
    return this.rooms.get(view)!;
  }
}
