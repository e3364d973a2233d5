import type { Warning } from '../../../design/diagnostics.js';
import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { minOf } from '../../../util/totals.js';
import { buildIfAllowed } from '../../net/applyBuffering.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import { netProblem, type NetProblem } from '../../net/netProblem.js';
import { segmentWires } from '../../net/segmentWires.js';
import { SiteTree } from '../../net/siteTree.js';
import { outcomeOfNet, warnOfNets } from '../../net/sweepNets.js';
import { declareOptimizer, detail, type Detail } from '../../optimizer.js';
import { costsOf } from '../costs.js';
import { frontierAnswer } from '../frontierAnswer.js';
import { sweepTrees } from '../sweepTrees.js';
import { TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { augmentedDiameter } from './augmentedDiameter.js';
import { busFrontier } from './busFrontier.js';
import { busProblem } from './busProblem.js';

/** A list is exact up to this length: a short one with a clock, where thousands of nets wait. Chosen by trial. */
const LONGEST_LIST = { clocked: 60, alone: 2000 };
const THINNED: Warning = { code: 'FRONTIER_THINNED', message: 'The frontier is approximate on these large nets' };

export const multiSource = declareOptimizer({
  name: 'multi-source',
  summary: 'The cheapest two-way repeaters that meet timing between all the sources and sinks of a bus.',
  paper:
    'Lillis and Cheng, "Timing optimization for multi-source nets: characterization and optimal repeater insertion", 1997',
  whenToUse: 'For buses, on which several pins take turns to drive.',
  parameters: {
    ...TARGET_PARAMETERS,
    sizeDrivers: {
      type: 'boolean',
      default: false,
      description: "Chooses each driver's size too. On a bus, that is a library cell on the pin itself.",
    },
    repeatWires: {
      type: 'boolean',
      default: true,
      description: 'Puts repeaters along the wires; without, only drivers are sized.',
    },
    ...TREE_PARAMETERS,
  },
  run(work, values) {
    const { netlist, rules, timer } = work;
    const longestList = LONGEST_LIST[work.design.constraints.clocks.length > 0 ? 'clocked' : 'alone'];
    const solve = (problem: NetProblem, wires: SiteTree, isBus = false): NetAnswer => {
      if (!values.repeatWires) wires.isSite.fill(false);
      const drives = (sink: number): boolean => netlist.canDrive(problem.sinks[sink].pin);
      const tree = isBus && values.sizeDrivers ? withDriverSites(wires, drives) : wires;
      const costs = costsOf(work, problem, 'area');
      const bus = busProblem(work, problem, tree, costs, isBus);
      let caveat: Warning | undefined;
      const frontier = busFrontier(bus, longestList, () => (caveat = THINNED), work.control.check);
      const described = `The augmented RC diameter of ${problem.name}, counted from its deadlines`;
      const details = (taken: Buffering | null): Detail[] => [
        detail('diameterBefore', augmentedDiameter(bus, unbuffered(tree)), 'ps', described),
        detail('diameter', augmentedDiameter(bus, taken ?? unbuffered(tree)), 'ps', 'The same with its repeaters'),
      ];
      return { ...frontierAnswer(frontier, costs.axis, values.targetSlack), details, caveat };
    };

    const outcome = sweepTrees(work, values, solve);
    const buses = [...work.original.netlist.netNames.keys()].filter(
      (net) => rules.reasonToSkip(net) === 'bus' && netlist.pinsOf(net).every((pin) => netlist.isPort(pin)),
    );
    if (buses.length === 0) return outcome;
    const results = buses.map((net) => {
      const pins = netlist.pinsOf(net);
      const slack = minOf(timer.busSlacks(), (each) => (pins.includes(each.pin) ? each.slack : Infinity));
      const root = pins.find((pin) => netlist.canDrive(pin))!;
      const problem = netProblem(work, root);
      const answer = solve(problem, segmentWires(work, problem, values.siteSpacing), true);
      // The model is the evaluator's own, so only a budget can refuse the first proposal.
      const cheaper = answer.curve!.points.map(({ buffering }) => buffering).reverse();
      const taken = [answer.proposals[0], ...cheaper].find((proposal) => buildIfAllowed(work, problem, proposal()));
      return { problem, answer, taken: taken ?? null, slack };
    });
    const thinned = results.flatMap(({ problem, answer }) => (answer.caveat ? problem.name : []));
    if (thinned.length > 0) warnOfNets(work, THINNED, thinned);
    const worst = leastBy(results, ({ slack }) => slack);
    return outcomeOfNet(work, worst);
  },
});

/** The same tree, with a site between each driving pin and its wires. */
function withDriverSites(wires: SiteTree, drives: (sink: number) => boolean): SiteTree {
  const { x, y, layer, parent, sink, isSite } = wires;
  const tree = new SiteTree(x[0], y[0], layer[0], wires.course);
  const nodeOf = [tree.add(0, x[0], y[0], layer[0], true)];
  for (let node = 1; node < wires.size; node++) {
    const add = (above: number, site?: boolean, end?: number): number =>
      tree.add(above, x[node], y[node], layer[node], site, end);
    const isSized = sink[node] !== NONE && drives(sink[node]);
    nodeOf[node] = isSized ? add(nodeOf[parent[node]]) : add(nodeOf[parent[node]], isSite[node], sink[node]);
    if (isSized) add(nodeOf[node], true, sink[node]);
  }
  return tree;
}
