import { manhattan, type Point } from '../../../design/geometry.js';
import type { DrivenWire, WireRepeater } from '../../../design/repeatedWire.js';
import { groupBy } from '../../../util/groupBy.js';
import { leastBy } from '../../../util/leastBy.js';
import type { NetProblem } from '../../net/netProblem.js';
import type { Buffering } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { branchAt, bufferingOfBranches, edgesBelow, pointAlong, splice, type Branch } from '../../route/branch.js';

/** The weights of a wire's own RC and of the lumped ones in its delay. */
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

/** The closed forms look at one sink, so this many of their best places are timed for all. */
const SHORTLIST = 8;

/** Theorem 2: one buffer on the path to the critical sink, or at the start of a branch off it. Null if none gains. */
export function withSingleBuffer(
  problem: NetProblem,
  root: Branch,
  form: DelayForm,
  isOpen: (point: Point) => boolean,
): Buffering | null {
  const wire = problem.layers[problem.defaultLayer];
  const source = problem.drivers[0].resistance;
  const bare = timeBuffering(problem, bufferingOfBranches(root, problem.defaultLayer));
  const critical = leastBy(problem.sinks.keys(), (sink) => problem.sinks[sink].required - bare.arrivals[sink]);
  const edges = edgesBelow(root);
  const loadAt = new Map<Branch, number>();
  const onPath = new Set<Branch>();
  const loadOf = (branch: Branch): number => (loadAt.get(branch) ?? 0) + (problem.sinks[branch.sink]?.capacitance ?? 0);
  for (const { above, below } of edges.toReversed()) {
    loadAt.set(above, (loadAt.get(above) ?? 0) + loadOf(below) + wire.capacitance * manhattan(above, below));
    if (below.sink === critical || onPath.has(below)) onPath.add(below).add(above);
  }

  const distanceTo = new Map([[root, 0]]);
  const places = edges
    .filter(({ above }) => onPath.has(above))
    .flatMap(({ above, below }) => {
      const [start, length] = [distanceTo.get(above)!, manhattan(above, below)];
      distanceTo.set(below, start + length);
      return problem.repeaters.flatMap((buffer, repeater) => {
        // What hangs beyond an edge counts as its load, and the path before it as part of its driver.
        const piece = { ...wire, length, source: source + wire.resistance * start, load: loadOf(below) };
        const gone = onPath.has(below)
          ? Math.max(0, Math.min(length, bestBufferDistance(piece, buffer, form) || 0))
          : 0;
        const shielded = piece.load + wire.capacitance * (length - gone);
        const ownDelay = onPath.has(below) ? buffer.intrinsic + buffer.resistance * shielded : 0;
        const gain = (piece.source + wire.resistance * gone) * (shielded - buffer.inputCapacitance) - ownDelay;
        const point = pointAlong(above, below, gone);
        return gain > 0 && !buffer.inverting && shielded <= buffer.maxLoad && isOpen(point)
          ? { above, below, gain, between: branchAt(point, { repeater }) }
          : [];
      });
    });

  let best = { slack: bare.slack, buffering: null as Buffering | null };
  for (const ofKind of groupBy(places, ({ below }) => onPath.has(below)).values()) {
    for (const { above, below, between } of ofKind.sort((a, b) => b.gain - a.gain).slice(0, SHORTLIST)) {
      const undo = splice(above, below, between);
      const buffering = bufferingOfBranches(root, problem.defaultLayer);
      undo();
      const { slack } = timeBuffering(problem, buffering);
      if (slack > best.slack) best = { slack, buffering };
    }
  }
  return best.buffering;
}
