import type { PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { minVertexCut } from '../circuit/minVertexCut.js';
import type { Workspace } from '../workspace.js';
import { HOLD } from './tuning.js';
import type { DelayWindow } from './window.js';

/** Where delay can be added: before some sinks of a driver, or with none in its gate. */
export interface DelaySite {
  driver: PinId;
  sinks: PinId[];
}

export interface SiteRules {
  mayDelay(sink: PinId): boolean;
  mayShare(driver: PinId): boolean;
  maySlow(driver: PinId): boolean;
}

/**
 * The fewest sites that lie on all paths that are too early in any scene, as a minimum cut. So endpoints share delay
 * where their paths meet. A sink without setup slack to spare bypasses the buffer that the others share:
 *
 *   gate ──┬── shared buffer ──┬── own buffer ── sink
 *          │                   └── own buffer ── sink
 *          └──────────────────────────────────── critical sink
 */
export function cutEarlyPaths(work: Workspace, window: DelayWindow, endpoints: PinId[], rules: SiteRules): DelaySite[] {
  const { pinNet } = work.netlist;
  const sites: DelaySite[] = [];
  const prices: (number | null)[] = [];
  const edges: [number, number][] = [];
  const add = (site: DelaySite, price: number | null): number => (sites.push(site), prices.push(price) - 1);

  const { graph } = work.timer;
  const pins = new Set([...window.early.values()].flatMap((deficits) => [...deficits.keys()]));
  const vertexOf = new Map<PinId, number>();
  const sinksOn = groupBy(
    [...pins].filter((pin) => !graph.isDriver(pin)),
    (pin) => pinNet[pin],
  );
  for (const [net, sinks] of sinksOn) {
    const drivers = graph.driversOf(net);
    const free = new Set(sinks.filter((sink) => rules.mayDelay(sink)));
    const isShared = free.size > 1 && rules.mayShare(drivers[0]);
    const shared = isShared ? add({ driver: drivers[0], sinks: [...free] }, 1) : null;
    for (const sink of sinks) vertexOf.set(sink, add({ driver: drivers[0], sinks: [sink] }, free.has(sink) ? 1 : null));
    for (const driver of drivers) {
      const gate = add({ driver, sinks: [] }, rules.maySlow(driver) ? HOLD.resizePrice : null);
      vertexOf.set(driver, gate);
      if (shared !== null) edges.push([gate, shared]);
      for (const sink of sinks) edges.push([shared !== null && free.has(sink) ? shared : gate, vertexOf.get(sink)!]);
    }
  }

  const starts: number[] = [];
  for (const [{ timer }, deficits] of window.early) {
    for (const driver of deficits.keys()) {
      if (!graph.isDriver(driver)) continue;
      const arcs = timer.graph.arcsInto(driver);
      const inputs = arcs.filter(({ role, pin }) => role === 'gate' && deficits.has(pin));
      for (const { pin } of inputs) edges.push([vertexOf.get(pin)!, vertexOf.get(driver)!]);
      if (inputs.length === 0 || arcs.some(({ role }) => role === 'launch')) starts.push(vertexOf.get(driver)!);
    }
  }
  const ends = endpoints.flatMap((pin) => vertexOf.get(pin) ?? []);
  return minVertexCut(prices, edges, starts, ends).map((vertex) => sites[vertex]);
}
