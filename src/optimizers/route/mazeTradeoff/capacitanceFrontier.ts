import FlatQueue from 'flatqueue';
import { elmoreDelay } from '../../../design/wires.js';
import type { Buffering } from '../../net/buffering.js';
import { LabelStore, Made } from '../labelStore.js';
import { reachableGraph, type RouteJob } from '../routeMethod.js';
import { upstreamBounds } from './upstreamBounds.js';

export interface RoutePoint {
  /** fF of wire, and ps from the driver's input. */
  capacitance: number;
  delay: number;
  buffering: () => Buffering;
}

/**
 * Hur, Jagannathan and Lillis's frontier of a two-pin net, lightest first. Labels leave the queue in the order of their
 * capacitance, so one is worth keeping just if it is faster than the last at its vertex.
 */
export function capacitanceFrontier(job: RouteJob, mostCapacitance: number, usesBounds: boolean): RoutePoint[] {
  const { problem } = job;
  const [sink] = problem.sinks;
  const [driver] = problem.drivers;
  const { graph, vertices } = reachableGraph(job, problem, [sink], 'none');
  const [source, target] = vertices;
  const bounds = usesBounds ? upstreamBounds(problem, graph, source, target) : null;

  const labels = new LabelStore(graph, problem);
  const fastest = new Float64Array(graph.size).fill(Infinity);
  const queue = new FlatQueue<number>();
  const points: RoutePoint[] = [];
  let best = Infinity;
  queue.push(labels.atSink(target, sink.capacitance, 0, 0), 0);
  for (let popped = 0; queue.length > 0 && queue.peekValue()! - sink.capacitance <= mostCapacitance + 1e-9; popped++) {
    if (popped % 1024 === 0) job.check();
    const label = queue.pop()!;
    const [vertex, load, delay] = [labels.vertex[label], labels.load[label], labels.delay[label]];
    if (delay >= fastest[vertex] - 1e-9 || (bounds && delay + bounds.delay(vertex, load) >= best - 1e-9)) continue;
    fastest[vertex] = delay;
    if (vertex === source) {
      const total = delay + driver.intrinsic + driver.resistance * load;
      if (total >= best - 1e-9) continue;
      if (points.length > 0 && load - sink.capacitance - points.at(-1)!.capacitance < 1e-9) points.pop();
      best = total;
      points.push({ capacitance: load - sink.capacitance, delay: total, buffering: () => labels.bufferingOf(label) });
      continue;
    }
    for (const { to, length, layers } of graph.edges[vertex]) {
      for (const layer of layers) {
        const { resistance, capacitance } = problem.layers[layer];
        const heavier = load + capacitance * length;
        const later = delay + elmoreDelay(resistance * length, capacitance * length, load);
        if (later >= fastest[to] - 1e-9 || (bounds && later + bounds.delay(to, heavier) >= best - 1e-9)) continue;
        const next = labels.append(to, heavier, later, 0, Made.byWire, label, layer);
        queue.push(next, heavier + (bounds?.capacitance[to] ?? 0));
      }
    }
  }
  return points;
}
