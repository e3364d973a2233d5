import { boxAround, manhattan, nearestIn, pointAlong } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { pathTo } from '../../../layout/routingGraph.js';
import { leastBy } from '../../../util/leastBy.js';
import { addNode, splitEdge, startBuffering, steinerBuffering, type Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import { SiteTree } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';

export interface BufferRules {
  /** Indices into the repeaters. */
  buffers: number[];
  /** ps. */
  leastGain: number;
}

/** Where along an edge a buffer is tried. Chosen by trial. */
const SHARES_OF_EDGE = [0, 0.25, 0.5, 0.75, 1];

/** A net's tree while it grows sink by sink. All of it lies on one layer. */
export class GrowingNet {
  readonly waiting: Set<number>;
  layer: number;
  private grown: Buffering;
  /** By node, within `removeNeedless`: a number that stays with it while new buffers shift the nodes. */
  private ids: number[] = [];
  /** Whether its Steiner tree, unbuffered, misses a deadline on some layer. */
  private readonly isCritical: boolean;

  /** A net of more than `mostSinks` starts as a whole Steiner tree. */
  constructor(
    readonly problem: NetProblem,
    layers: number[],
    mostSinks: number,
  ) {
    this.layer = problem.defaultLayer;
    this.grown = steinerBuffering(problem, 0);
    this.isCritical = layers.some((layer) => this.violation(layer) > 0);
    this.waiting = new Set(problem.sinks.length > mostSinks ? [] : problem.sinks.keys());
    if (this.waiting.size > 0) this.grown = startBuffering(problem, this.layer);
  }

  get tree(): SiteTree {
    return this.grown.tree;
  }

  buffering(layer = this.layer, buffering = this.grown): Buffering {
    return { ...buffering, layer: buffering.layer.slice().fill(layer) };
  }

  /** ps by which its latest connected sink is late. */
  violation(layer = this.layer, buffering = this.grown): number {
    return -timeBuffering(this.problem, this.buffering(layer, buffering)).slack;
  }

  /** Joins the sink that is latest even at its best place, there; where none is late, the one that takes least wire. */
  grow(): void {
    const joins = [...this.waiting].map((sink) =>
      this.joinsOf(sink).reduce((best, each) =>
        (Math.abs(each.late - best.late) > SLACK_NOISE ? each.late < best.late : each.wire < best.wire) ? each : best,
      ),
    );
    const next = leastBy(joins, ({ late, wire }) => (late > 0 ? -late : wire));
    this.grown = next.joined();
    this.waiting.delete(next.sink);
  }

  /** Adds the buffer that lowers the violation most, if the net is late and one gains enough. */
  insertBuffer({ buffers, leastGain }: BufferRules): boolean {
    if (!this.isCritical) return false;
    const { problem, tree, grown } = this;
    const { slack, worstNode } = timeBuffering(problem, this.buffering());
    if (slack >= 0) return false;
    // Only a buffer on the way to the latest sink, or at the start of a branch off that way, can help it.
    const onPath = new Set(pathTo(tree.parent, worstNode));
    let best = { late: -slack - leastGain, node: NONE, repeater: NONE, buffering: grown };
    for (const [node, above] of tree.parent.entries()) {
      if (!onPath.has(above)) continue;
      for (const share of tree.length[node] > 0 ? SHARES_OF_EDGE : [0]) {
        const point = pointAlong(tree.pointOf(above), tree.pointOf(node), share * tree.length[node]);
        if (!problem.isOpen(point.x, point.y)) continue;
        const buffering = splitEdge(grown, node, point);
        for (const repeater of buffers) {
          buffering.repeater[node] = repeater;
          const late = this.violation(this.layer, buffering);
          if (late < best.late) best = { late, node, repeater, buffering };
        }
      }
    }
    if (best.node === NONE) return false;
    this.grown = best.buffering;
    this.grown.repeater[best.node] = best.repeater;
    this.ids.splice(best.node, 0, this.ids.length);
    return true;
  }

  /**
   * Takes out each buffer that the whole tree does not need: one without which the net is in time, or later by less
   * than a buffer must gain, once the others have found their best places again.
   */
  removeNeedless(rules: BufferRules): void {
    this.ids = [...this.tree.parent.keys()];
    for (const id of this.buffers().keys()) {
      const before = this.buffers();
      if (!before.has(id)) continue;
      const late = this.violation();
      this.setRepeater(id, NONE);
      this.moveBuffers(rules);
      if (this.violation() > (late > 0 ? late + rules.leastGain : 0))
        this.grown.repeater = this.ids.map((each) => before.get(each) ?? NONE);
    }
    this.moveBuffers(rules);
  }

  /** The ways to join a sink: at the driver, or at the nearest point of any edge. */
  private joinsOf(sink: number): { sink: number; wire: number; late: number; joined: () => Buffering }[] {
    const { tree, grown } = this;
    const pin = this.problem.sinks[sink];
    return tree.parent.map((above, node) => {
      const fork = nearestIn(boxAround([tree.pointOf(Math.max(0, above)), tree.pointOf(node)]), pin);
      const joined = (): Buffering => {
        // The driver has no edge above it, so for node 0 this is a plain copy.
        const buffering = splitEdge(grown, node === 0 ? tree.size : node, fork);
        addNode(buffering, node, pin, { sink });
        return buffering;
      };
      const late = this.isCritical ? Math.max(0, this.violation(this.layer, joined())) : 0;
      return { sink, wire: manhattan(fork, pin), late, joined };
    });
  }

  /** While the net is late, gives each buffer a better place if there is one. */
  private moveBuffers(rules: BufferRules): void {
    for (const [id, repeater] of this.buffers()) {
      const late = this.violation();
      if (late <= 0) return;
      this.setRepeater(id, NONE);
      if (!this.insertBuffer({ ...rules, leastGain: this.violation() - late + SLACK_NOISE }))
        this.setRepeater(id, repeater);
    }
  }

  /** The repeaters, by the ids of their nodes. */
  private buffers(): Map<number, number> {
    return new Map(
      this.grown.repeater.flatMap((repeater, node) => (repeater === NONE ? [] : [[this.ids[node], repeater]])),
    );
  }

  private setRepeater(id: number, repeater: number): void {
    this.grown.repeater[this.ids.indexOf(id)] = repeater;
  }
}
