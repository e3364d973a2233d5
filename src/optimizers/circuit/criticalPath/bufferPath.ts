import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import { costOf } from '../../tree/costs.js';
import { paretoFrontier, type FrontierPoint } from '../../tree/frontierAnswer.js';
import { costFrontier } from '../../tree/minCost/costFrontier.js';
import { LinearCircuit } from '../linear/linearCircuit.js';

/** Longer than a single net's, since one list carries the costs of a whole path. Chosen by trial. */
const LONGEST_LIST = 600;

/** A net on a path, and its sink that leads to the next net; NONE for the last. */
export interface PathNet {
  net: number;
  sink: number;
  lead: number;
}

/** The path with the least slack through one net. */
export function mostCriticalPath(circuit: LinearCircuit, through: number): PathNet[] {
  const { nets, arrival, required } = circuit;
  const path: PathNet[] = [{ net: through, sink: NONE, lead: 0 }];
  while (arrival[path[0].net] > nets[path[0].net].start)
    path.unshift({ ...leastBy(nets[path[0].net].inputs, (input) => -circuit.inputArrival(input)) });
  for (let next = through + 1; next < nets.length; next++) {
    const last = path.at(-1)!;
    const input = nets[next].inputs.find(
      ({ net, sink, lead }) =>
        net === last.net && required[next] + lead - circuit.delays[net][sink] <= required[net] + 1e-9,
    );
    if (!input) continue;
    Object.assign(last, input);
    path.push({ net: next, sink: NONE, lead: 0 });
  }
  return path;
}

/**
 * Bufferings of a path that meet its deadlines, cheapest first. One list of (required time, load, cost) runs through all
 * its trees; the other sinks keep the required times that the fastest buffering behind them allows.
 */
export function pathBufferings(
  circuit: LinearCircuit,
  path: PathNet[],
  isOpen: (net: number) => boolean,
  check: () => void,
): (() => Buffering[])[] {
  const frontiers: FrontierPoint[][] = [];
  for (let at = path.length - 1; at >= 0; at--) {
    const { net, sink, lead } = path[at];
    const { problem, tree, costs, inputs, start } = circuit.nets[net];
    const behind = frontiers[at + 1]?.map(({ cost, slack }) => ({
      cost,
      slack: Math.min(slack + lead, problem.sinks[sink].required),
    }));
    const onward = behind && { sink, points: behind };
    const present = circuit.bufferings[net];
    const others = problem.sinks.reduce(
      (least, { required }, each) => (each === sink ? least : Math.min(least, required - circuit.delays[net][each])),
      Infinity,
    );
    const points = isOpen(net)
      ? costFrontier(problem, tree, costs, { onward, longestList: LONGEST_LIST, check })
      : paretoFrontier(
          (onward?.points ?? [{ cost: 0, slack: Infinity }]).map(({ cost, slack }) => ({
            cost: cost + costOf(costs, present),
            slack: Math.min(others, slack - (circuit.delays[net][sink] ?? 0)),
            buffering: () => present,
          })),
        );
    // The gate's other inputs cannot come sooner than they do now.
    const earliest = Math.max(
      start,
      ...inputs.filter((input) => input.net !== path[at - 1]?.net).map((input) => circuit.inputArrival(input)),
    );
    frontiers[at] = points.filter(({ slack }) => slack >= earliest - 1e-7);
    if (frontiers[at].length === 0) return [];
  }
  const tried = frontiers[0].filter((_, at) => (at & (at + 1)) === 0);
  return tried.map(({ cost: total }) => () => {
    let left = total;
    return path.map(({ net }, at) => {
      const buffering = leastBy(frontiers[at], ({ cost }) => Math.abs(cost - left)).buffering();
      left -= costOf(circuit.nets[net].costs, buffering);
      return buffering;
    });
  });
}
