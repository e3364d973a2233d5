import { chargingDelay } from '../../../design/wires.js';
import { RoutingGraph } from '../../../layout/routingGraph.js';
import type { NetProblem } from '../../net/netProblem.js';
import { WireArcs } from './wireArcs.js';

export interface UpstreamBounds {
  /** By vertex: a lower bound on the wire capacitance from the driver. */
  capacitance: Float64Array;
  /** No route from the driver to this load at this vertex is faster. */
  delay(vertex: number, load: number): number;
}

/** The loads that delay is bounded at, as multiples of the lightest route's capacitance. Chosen by trial. */
const SAMPLES = [0, 0.8];

/**
 * Each edge charges its capacitance through at least the least resistance that reaches it, so for one load a shortest
 * path bounds the delay. That bound is concave in the load, so chords between samples bound it too.
 */
export function upstreamBounds(
  { drivers: [driver], layers: wires, sinks: [sink] }: NetProblem,
  graph: RoutingGraph,
  source: number,
  target: number,
): UpstreamBounds {
  const arcs = new WireArcs(graph, wires);
  const capacitance = arcs.leastSums(source, target, arcs.capacitance);
  const resistance = arcs.leastSums(source, target, arcs.resistance);
  const loads = SAMPLES.map((share) => sink.capacitance + share * (capacitance[target] || 1));
  const weights = new Float64Array(arcs.from.length);
  const delays = loads.map((load) => {
    for (let arc = 0; arc < weights.length; arc++) {
      const own = arcs.resistance[arc];
      weights[arc] =
        own * load + chargingDelay(driver.resistance + resistance[arcs.from[arc]], own, arcs.capacitance[arc]);
    }
    return arcs.leastSums(source, target, weights);
  });
  return {
    capacitance,
    delay(vertex, load) {
      let at = 0;
      while (at + 1 < loads.length && loads[at + 1] <= load) at++;
      const slope =
        at + 1 < loads.length
          ? (delays[at + 1][vertex] - delays[at][vertex]) / (loads[at + 1] - loads[at])
          : resistance[vertex];
      return driver.intrinsic + driver.resistance * load + delays[at][vertex] + slope * (load - loads[at]);
    },
  };
}
