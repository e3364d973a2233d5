import type { RepeaterModel } from '../../../design/repeaterLibrary.js';
import { chargingDelay, type LayerModel } from '../../../design/wires.js';
import { RoutingGraph } from '../../../layout/routingGraph.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Drive } from '../../net/driverModels.js';

/**
 * No tree gets from the driver's input to this load at this vertex sooner. It is the delay of the best bare
 * path over the graph's sites, on a wire with the least resistance and the least capacitance of any.
 */
export function siteBounds(
  graph: RoutingGraph,
  source: number,
  driver: Drive,
  buffers: RepeaterModel[],
  layers: LayerModel[],
): (vertex: number, load: number) => number {
  const r = Math.min(...layers.map(({ resistance }) => resistance));
  const c = Math.min(...layers.map(({ capacitance }) => capacitance));
  /** By vertex: the delay as straight lines over the load, one for each gate that could be the last. */
  const lines = graph.x.map((): { delay: number; slope: number }[] => []);
  const bound = (vertex: number, load: number): number => {
    let least = Infinity;
    for (const { delay, slope } of lines[vertex]) least = Math.min(least, delay + slope * load);
    return least;
  };
  const switchGate = (at: number, start: number, resistance: number): void => {
    const { distance, reached } = graph.distancesFrom(at);
    for (const vertex of reached) {
      const length = distance[vertex];
      const line = { delay: start + chargingDelay(resistance, r * length, c * length), slope: resistance + r * length };
      if (lines[vertex].some(({ delay, slope }) => delay <= line.delay && slope <= line.slope)) continue;
      lines[vertex] = [...lines[vertex].filter(({ delay, slope }) => delay < line.delay || slope < line.slope), line];
    }
  };
  switchGate(source, driver.intrinsic, driver.resistance);
  const waiting = new Set(
    graph.isSite.flatMap((isSite, vertex) => (isSite ? buffers.map((buffer) => ({ vertex, buffer })) : [])),
  );
  const startOf = ({ vertex, buffer }: { vertex: number; buffer: RepeaterModel }): number =>
    bound(vertex, buffer.inputCapacitance) + Math.max(0, buffer.intrinsic);
  while (waiting.size > 0) {
    const next = leastBy(waiting, startOf);
    waiting.delete(next);
    switchGate(next.vertex, startOf(next), next.buffer.resistance);
  }
  return bound;
}
