import type { Design } from '../design/design.js';
import type { Region } from '../design/floorplan.js';
import { manhattan, nearestIn } from '../design/geometry.js';
import type { InstanceId, PinId } from '../design/netlist.js';
import { leastBy } from '../util/leastBy.js';

/** The region that a cell belongs to; null for a cell of none. */
export type Home = Region | null;

export const OUTSIDE_FENCES: readonly Home[] = [null];

export function homeOf({ floorplan, regionOf, netlist }: Design, instance: InstanceId): Home {
  return floorplan.regions?.find(({ name }) => name === regionOf.get(netlist.instanceNames[instance])) ?? null;
}

/** Where a repeater between these pins may stand: in the fence of any of their cells, or outside if one of them is. */
export function repeaterHomes(design: Design, pins: PinId[]): readonly Home[] {
  const { floorplan, netlist } = design;
  if (!floorplan.regions) return OUTSIDE_FENCES;
  const homes = new Set(pins.map((pin) => (netlist.isPort(pin) ? null : homeOf(design, netlist.pinOwner[pin]))));
  const fences = floorplan.regions.filter((region) => region.isFence && homes.has(region));
  return fences.length < homes.size ? [null, ...fences] : fences;
}

/** The fence around a point; null outside all. */
export function fenceAt({ floorplan }: Design, x: number, y: number): Home {
  return floorplan.regions?.find((region) => region.isFence && distanceTo(region, x, y) === 0) ?? null;
}

/** Which of these homes a new cell at this point takes. From a foreign fence, it goes outside if it may. */
export function chooseHome(design: Design, homes: readonly Home[], x: number, y: number): Home {
  const here = fenceAt(design, x, y);
  return homes.includes(here) ? here : leastBy(homes, (home) => (home ? distanceTo(home, x, y) : 0));
}

function distanceTo({ rects }: Region, x: number, y: number): number {
  return rects.reduce((least, rect) => Math.min(least, manhattan(nearestIn(rect, { x, y }), { x, y })), Infinity);
}
