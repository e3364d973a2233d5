import { NONE } from '../../design/netlist.js';
import { elmoreDelay } from '../../design/wires.js';
import type { Buffering } from './buffering.js';
import type { NetProblem } from './netProblem.js';

export interface LinearTiming {
  slack: number;
  /** The node of the sink that has this slack. */
  worstNode: number;
  /** By node: the fF that hang on it, which a gate there drives. */
  loads: Float64Array;
  /** By sink: ps after the driver's input switches. */
  arrivals: Float64Array;
  /** Whether no gate drives more than its limit. */
  withinLimits: boolean;
}

/** Times one answer with the problem's linear gates and Elmore wires. */
export function timeBuffering(problem: NetProblem, { tree, repeater, layer, driver }: Buffering): LinearTiming {
  const { sinks, repeaters, layers } = problem;
  const { size, parent, length, sink } = tree;
  const loads = new Float64Array(size);
  const seenFromAbove = (node: number): number =>
    repeater[node] === NONE ? loads[node] : repeaters[repeater[node]].inputCapacitance;
  for (let node = size - 1; node > 0; node--) {
    if (sink[node] !== NONE) loads[node] += sinks[sink[node]].capacitance;
    loads[parent[node]] += seenFromAbove(node) + layers[layer[node]].capacitance * length[node];
  }

  const time = new Float64Array(size);
  const arrivals = new Float64Array(sinks.length);
  const timing = { slack: Infinity, worstNode: 0, loads, arrivals, withinLimits: true };
  for (let node = 0; node < size; node++) {
    if (node > 0) {
      const { resistance, capacitance } = layers[layer[node]];
      time[node] =
        time[parent[node]] + elmoreDelay(resistance * length[node], capacitance * length[node], seenFromAbove(node));
    }
    const gate = node === 0 ? problem.drivers[driver] : repeater[node] === NONE ? null : repeaters[repeater[node]];
    if (gate) time[node] += gate.intrinsic + gate.resistance * loads[node];
    if (gate && loads[node] > gate.maxLoad) timing.withinLimits = false;
    if (sink[node] === NONE) continue;
    arrivals[sink[node]] = time[node];
    const slack = sinks[sink[node]].required - time[node];
    if (slack < timing.slack) [timing.slack, timing.worstNode] = [slack, node];
  }
  return timing;
}
