import { pointAlong } from '../../../design/geometry.js';
import type { DrivenWire, WireRepeater } from '../../../design/repeatedWire.js';
import { pathTo } from '../../../layout/routingGraph.js';
import { groupBy } from '../../../util/groupBy.js';
import { splitEdge, type Buffering } from '../../net/buffering.js';
import { buffersOf, type NetProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';

/** The weights of a wire's own RC and of the lumped ones in its delay, from the paper. */
export const DELAY_FORMS = { elmore: { alpha: 0.5, beta: 1 }, sakurai: { alpha: 1.02, beta: 2.21 } };
export type DelayForm = (typeof DELAY_FORMS)['elmore'];

/** Xu, Hong and Jing's Theorem 1: µm from the source to the best place for one buffer, which may lie off the wire. */
export function bestBufferDistance(
  { resistance: r, capacitance: c, length, source, load }: DrivenWire,
  buffer: WireRepeater,
  { alpha, beta }: DelayForm,
): number {
  return (
    (beta * r * (load - buffer.inputCapacitance) -
      beta * c * (source - buffer.resistance) +
      2 * alpha * r * c * length) /
    (4 * alpha * r * c)
  );
}

/** The closed forms look at one sink, so this many of their best places are timed for all. Chosen by trial. */
const SHORTLIST = 8;

/** Theorem 2: one buffer on the path to the critical sink, or at the start of a branch off it. Null if none gains. */
export function withSingleBuffer(problem: NetProblem, bare: Buffering, form: DelayForm): Buffering | null {
  const { tree } = bare;
  const wire = problem.layers[problem.defaultLayer];
  const { slack, loads, worstNode } = timeBuffering(problem, bare);
  const onPath = new Set(pathTo(tree.parent, worstNode));
  const distanceTo = [0];
  const places = tree.parent.flatMap((above, node) => {
    if (!onPath.has(above)) return [];
    const length = tree.length[node];
    distanceTo[node] = distanceTo[above] + length;
    // What hangs beyond an edge counts as its load, and the path before it as part of its driver.
    const source = problem.drivers[0].resistance + wire.resistance * distanceTo[above];
    const piece = { ...wire, length, source, load: loads[node] };
    return buffersOf(problem.repeaters).flatMap((repeater) => {
      const buffer = problem.repeaters[repeater];
      const gone = onPath.has(node) ? Math.max(0, Math.min(length, bestBufferDistance(piece, buffer, form) || 0)) : 0;
      const shielded = piece.load + wire.capacitance * (length - gone);
      const ownDelay = onPath.has(node) ? buffer.intrinsic + buffer.resistance * shielded : 0;
      const gain = (source + wire.resistance * gone) * (shielded - buffer.inputCapacitance) - ownDelay;
      const point = pointAlong(tree.pointOf(above), tree.pointOf(node), gone);
      const isUseful = gain > 0 && shielded <= buffer.maxLoad && problem.isOpen(point.x, point.y);
      return isUseful ? { node, gain, point, repeater } : [];
    });
  });

  let best = { slack, buffering: null as Buffering | null };
  for (const ofKind of groupBy(places, ({ node }) => onPath.has(node)).values()) {
    for (const { node, point, repeater } of ofKind.sort((a, b) => b.gain - a.gain).slice(0, SHORTLIST)) {
      const buffering = splitEdge(bare, node, point, repeater);
      const timing = timeBuffering(problem, buffering);
      if (timing.slack > best.slack) best = { slack: timing.slack, buffering };
    }
  }
  return best.buffering;
}
