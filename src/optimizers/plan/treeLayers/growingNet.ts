import { boxAround, manhattan, nearestIn, type Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import type { Buffering } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import {
  branchAt,
  bufferingOfBranches,
  edgesBelow,
  pointAlong,
  splice,
  steinerBranches,
  type Branch,
} from '../../route/branch.js';

export interface BufferRules {
  /** Indices into the repeaters. */
  buffers: number[];
  /** ps. */
  leastGain: number;
  isOpen: (point: Point, homes: NetProblem['homes']) => boolean;
}

/** Where along an edge a buffer is tried. */
const SHARES_OF_EDGE = [0, 0.25, 0.5, 0.75, 1];

/** A net's tree while it grows sink by sink. All of it lies on one layer. */
export class GrowingNet {
  readonly root: Branch;
  readonly waiting: Set<number>;
  layer: number;
  /** Whether its Steiner tree, unbuffered, misses a deadline on some layer. */
  private readonly isCritical: boolean;

  /** A net of more than `mostSinks` starts as a whole Steiner tree. */
  constructor(
    readonly problem: NetProblem,
    layers: number[],
    mostSinks: number,
  ) {
    this.layer = problem.defaultLayer;
    this.root = steinerBranches(problem, 0);
    this.isCritical = layers.some((layer) => this.violation(layer) > 0);
    this.waiting = new Set(problem.sinks.length > mostSinks ? [] : problem.sinks.keys());
    if (this.waiting.size > 0) this.root.children = [];
  }

  get length(): number {
    return edgesBelow(this.root).reduce((sum, { above, below }) => sum + manhattan(above, below), 0);
  }

  buffering(layer = this.layer): Buffering {
    const buffering = bufferingOfBranches(this.root, layer);
    buffering.tree.layer.fill(layer);
    buffering.layer.fill(layer);
    return buffering;
  }

  /** ps by which its latest connected sink is late. */
  violation(layer = this.layer): number {
    return -timeBuffering(this.problem, this.buffering(layer)).slack;
  }

  /** Joins the sink that is latest even at its best place, there; where none is late, the one that takes least wire. */
  grow(): void {
    const joins = [...this.waiting].map((sink) => {
      const tries = this.joinsOf(sink).map(({ join, wire }) => ({
        sink,
        join,
        wire,
        late: this.isCritical ? Math.max(0, this.violationWith(join)) : 0,
      }));
      return tries.reduce((best, each) =>
        (Math.abs(each.late - best.late) > SLACK_NOISE ? each.late < best.late : each.wire < best.wire) ? each : best,
      );
    });
    const next = leastBy(joins, ({ late, wire }) => (late > 0 ? -late : wire));
    next.join();
    this.waiting.delete(next.sink);
  }

  /** Adds the buffer that lowers the violation most, if the net is late and one gains enough. */
  insertBuffer({ buffers, leastGain, isOpen }: BufferRules): boolean {
    const now = this.isCritical ? this.violation() : 0;
    if (now <= 0) return false;
    let best = { late: now - leastGain, insert: null as (() => unknown) | null };
    for (const { above, below } of this.edgesWorthABuffer()) {
      const length = manhattan(above, below);
      for (const point of (length > 0 ? SHARES_OF_EDGE : [0])
        .map((share) => pointAlong(above, below, share * length))
        .filter((each) => isOpen(each, this.problem.homes))) {
        for (const repeater of buffers) {
          const insert = (): (() => void) => splice(above, below, branchAt(point, { repeater }));
          const late = this.violationWith(insert);
          if (late < best.late) best = { late, insert };
        }
      }
    }
    best.insert?.();
    return best.insert !== null;
  }

  /**
   * Takes out each buffer that the whole tree does not need: one without which the net is in time, or later by less
   * than a buffer must gain, once the others have found their best places again.
   */
  removeNeedless(rules: BufferRules): void {
    for (const branch of this.buffered()) {
      if (branch.repeater === NONE) continue;
      const late = this.violation();
      const before = new Map(this.buffered().map((each) => [each, each.repeater]));
      branch.repeater = NONE;
      for (const other of this.buffered()) if (this.violation() > 0) this.moveBuffer(other, rules);
      if (this.violation() <= (late > 0 ? late + rules.leastGain : 0)) continue;
      for (const each of this.buffered()) each.repeater = NONE;
      for (const [each, repeater] of before) each.repeater = repeater;
    }
    for (const branch of this.buffered()) if (this.violation() > 0) this.moveBuffer(branch, rules);
  }

  /** The ways to join a sink: at the driver, or at the nearest point of any edge. Each gives its own undoing. */
  private joinsOf(sink: number): { wire: number; join: () => () => unknown }[] {
    const pin = this.problem.sinks[sink];
    return [null, ...edgesBelow(this.root)].map((edge) => {
      const box = boxAround(edge ? [edge.above, edge.below] : [this.root]);
      const fork = nearestIn(box, pin);
      const join = (): (() => unknown) => {
        const leaf = branchAt(pin, { sink });
        if (edge) return splice(edge.above, edge.below, branchAt(fork, { children: [leaf] }));
        this.root.children.push(leaf);
        return () => this.root.children.pop();
      };
      return { join, wire: manhattan(fork, pin) };
    });
  }

  private moveBuffer(branch: Branch, rules: BufferRules): void {
    const [{ repeater }, late] = [branch, this.violation()];
    branch.repeater = NONE;
    if (!this.insertBuffer({ ...rules, leastGain: this.violation() - late + SLACK_NOISE })) branch.repeater = repeater;
  }

  private buffered(): Branch[] {
    return edgesBelow(this.root).flatMap(({ below }) => (below.repeater === NONE ? [] : below));
  }

  /** Only a buffer on the way to the latest sink, or at the start of a branch off that way, can help it. */
  private edgesWorthABuffer(): { above: Branch; below: Branch }[] {
    const { sinks } = this.problem;
    const { arrivals } = timeBuffering(this.problem, this.buffering());
    const latest = leastBy(sinks.keys(), (sink) =>
      this.waiting.has(sink) ? Infinity : sinks[sink].required - arrivals[sink],
    );
    const edges = edgesBelow(this.root);
    const onPath = new Set<Branch>();
    for (const { above, below } of edges.toReversed())
      if (below.sink === latest || onPath.has(below)) onPath.add(above);
    return edges.filter(({ above }) => onPath.has(above));
  }

  private violationWith(change: () => () => unknown): number {
    const undo = change();
    const late = this.violation();
    undo();
    return late;
  }
}
