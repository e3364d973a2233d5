import type { Cell } from '../../design/library.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { NONE, type CellId, type InstanceId, type PinId } from '../../design/netlist.js';
import type { Cause } from '../../evaluation/unfixed.js';
import { repeaterHomes } from '../../layout/homes.js';
import { groupBy } from '../../util/groupBy.js';
import { leastBy } from '../../util/leastBy.js';
import { maxOf } from '../../util/totals.js';
import { addRepeater, connectBefore, resizeCell } from '../net/placeCells.js';
import { Stage } from '../net/stage.js';
import { SlackGuard, type Breach } from '../scenes/slackGuard.js';
import type { Workspace } from '../workspace.js';
import { bufferPlans, type BufferPlan } from './bufferPlans.js';
import { cutEarlyPaths, type DelaySite, type SiteRules } from './cutEarlyPaths.js';
import { earliestPath } from './deficits.js';
import { delayCells, usualDelay, type DelayCell } from './delayCells.js';
import { sharesNetWithPort } from './delayRules.js';
import { chainLength, isHopeless, tightestConflict } from './hopeless.js';
import { makeSafely, type Delay } from './makeSafely.js';
import { removeNeedless } from './removeNeedless.js';
import { HOLD } from './tuning.js';
import { DelayWindow } from './window.js';

/** What a repair may use. */
export interface HoldMeans {
  cost(cell: Cell): number;
  /** Whether cells may be added. */
  buffering: boolean;
  /** The cells that an instance may have. */
  cellsFor(instance: InstanceId): CellId[];
}

const BUFFERS_ONLY: HoldMeans = { cost: ({ area }) => area, buffering: true, cellsFor: () => [] };

export interface HoldTask {
  /** The slacks to reach. */
  hold: SlackGuard;
  /** The first is kept, and each later one takes its place only for what is left. */
  setups: SlackGuard[];
  means: HoldMeans;
  /** A buffer speeds up the other sinks of its net. Usually a later round mends that; with this, no step may break it. */
  otherHold?: SlackGuard;
  /** Whether it goes on when the time is up. */
  isOwed?: boolean;
}

/** Adds delay until hold is kept, or nothing more helps. False if some endpoints stay too early. */
export function repairHold(work: Workspace, { hold, setups, means, otherHold, isOwed }: HoldTask): boolean {
  const hasTime = (): boolean => {
    work.control.checkCancelled();
    return isOwed === true || !work.control.isTimeUp;
  };
  if (hold.isKept()) return true;
  const cells = delayCells(work, (cell) => means.cost(cell));
  if (cells.length === 0) return false;
  const firstAdded = work.netlist.instanceCount;
  const hopeless = hopelessEndpoints(work, hold, setups.at(-1)!, cells);
  const guardsWith = (setup: SlackGuard): SlackGuard[] => (otherHold ? [setup, otherHold] : [setup]);
  for (const setup of setups) {
    const repair = new HoldRepair(work, guardsWith(setup), cells, means);
    const breaches = (): Breach[] => hold.breaches().filter(({ pin }) => !hopeless.has(pin));
    for (let round = 0; round < HOLD.mostRounds && hasTime(); round++) if (!repair.round(breaches())) break;
  }
  if (hasTime()) removeNeedless(work, hold, guardsWith(setups.at(-1)!), firstAdded);
  return hold.isKept();
}

/** Brings back the hold slack that a method has taken: where setup has room for that, and else at its cost. */
export function restoreHold(work: Workspace, hold: SlackGuard, means = BUFFERS_ONLY): boolean {
  if (hold.isKept()) return true;
  const setups = [SlackGuard.keeping(work, LATE, 0), SlackGuard.atLeast(work, LATE, -Infinity)];
  return repairHold(work, { hold, setups, means, isOwed: true });
}

/** Delay would only be wasted on these. */
function hopelessEndpoints(work: Workspace, hold: SlackGuard, setup: SlackGuard, cells: DelayCell[]): Set<PinId> {
  const hopeless = hold.breaches().filter(({ view, pin, deficit }) => {
    const boundOf = (scene: Workspace): number => setup.boundOf(scene, pin);
    return (
      chainLength(view, deficit, cells) > HOLD.longestChain ||
      isHopeless(tightestConflict(view, { pin, deficit }, cells, work.scenes.setup, boundOf))
    );
  });
  return new Set(hopeless.map(({ pin }) => pin));
}

/** Rounds of repair under one guard of setup. Each adds one step of delay to every path that is too early. */
class HoldRepair {
  /** Sinks that take no buffer, drivers whose sinks share none, and drivers that keep their size. */
  private readonly refused = { sinks: new Set<PinId>(), shared: new Set<PinId>(), gates: new Set<PinId>() };
  private isOverBudget = false;
  private readonly diodes: Map<PinId, PinId[]>;
  private readonly leastDelay: Map<Workspace, number>;

  constructor(
    private readonly work: Workspace,
    /** The first is that of setup. */
    private readonly guards: SlackGuard[],
    private readonly cells: DelayCell[],
    private readonly means: HoldMeans,
  ) {
    const { gatesOfDiodes } = work.rules;
    this.diodes = groupBy(gatesOfDiodes.keys(), (diode) => gatesOfDiodes.get(diode)!);
    this.leastDelay = new Map(
      work.scenes.setup.map((view) => [view, Math.min(...cells.map((cell) => usualDelay(view, cell, LATE)))]),
    );
  }

  /** False if there is nothing left to try. */
  round(breaches: Breach[]): boolean {
    const { work, cells } = this;
    const horizon = (view: Workspace): number => HOLD.horizon * maxOf(cells, (cell) => usualDelay(view, cell, LATE));
    const window = new DelayWindow(work, this.guards[0], horizon);
    const mayDelay = (sink: PinId): boolean => this.mayDelay(window, sink);
    const maySlow = (driver: PinId): boolean => this.slowerCell(window, driver) !== NONE;
    window.serve(breaches);
    // Delay on an endpoint's other paths gains nothing while its earliest can take none.
    const open = breaches.filter(({ view, pin }) =>
      earliestPath(view, pin).some(({ sink, driver }) => mayDelay(sink) || maySlow(driver)),
    );
    if (open.length === 0) return false;
    if (open.length < breaches.length) window.serve(open);
    const rules: SiteRules = {
      mayDelay,
      mayShare: (driver) => !this.refused.shared.has(driver),
      maySlow,
    };
    const endpoints = open.map(({ pin }) => pin);
    const needOf = ({ driver, sinks }: DelaySite): number =>
      maxOf(window.needsOf(sinks.length > 0 ? sinks : [driver]), ({ time }) => time);
    // Against a budget, the neediest come first.
    const sites = cutEarlyPaths(work, window, endpoints, rules)
      .map((site) => ({ site, need: needOf(site) }))
      .sort((a, b) => b.need - a.need);
    makeSafely(
      work,
      this.guards,
      sites.map(({ site }) => this.delayAt(window, site)),
    );
    return sites.length > 0 && !this.isOverBudget;
  }

  private mayDelay(window: DelayWindow, sink: PinId): boolean {
    const { netlist, rules } = this.work;
    return (
      this.means.buffering &&
      !this.refused.sinks.has(sink) &&
      rules.reasonToSkip(netlist.pinNet[sink]) === null &&
      !sharesNetWithPort(netlist, sink) &&
      window.roomsOf([sink]).every(({ view, time }) => time >= this.leastDelay.get(view)!)
    );
  }

  /** The slowest size that costs less and that setup has room for; NONE unless that helps. A register's would shift its clock. */
  private slowerCell(window: DelayWindow, driver: PinId): CellId {
    const { netlist, rules } = this.work;
    if (netlist.isPort(driver) || this.refused.gates.has(driver) || rules.reasonToSkip(netlist.pinNet[driver]))
      return NONE;
    const instance = netlist.pinOwner[driver];
    const present = netlist.cellOf(instance);
    const cheaper = (present.storage ? [] : this.means.cellsFor(instance)).filter((cell) => {
      const other = netlist.library.cells[cell];
      return other !== present && this.means.cost(other) < this.means.cost(present);
    });
    if (cheaper.length === 0) return NONE;
    const needs = window.needsOf([driver]).map(({ view, time }) => ({
      stage: new Stage(view, driver),
      least: Math.min(time, HOLD.leastResizeGain * usualDelay(view, this.cells[0], EARLY)),
    }));
    const rooms = window.roomsOf([driver]).map(({ view, time }) => ({ stage: new Stage(view, driver), time }));
    const helpful = cheaper.filter(
      (cell) =>
        needs.every(({ stage, least }) => -stage.gainAs(cell) >= least) &&
        rooms.every(({ stage, time }) => -stage.gainAs(cell) <= time),
    );
    return needs.length > 0 && helpful.length > 0 ? leastBy(helpful, (cell) => needs[0].stage.gainAs(cell)) : NONE;
  }

  private delayAt(window: DelayWindow, site: DelaySite): Delay {
    const { work, refused } = this;
    const { driver, sinks } = site;
    const refuse = (cause: Cause): void => {
      if (sinks.length === 1) refused.sinks.add(sinks[0]);
      else (sinks.length === 0 ? refused.gates : refused.shared).add(driver);
      this.isOverBudget ||= cause === 'budget';
      for (const sink of sinks) work.tried.holdRefusals.set(sink, cause);
    };
    if (sinks.length === 0) {
      const cell = this.slowerCell(window, driver);
      return { pins: [driver], ways: [() => resizeCell(work, work.netlist.pinOwner[driver], cell)], refuse };
    }
    const plans = bufferPlans(work, window, site, this.cells);
    const plainest = plans.find(({ buffer, at }) => buffer === this.cells[0] && isAtPin(work, at, [driver, ...sinks]));
    const ways = [...new Set([plans.at(0), plainest])].flatMap((plan) => (plan ? () => this.insert(site, plan) : []));
    return { pins: [driver, ...sinks], ways, refuse };
  }

  private insert({ sinks }: DelaySite, { buffer, at }: BufferPlan): boolean {
    const { work } = this;
    const net = work.netlist.pinNet[sinks[0]];
    const added = addRepeater(work, buffer, at, repeaterHomes(work.design, work.netlist.pinsOf(net)), net);
    if (added) connectBefore(work, added, [...sinks, ...sinks.flatMap((sink) => this.diodes.get(sink) ?? [])]);
    return added !== null;
  }
}

function isAtPin({ netlist }: Workspace, { x, y }: BufferPlan['at'], pins: PinId[]): boolean {
  return pins.some((pin) => Object.is(netlist.pinX(pin), x) && Object.is(netlist.pinY(pin), y));
}
