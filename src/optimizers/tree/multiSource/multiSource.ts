import { NONE } from '../../../design/netlist.js';
import { applyBuffering } from '../../net/applyBuffering.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import { curveOfNet } from '../../net/curveOfNet.js';
import type { NetAnswer, NetResult } from '../../net/improveNet.js';
import { netProblem, type NetProblem } from '../../net/netProblem.js';
import { segmentWires } from '../../net/segmentWires.js';
import { SiteTree } from '../../net/siteTree.js';
import { sweepNets } from '../../net/sweepNets.js';
import { declareOptimizer, type Detail } from '../../optimizer.js';
import { costsOf } from '../costs.js';
import { frontierAnswer } from '../frontierAnswer.js';
import { TARGET_PARAMETERS, TREE_PARAMETERS } from '../treeParameters.js';
import { augmentedDiameter } from './augmentedDiameter.js';
import { busFrontier } from './busFrontier.js';
import { busProblem } from './busProblem.js';

/** A list is exact up to this length: a short one with a clock, where thousands of nets wait. */
const LONGEST_LIST = { clocked: 60, alone: 2000 };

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
    const { netlist, rules, editor, timer } = work;
    const thinned = new Set<string>();
    const longestList = LONGEST_LIST[work.design.constraints.clocks.length > 0 ? 'clocked' : 'alone'];
    const solve = (problem: NetProblem, isBus: boolean): NetAnswer => {
      const wires = segmentWires(work, problem, values.siteSpacing);
      if (!values.repeatWires) wires.isSite.fill(false);
      const tree =
        isBus && values.sizeDrivers
          ? withDriverSites(wires, (sink) => netlist.canDrive(problem.sinks[sink].pin))
          : wires;
      const costs = costsOf(work, problem, 'area');
      const bus = busProblem(work, problem, tree, costs, isBus);
      const frontier = busFrontier(bus, longestList, () => thinned.add(problem.name), work.control.check);
      const details = (taken: Buffering | null): Detail[] => [
        {
          name: 'diameterBefore',
          value: augmentedDiameter(bus, unbuffered(tree)),
          unit: 'ps',
          description: `The augmented RC diameter of ${problem.name}, counted from its deadlines`,
        },
        {
          name: 'diameter',
          value: augmentedDiameter(bus, taken ?? unbuffered(tree)),
          unit: 'ps',
          description: 'The same with its repeaters',
        },
      ];
      return { ...frontierAnswer(frontier, costs.axis, values.targetSlack), details };
    };

    let outcome = sweepNets(work, values, {
      targetSlack: values.targetSlack,
      sizesDriver: values.sizeDrivers,
      solve: (problem) => solve(problem, false),
    });
    const buses = [...work.original.netlist.netNames.keys()].filter(
      (net) => rules.reasonToSkip(net) === 'bus' && netlist.pinsOf(net).every((pin) => netlist.isPort(pin)),
    );
    let worst: (NetResult & { slack: number }) | null = null;
    for (const net of buses) {
      const pins = netlist.pinsOf(net);
      const root = pins.find((pin) => netlist.canDrive(pin))!;
      const slack = Math.min(
        ...timer
          .busSlacks()
          .filter(({ pin }) => pins.includes(pin))
          .map((each) => each.slack),
      );
      const problem = netProblem(
        work,
        root,
        pins.filter((pin) => pin !== root),
        false,
      );
      const answer = solve(problem, true);
      // The model is the evaluator's own, so only a budget can refuse the first proposal.
      const cheaper = answer.curve!.points.map(({ buffering }) => buffering).reverse();
      const fits = (proposal: () => Buffering): boolean =>
        editor.trial(() => applyBuffering(work, problem, proposal()) && work.budget.allows());
      const taken = [answer.proposals[0], ...cheaper].find(fits) ?? null;
      if (!worst || slack < worst.slack) worst = { problem, answer, taken, slack };
    }
    if (worst) outcome = { curve: curveOfNet(work, worst), details: worst.answer.details!(worst.taken?.() ?? null) };
    if (thinned.size > 0)
      work.warn({
        code: 'FRONTIER_THINNED',
        message: `The frontier is approximate on ${thinned.size} large nets, such as ${[...thinned][0]}`,
      });
    return outcome;
  },
});

/** The same tree, with a site between each driving pin and its wires. */
function withDriverSites(wires: SiteTree, drives: (sink: number) => boolean): SiteTree {
  const { x, y, layer, parent, sink, isSite } = wires;
  const tree = new SiteTree(x[0], y[0], layer[0], wires.course);
  const nodeOf = [tree.add(0, x[0], y[0], layer[0], true)];
  for (let node = 1; node < wires.size; node++) {
    const isSized = sink[node] !== NONE && drives(sink[node]);
    nodeOf[node] = tree.add(
      nodeOf[parent[node]],
      x[node],
      y[node],
      layer[node],
      isSite[node] && !isSized,
      isSized ? NONE : sink[node],
    );
    if (isSized) tree.add(nodeOf[node], x[node], y[node], layer[node], true, sink[node]);
  }
  return tree;
}
