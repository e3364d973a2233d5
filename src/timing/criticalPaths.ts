import { MIN_MAX_EDGES, LATE, RISE, SIGN } from '../design/minMax.js';
import type { PinId } from '../design/netlist.js';
import type { PathStep } from './paths/pathContext.js';
import type { Timer } from './timer.js';
import type { PinSlack } from './timing.js';

/** Times are in ps. */
export interface PathPoint {
  pin: PinId;
  name: string;
  /** Null at a port. */
  cell: string | null;
  edge: 'rise' | 'fall';
  /** From the point before, or at the start from time 0. */
  delay: number;
  arrival: number;
  slew: number;
  /** fF; null at a sink. */
  load: number | null;
}

export interface CriticalPath {
  startpoint: string;
  endpoint: string;
  /** The launching clock; null where no clock launches the path. */
  clock: string | null;
  arrival: number;
  required: number;
  slack: number;
  points: PathPoint[];
}

/** The worst path to each of the `count` worst endpoints, pin by pin. */
export function criticalPaths(timer: Timer, count: number, minMax = LATE): CriticalPath[] {
  return timer
    .endpoints(minMax)
    .slice(0, count)
    .map((endpoint) => pathTo(timer, endpoint, minMax));
}

/** The worst path to one endpoint. */
export function pathTo(timer: Timer, { pin, slack }: PinSlack, minMax = LATE): CriticalPath {
  const { endpoints, context } = timer.analysis;
  const end = endpoints.worstStep(pin, minMax);
  const points = pointsTo(timer, end);
  const { arrival, name } = points[points.length - 1];
  const { launch } = context.tags.all[context.times.tag[end.entry]];
  const clock = launch < 0 ? null : context.edges.clockOf(launch).name;
  const required = arrival + SIGN[minMax] * slack;
  return { startpoint: points[0].name, endpoint: name, clock, arrival, required, slack, points };
}

/** Back to a port, a register's clock pin, or the data pin of a latch that lent it time. */
function pointsTo(timer: Timer, end: PathStep): PathPoint[] {
  const { arrivals, context, graph } = timer.analysis;
  const { times, tags, edges } = context;
  const points: PathPoint[] = [];
  for (let step: PathStep | null = end; step;) {
    const arrival = SIGN[step.minMaxEdge] * times.arrival[step.entry * MIN_MAX_EDGES + step.minMaxEdge];
    points.push(pointAt(timer, step, arrival));
    const from: PathStep | null = arrivals.approachesTo(step).at(0)?.from ?? null;
    const first = graph.firstPinOf(step.pin);
    const edge = graph.fanin(step.pin).find((each) => first + each.from === from?.pin);
    if (from && edge && edge.role !== 'gate') {
      const { launch } = tags.all[times.tag[from.entry]];
      const start =
        edge.role === 'launch'
          ? edges.time(launch) + context.clockLatency(from.entry, from.minMaxEdge)
          : arrival - context.gateDelay(step.pin, edge, step.minMaxEdge, from.minMaxEdge, false);
      points.push(pointAt(timer, from, start));
      break;
    }
    step = from;
  }
  points.reverse();
  for (let i = 1; i < points.length; i++) points[i].delay = points[i].arrival - points[i - 1].arrival;
  return points;
}

function pointAt(timer: Timer, { pin, minMaxEdge }: PathStep, arrival: number): PathPoint {
  const { netlist } = timer.design;
  return {
    pin,
    name: netlist.pinName(pin),
    cell: netlist.isPort(pin) ? null : netlist.cellOf(netlist.pinOwner[pin]).name,
    edge: (minMaxEdge & 1) === RISE ? 'rise' : 'fall',
    delay: arrival,
    arrival,
    slew: timer.slew(pin, minMaxEdge),
    load: timer.graph.isDriver(pin) ? timer.load(pin, minMaxEdge) : null,
  };
}
