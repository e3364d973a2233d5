import { manhattan, type Point } from '../../../design/geometry.js';
import { fastestCount, type DrivenWire, type WireRepeater } from '../../../design/repeatedWire.js';
import { TileGrid } from '../../../layout/tileGrid.js';
import { groupBy } from '../../../util/groupBy.js';
import { leastBy } from '../../../util/leastBy.js';
import type { NetProblem } from '../../net/netProblem.js';
import { Workspace } from '../../workspace.js';
import { placedProblems } from '../placedProblems.js';
import type { CandidateBlock } from './candidateBlocks.js';

/** A two-pin wire from a net's driver to some of its sinks that lie together. */
export interface Connection {
  problem: NetProblem;
  /** Indices into the problem's sinks. */
  sinks: number[];
  from: Point;
  to: Point;
  wire: DrivenWire;
  /** ps; null where the wire is short, has no deadline or may not be changed. */
  target: number | null;
  /** Its repeaters' blocks from the source on, once they are planned. */
  blocks: CandidateBlock[] | null;
}

/** A deadline that no buffering meets is taken as this multiple of the least delay: the paper's tightest target. */
const TIGHTEST_TARGET = 1.05;
/** A chain to each of more tiles than this would overload the net's driver. Chosen by trial. */
const MOST_CHAINS = 8;

/** One connection for each net and each tile that holds sinks of it. */
export function connectionsOf(work: Workspace, grid: TileGrid, repeater: WireRepeater): Connection[] {
  return placedProblems(work).flatMap((problem) => {
    const groups = [...groupBy(problem.sinks.keys(), (sink) => grid.tileAt(problem.sinks[sink])).values()];
    const hasOwnSites = Boolean(work.design.routes.get(problem.net)?.site);
    if (hasOwnSites)
      work.warn({
        code: 'NET_SKIPPED',
        message: `${problem.name} is left alone, because its tree fixes its repeaters' sites`,
      });
    const mayChange = work.isChosen(problem.net) && !hasOwnSites;
    return groups.map((sinks): Connection => {
      const members = sinks.map((sink) => problem.sinks[sink]);
      const to = leastBy(members, (sink) => manhattan(problem, sink));
      const [driver] = problem.drivers;
      const load = members.reduce((sum, { capacitance }) => sum + capacitance, 0);
      const length = manhattan(problem, to);
      const wire = { ...problem.layers[problem.defaultLayer], length, source: driver.resistance, load };
      const fastest = fastestCount(wire, repeater);
      const deadline = leastBy(members, ({ required }) => required).required - driver.intrinsic;
      const isPlanned = fastest.count > 0 && deadline < Infinity && groups.length <= MOST_CHAINS && mayChange;
      const target = isPlanned ? Math.max(deadline, TIGHTEST_TARGET * fastest.delay) : null;
      return { problem, sinks, from: problem, to, wire, target, blocks: null };
    });
  });
}
