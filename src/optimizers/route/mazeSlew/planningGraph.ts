import FlatQueue from 'flatqueue';
import { NONE } from '../../../design/netlist.js';
import { pathTo, RoutingGraph } from '../../../layout/routingGraph.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { startBuffering, type Buffering } from '../../net/buffering.js';
import { extendAlong } from '../routeMethod.js';
import type { SegmentModel } from './segmentTable.js';

export interface PlanningJob {
  graph: RoutingGraph;
  source: number;
  target: number;
  segment: SegmentModel;
  /** The repeaters and layers to choose from. */
  buffers: number[];
  layers: number[];
  defaultLayer: number;
  /** The source's gate, as `SegmentModel` names it, and its input slew. */
  first: { gate: number; slew: number };
  /** ps: at each buffer, at the target, and where the bins end. */
  limit: number;
  targetLimit: number;
  bins: number;
  check: () => void;
}

/** A chain of nodes from the source to the target, with its delay and its last slew. */
export interface PlannedPath extends WireResponse {
  path: Buffering;
}

/** A vertex of the buffer planning graph: a buffer on a site, with its input's transition. */
interface Stop {
  vertex: number;
  gate: number;
  bin: number;
  delay: number;
  slew: number;
  layer: number;
  before: Stop | null;
}

// Both chosen by trial.
/** Lengths are rounded up to this many steps of the distance, where the graph has no pitch. */
const LENGTH_STEPS = 100;
/** The pace is sampled at some lengths only, and the search's guess must stay below the truth. */
const PACE_MARGIN = 0.97;

/**
 * Huang, Lai, Wong and Gao's shortest path in the buffer planning graph, which is built as the search goes. Null where
 * none keeps the limits.
 */
export function planPath(job: PlanningJob): PlannedPath | null {
  const { graph, source, target, buffers, layers, limit, bins } = job;
  const toTarget = graph.distancesFrom(target).distance;
  const step = graph.pitch || Math.max(1e-6, toTarget[source]) / LENGTH_STEPS;
  const binWidth = limit / bins;

  const table = new Map<number, (WireResponse & { layer: number })[]>();
  const kinds = Math.max(0, ...buffers, job.first.gate) + 2;
  /** The layers' answers for one stage, fastest first. */
  const entry = (stop: Pick<Stop, 'gate' | 'bin'>, steps: number, to: number): (WireResponse & { layer: number })[] => {
    const key = ((steps * (bins + 2) + stop.bin + 1) * kinds + stop.gate + 1) * kinds + to + 1;
    const known = table.get(key);
    if (known) return known;
    const slew = stop.bin < 0 ? job.first.slew : (stop.bin + 0.5) * binWidth;
    const answers = layers.map((layer) => ({ ...job.segment(stop.gate, slew, steps * step, layer, to), layer }));
    answers.sort((a, b) => a.delay - b.delay || 0);
    table.set(key, answers);
    return answers;
  };
  // No stage covers ground faster than this, and none is longer than `reach`.
  let [pace, reach] = [Infinity, 0];
  for (const stop of [{ gate: job.first.gate, bin: -1 }, ...buffers.map((gate) => ({ gate, bin: 0 }))]) {
    for (let steps = 1; (steps - 1) * step <= 2 * toTarget[source]; steps += Math.ceil(steps / 8)) {
      const answers = [NONE, ...buffers]
        .flatMap((to) => entry(stop, steps, to))
        .filter(({ slew }) => slew <= Math.max(limit, job.targetLimit));
      if (stop.bin === 0) for (const { delay } of answers) pace = Math.min(pace, delay / (steps * step));
      reach = Math.max(reach, steps * step);
      if (answers.length === 0) break;
    }
  }
  const guess = (vertex: number): number => (pace < Infinity ? PACE_MARGIN * Math.max(0, pace) * toTarget[vertex] : 0);

  const queue = new FlatQueue<Stop>();
  const lowestBin = new Map<number, number>();
  const offered = new Map<number, number>();
  let best = null as Stop | null;
  const { gate, slew } = job.first;
  queue.push({ vertex: source, gate, bin: -1, delay: 0, slew, layer: 0, before: null }, 0);
  while (queue.length > 0 && queue.peekValue()! < (best?.delay ?? Infinity)) {
    const stop = queue.pop()!;
    const place = stop.vertex * kinds + stop.gate + 1;
    // An earlier stop here was sooner, so this one needs a sharper edge to matter.
    if (stop.bin >= (lowestBin.get(place) ?? Infinity)) continue;
    lowestBin.set(place, stop.bin);
    job.check();
    const { distance, reached } = graph.distancesFrom(stop.vertex, undefined, reach);
    for (const vertex of reached) {
      const steps = Math.ceil(distance[vertex] / step - 1e-6);
      const isEnd = vertex === target;
      for (const gate of isEnd ? [NONE] : graph.isSite[vertex] && vertex !== stop.vertex ? buffers : []) {
        for (const { delay: own, slew, layer } of entry(stop, steps, gate)) {
          const delay = stop.delay + own;
          if (!(slew <= (isEnd ? job.targetLimit : limit)) || delay + guess(vertex) >= (best?.delay ?? Infinity))
            continue;
          const bin = Math.min(bins - 1, Math.floor(slew / binWidth));
          const key = (vertex * kinds + gate + 1) * bins + bin;
          if (isEnd) best = { vertex, gate, bin, delay, slew, layer, before: stop };
          else if (delay < (offered.get(key) ?? Infinity)) {
            offered.set(key, delay);
            queue.push({ vertex, gate, bin, delay, slew, layer, before: stop }, delay + guess(vertex));
          }
        }
      }
    }
  }
  if (!best) return null;

  const stops: Stop[] = [];
  for (let stop = best; stop.before; stop = stop.before) stops.unshift(stop);
  const path = startBuffering(graph.pointOf(source), job.defaultLayer);
  for (const { before, vertex, gate, layer } of stops) {
    const { previous } = graph.distancesFrom(before!.vertex, undefined, reach);
    path.repeater[extendAlong(path, path.tree.size - 1, graph, pathTo(previous, vertex), layer)] = gate;
  }
  return { path, delay: best.delay, slew: best.slew };
}
