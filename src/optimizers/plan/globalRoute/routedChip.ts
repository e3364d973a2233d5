import { boxAround } from '../../../design/geometry.js';
import { ESTIMATE_ALPHA } from '../../../layout/estimateTree.js';
import { steinerBuffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { Workspace } from '../../workspace.js';
import { placedProblems } from '../placedProblems.js';
import { TileRouter, type TileTree } from './tileRouter.js';

export interface RoutedNet {
  problem: NetProblem;
  tree: TileTree;
  /** The trees that it has had, or was offered. */
  history: TileTree[];
  /** Whether the run may give it a route. If not, its tree only stands for the room that it takes. */
  isFree: boolean;
  /** Once timing has chosen its tree, congestion may not. */
  isSettled: boolean;
}

// All chosen by trial.
const MOST_HISTORY = 6;
/** Rip-up stops after this many rounds in a row that gain less than this share. */
const PATIENCE = 3;
const LEAST_RELIEF = 0.01;

/** All nets on the tiles. */
export class RoutedChip {
  readonly nets: RoutedNet[];
  private readonly usersOf: Set<RoutedNet>[];

  /** Routes each net as short as can be, small nets first, since they have the least choice. */
  constructor(
    private readonly work: Workspace,
    readonly router: TileRouter,
  ) {
    this.usersOf = Array.from(router.congestion.demand, () => new Set());
    const spans = placedProblems(work).map((problem) => {
      const { x0, y0, x1, y1 } = boxAround([problem, ...problem.sinks]);
      return { problem, span: x1 - x0 + y1 - y0 };
    });
    this.nets = spans
      .sort((a, b) => a.span - b.span)
      .map(({ problem }) => {
        const tree = router.route(steinerBuffering(problem), false);
        const isFree = work.isChosen(problem.net) && !work.design.parasitics.has(problem.net);
        const net = { problem, tree, history: [tree], isFree, isSettled: false };
        this.occupy(net, 1);
        return net;
      });
  }

  switchTo(net: RoutedNet, tree: TileTree): void {
    this.occupy(net, -1);
    net.tree = tree;
    this.occupy(net, 1);
  }

  /** The overflow that a net would add with another tree. */
  costOfSwitch(net: RoutedNet, tree: TileTree): number {
    const [old, before] = [net.tree, this.router.overflow];
    this.switchTo(net, tree);
    const cost = this.router.overflow - before;
    this.switchTo(net, old);
    return cost;
  }

  /** A new tree for a net, as if its own were ripped up. It joins the net's history. */
  propose(net: RoutedNet, alpha: number, mayDetour: boolean): TileTree {
    this.occupy(net, -1);
    const tree = this.router.route(steinerBuffering(net.problem, alpha), mayDetour);
    this.occupy(net, 1);
    if (net.history.push(tree) > MOST_HISTORY) net.history.splice(1, 1);
    return tree;
  }

  /** Rips up and reroutes the nets on overfull edges, while that helps. */
  relieve(rounds: number): void {
    const { router, work } = this;
    for (let round = 0, idle = 0; round < rounds && router.overflow > 0 && idle < PATIENCE; round++) {
      const before = router.overflow;
      router.noteOverflow();
      for (const net of this.nets) {
        work.control.check();
        if (!net.tree.edges.some((edge) => router.isOverfull(edge))) continue;
        const tree = this.propose(net, round % 2 === 0 ? ESTIMATE_ALPHA : 0, true);
        if (this.costOfSwitch(net, tree) <= 0) this.switchTo(net, tree);
      }
      idle = router.overflow > (1 - LEAST_RELIEF) * before ? idle + 1 : 0;
      work.report('relieving congestion', (0.4 * (round + 1)) / rounds);
    }
  }

  /** The nets that share an overfull edge with this one. */
  rivalsOf(net: RoutedNet): RoutedNet[] {
    const edges = net.tree.edges.filter((edge) => this.router.isOverfull(edge));
    return [...new Set(edges.flatMap((edge) => [...this.usersOf[edge]]))].filter((other) => other !== net);
  }

  private occupy(net: RoutedNet, count: 1 | -1): void {
    this.router.occupy(net.tree, count);
    for (const edge of net.tree.edges) this.usersOf[edge][count > 0 ? 'add' : 'delete'](net);
  }
}
