import FlatQueue from 'flatqueue';
import { RISE } from '../../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { sumOf } from '../../../util/totals.js';
import { LEAST_REAL_GAIN } from '../../net/netQuality.js';
import { Stage } from '../../net/stage.js';
import type { Move } from '../moves/move.js';
import type { Permissions } from '../permissions.js';
import { MINIMAL } from '../tuning.js';
import { appraise, type Appraisal, type AppraisalContext } from './appraise.js';
import type { Needs } from './needs.js';

export interface SearchContext extends AppraisalContext {
  moves: Move[];
  permissions: Permissions;
}

/**
 * Takes the fix that gains most for its price, again and again. A site is appraised only when what it could gain at
 * most, times the share of that which it gave last time, beats the best fix in hand.
 */
export class Search {
  private readonly yields = new Map<PinId, number>();
  /** As `driver name`: the fixes that were made, or that the whole design refused. None comes twice. */
  private readonly spent = new Set<string>();
  private brokenNets: NetId[] = [];
  /** The least that has been left to fix, and the fixes made since. */
  private best = { left: Infinity, fixesSince: 0 };
  /** By driver: the scene that has most to gain there. */
  private readonly chiefs = new Map<PinId, { needs: Needs; bound: number }>();

  constructor(
    private readonly context: SearchContext,
    private readonly temperature: number,
  ) {}

  /** Goes on until a look at every site finds nothing more. */
  run(onStep: () => void): void {
    const { work } = this.context;
    for (let sweep = 0; sweep < MINIMAL.mostSweeps; sweep++) {
      work.scenes.refreshCrpr();
      this.yields.clear();
      this.brokenNets = work.scenes.brokenNets();
      let steps = 0;
      for (; this.isGaining() && this.step(); steps++) onStep();
      if (steps === 0) return;
    }
  }

  /** A fix need not gain yet, and a new buffer is a new site, so without this the search might never end. */
  private isGaining(): boolean {
    const nets = this.brokenNets.filter((net) => !this.context.work.netlist.netRemoved[net]);
    const left = sumOf(this.context.needs, (each) => each.shortfall().total + each.weigh(each.violationsOn(nets)));
    if (left < this.best.left - LEAST_REAL_GAIN) this.best = { left, fixesSince: 0 };
    return this.best.fixesSince < MINIMAL.patience;
  }

  /** False if no fix is left to try. Many failing paths get several fixes at once, since they seldom meet. */
  private step(): boolean {
    const { work, needs, judge } = this.context;
    for (const each of needs) each.update(this.temperature);
    const bounds = this.bounds();
    const leastValue = judge.leastValue();
    for (let count = Math.ceil(bounds.size / MINIMAL.sitesPerFix); ; count = Math.ceil(count / 4)) {
      const taken: [PinId, Appraisal][] = [];
      const refusal = judge.keepIfNoWorse(() =>
        work.scenes.locally(() => {
          for (const [driver, best] of this.bestFixes(bounds, leastValue)) {
            best.fix.make();
            if (taken.push([driver, best]) === count) break;
          }
          return taken.reduce((gain, [, best]) => gain + best.gain, 0);
        }),
      );
      if (taken.length === 0) return false;
      if (refusal !== null && taken.length > 1) continue;
      if (refusal === null) this.best.fixesSince++;
      for (const [driver, { fix }] of taken) {
        this.spent.add(`${driver} ${fix.name}`);
        if (refusal === null) this.forgetAround(driver);
        else work.tried.refusals.set(driver, refusal);
      }
      return true;
    }
  }

  /** By driver: about the most that a fix there can gain, in all scenes together. */
  private bounds(): Map<PinId, number> {
    const { work, needs } = this.context;
    const bounds = new Map<PinId, number>();
    this.chiefs.clear();
    this.brokenNets = this.brokenNets.filter((net) => !work.netlist.netRemoved[net]);
    for (const each of needs) {
      for (const [driver, bound] of this.boundsIn(each)) {
        bounds.set(driver, (bounds.get(driver) ?? 0) + bound);
        if (!(bound <= (this.chiefs.get(driver)?.bound ?? NaN))) this.chiefs.set(driver, { needs: each, bound });
      }
    }
    return bounds;
  }

  private boundsIn(needs: Needs): Map<PinId, number> {
    const { netlist, timer, rules } = needs.work;
    const bounds = new Map<PinId, number>();
    const add = (driver: PinId, bound: number): void => {
      if (rules.reasonToSkip(netlist.pinNet[driver]) === null) bounds.set(driver, (bounds.get(driver) ?? 0) + bound);
    };
    /** A smaller gate on a net helps its driver too. */
    const addWithLoads = (driver: PinId, bound: number): void => {
      add(driver, bound);
      for (const pin of netlist.pinsOf(netlist.pinNet[driver]))
        if (pin !== driver) for (const output of timer.graph.outputsOf(pin)) add(output, MINIMAL.loadShare * bound);
    };
    for (const [pin, weight] of needs.weights) {
      if (!timer.graph.isDriver(pin)) continue;
      const delay = timer.driverDelay(pin, RISE) + timer.slew(pin, RISE) + MINIMAL.wireDelay * timer.load(pin, RISE);
      addWithLoads(pin, weight * Math.min(needs.missOf(timer.pinSlack(pin), pin), delay));
    }
    for (const net of this.brokenNets) {
      const worth = needs.weigh(needs.violationsOn([net]));
      if (worth > 0) for (const driver of timer.graph.driversOf(net)) addWithLoads(driver, worth);
    }
    return bounds;
  }

  /** Best first. The caller may make each one before it asks for the next. */
  private *bestFixes(bounds: Map<PinId, number>, leastValue: number): Generator<[PinId, Appraisal]> {
    const queue = new FlatQueue<PinId>();
    for (const [driver, bound] of bounds) queue.push(driver, -bound * (this.yields.get(driver) ?? 1));
    const appraised = new Map<PinId, Appraisal>();
    while (queue.length > 0 && -queue.peekValue()! > leastValue) {
      const driver = queue.pop()!;
      const known = appraised.get(driver);
      if (known) {
        yield [driver, known];
        appraised.clear();
        continue;
      }
      const best = this.bestFixAt(driver, leastValue);
      this.yields.set(driver, (best?.value ?? 0) / bounds.get(driver)!);
      if (!best) continue;
      appraised.set(driver, best);
      queue.push(driver, -best.value);
    }
  }

  private bestFixAt(driver: PinId, leastValue: number): Appraisal | null {
    const { work, moves, permissions } = this.context;
    const { netlist } = work;
    work.control.check();
    if (!netlist.isLive(driver)) return null;
    const instance = netlist.isPort(driver) ? NONE : netlist.pinOwner[driver];
    const chief = this.chiefs.get(driver)!.needs;
    const site = { driver, instance, stage: new Stage(chief.work, driver), needs: chief, permissions };
    const fixes = moves.flatMap((move) => move.fixes?.(site) ?? []);
    const untried = fixes.filter(({ name }) => !this.spent.has(`${driver} ${name}`));
    const appraisals = work.names.lend(() => appraise(this.context, site, untried));
    const gaining = appraisals.filter(({ value, refusal }) => value > leastValue || refusal === 'noRoom');
    const allowed = gaining.filter(({ refusal }) => refusal === null);
    if (allowed.length > 0) return leastBy(allowed, ({ value }) => -value);
    if (gaining.length > 0) work.tried.refusals.set(driver, leastBy(gaining, ({ value }) => -value).refusal!);
    return null;
  }

  /** A fix changes what the gates next to it can gain. */
  private forgetAround(driver: PinId): void {
    const { netlist, timer } = this.context.work;
    this.context.work.tried.refusals.delete(driver);
    if (!netlist.isLive(driver)) return;
    const after = netlist.pinsOf(netlist.pinNet[driver]).flatMap((pin) => timer.graph.outputsOf(pin));
    const before = timer.graph.gateInputs(driver).map((pin) => timer.graph.driverOf(pin));
    for (const pin of [driver, ...after, ...before]) this.yields.delete(pin);
    if (this.brokenNets.length > 0)
      this.brokenNets.push(
        ...after.map((pin) => netlist.pinNet[pin]).filter((net) => net !== NONE && !this.brokenNets.includes(net)),
      );
  }
}
