import { hasAnyRealWires } from '../../design/design.js';
import { manhattan, type Point } from '../../design/geometry.js';
import { EARLY, FALL, LATE, RISE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { inputLoad } from '../../design/repeaterLibrary.js';
import { signalWire } from '../../design/wires.js';
import { leastBy } from '../../util/leastBy.js';
import { maxOf, minOf, sumOf } from '../../util/totals.js';
import type { Workspace } from '../workspace.js';
import type { DelaySite } from './cutEarlyPaths.js';
import { bufferResponse, type DelayCell } from './delayCells.js';
import { HOLD } from './tuning.js';
import type { DelayWindow } from './window.js';

/** A delay cell with its centre. */
export interface BufferPlan {
  buffer: DelayCell;
  at: Point;
}

/** µm of wire: what the driver's net gains, what the buffer drives, and how much of that lies before its nearest sink. */
interface Placing {
  at: Point;
  before: number;
  behind: number;
  lead: number;
}

const DIRECTIONS = [0, 1, 2, 3, 4, 5, 6, 7].map((eighth) => {
  const [x, y] = [Math.cos((eighth * Math.PI) / 4), Math.sin((eighth * Math.PI) / 4)];
  return { x: x / (Math.abs(x) + Math.abs(y)), y: y / (Math.abs(x) + Math.abs(y)) };
});

/**
 * The delay cells and places that setup has room for at a site, by what the whole repair would cost with their like. A
 * cell that stands aside has longer wires and so more delay, which is taken only where it saves a cell.
 */
export function bufferPlans(work: Workspace, window: DelayWindow, site: DelaySite, cells: DelayCell[]): BufferPlan[] {
  const { netlist } = work;
  const others = netlist
    .pinsOf(netlist.pinNet[site.driver])
    .filter((pin) => pin !== site.driver && !site.sinks.includes(pin));
  const rowHeight = netlist.library.cells[cells[0].cell].height;
  const wire = HOLD.wire[hasAnyRealWires(work.original) ? 'routed' : 'placed'];
  const wirePrice = cells[0].cost / (wire.perCell * rowHeight || Infinity);
  const needs = window.needsOf(site.sinks).map(({ view, time }) => ({ time, gain: estimator(view, site, EARLY) }));
  const othersRooms = window.roomsOf(others);
  const rooms = window
    .roomsOf(site.sinks)
    .map(({ view, time }, at) => ({ time, others: othersRooms[at].time, gain: estimator(view, site, LATE) }));

  const plans = placings(work, site, others, wire.longest * rowHeight).flatMap((placing) =>
    cells.flatMap((buffer) => {
      const fits = rooms.every((room) => {
        const { atSinks, atOthers, keepsLimits } = room.gain(buffer, placing);
        return atSinks <= room.time && atOthers <= room.others && keepsLimits;
      });
      const share = fits ? Math.min(...needs.map(({ time, gain }) => gain(buffer, placing).atSinks / time)) : NaN;
      const cost = buffer.cost + wirePrice * Math.max(0, placing.before + placing.behind);
      // A buffer that relieves its driver may gain nothing, but the next one then does.
      const count = Math.ceil(1 / Math.max(share, 1 / HOLD.longestChain));
      return fits ? { buffer, at: placing.at, total: count * cost, share } : [];
    }),
  );
  return plans.sort((a, b) => a.total - b.total || b.share - a.share);
}

/** Beside the driver, beside the nearest sink, and on rings around that. */
function placings(
  { netlist, timer, design }: Workspace,
  { driver, sinks }: DelaySite,
  others: PinId[],
  reach: number,
): Placing[] {
  const placeOf = (pin: PinId): Point => ({ x: netlist.pinX(pin), y: netlist.pinY(pin) });
  const from = placeOf(driver);
  if (Number.isNaN(from.x)) return [{ at: from, before: 0, behind: 0, lead: 0 }];
  const [ends, stays] = [sinks.map(placeOf), [from, ...others.map(placeOf)]];
  const distanceTo = (places: Point[], at: Point): number => minOf(places, (place) => manhattan(place, at));
  const nearest = leastBy(ends, (end) => manhattan(end, from));
  const gap = distanceTo(stays, nearest);
  const spanOf = (axis: 'x' | 'y'): number => maxOf(ends, (end) => end[axis]) - minOf(ends, (end) => end[axis]);
  const span =
    others.length === 0 ? Math.max(0, timer.wireLength(netlist.pinNet[driver]) - gap) : spanOf('x') + spanOf('y');
  const { die } = design.floorplan;
  const ring = HOLD.detours
    .flatMap((share) =>
      DIRECTIONS.map(({ x, y }) => ({ x: nearest.x + share * reach * x, y: nearest.y + share * reach * y })),
    )
    .filter(({ x, y }) => reach > 0 && die && x > die.x0 && x < die.x1 && y > die.y0 && y < die.y1)
    .filter((at) => distanceTo(stays, at) <= Math.max(gap, reach));
  return [nearest, from, ...ring].map((at) => {
    const lead = distanceTo(ends, at);
    return { at, before: distanceTo(stays, at) - gap - (others.length === 0 ? span : 0), behind: lead + span, lead };
  });
}

/** The ps that a buffer adds in one scene: at the site's sinks, and at the other sinks of its net. */
function estimator(
  { netlist, timer, design, repeaters, violations }: Workspace,
  { driver, sinks }: DelaySite,
  minMax: number,
): (buffer: DelayCell, placing: Placing) => { atSinks: number; atOthers: number; keepsLimits: boolean } {
  const { slewWeight } = repeaters;
  const { resistance, capacitance } = signalWire(design.wires);
  const worst = (valueOf: (minMaxEdge: number) => number): number =>
    (minMax === EARLY ? Math.min : Math.max)(valueOf(minMax + RISE), valueOf(minMax + FALL));
  const load = worst((edge) => timer.load(driver, edge));
  const slew = worst((edge) => timer.slew(driver, edge));
  const delayPerLoad = worst(
    (edge) => timer.driverDelay(driver, edge, load + 1) - timer.driverDelay(driver, edge, load),
  );
  const slewPerLoad = worst((edge) => timer.driverSlew(driver, edge, load + 1) - timer.driverSlew(driver, edge, load));
  const pinLoad = sumOf(sinks, (pin) => worst((edge) => timer.pinCapacitance(pin, edge)));
  const { limits } = violations;
  const [mostLoad, mostSlew] = [Math.max(load, limits.capacitance(driver)), Math.max(slew, limits.slew(driver))];
  const sinksSlew = Math.max(
    slew,
    minOf(sinks, (pin) => limits.slew(pin)),
  );
  return ({ cell, input, output }, { before, behind, lead }) => {
    const buffer = netlist.library.cells[cell];
    const more = Math.max(-load, inputLoad(buffer, input) - pinLoad + capacitance * before);
    const [slewIn, ownLoad] = [Math.max(0, slew + slewPerLoad * more), pinLoad + capacitance * behind];
    const response = bufferResponse(buffer, minMax, slewIn, ownLoad);
    const ofWire = Math.LN2 * resistance * lead * (ownLoad - (capacitance * lead) / 2);
    return {
      atSinks: delayPerLoad * more + response.delay + ofWire + slewWeight * (response.slew - slew),
      atOthers: (delayPerLoad + slewWeight * slewPerLoad) * more,
      keepsLimits:
        load + more <= mostLoad &&
        slewIn <= mostSlew &&
        response.slew <= sinksSlew &&
        ownLoad <= (buffer.pins[output].maxCapacitance ?? Infinity),
    };
  };
}
