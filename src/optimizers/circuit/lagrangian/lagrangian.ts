import { cloneDesign, type Design } from '../../../design/design.js';
import { diffDesigns } from '../../../design/diffDesigns.js';
import type { Edits } from '../../../design/edits.js';
import { evenlySpaced } from '../../../util/evenlySpaced.js';
import { leastBy } from '../../../util/leastBy.js';
import { declareOptimizer } from '../../optimizer.js';
import type { TradeOffCurve } from '../../tradeOffCurve.js';
import { MISS_PENALTY } from '../../tree/costs.js';
import { paretoFrontier } from '../../tree/frontierAnswer.js';
import { Workspace } from '../../workspace.js';
import { LinearCircuit } from '../linear/linearCircuit.js';
import { linearize } from '../linear/linearize.js';
import { meetDeadlines, recoverCost } from '../linear/netByNet.js';
import { buildCircuit, CIRCUIT_PARAMETERS, solveOnCircuit } from '../linear/solveOnCircuit.js';
import { FlowRelaxation, type Iterate } from './flowRelaxation.js';

// All chosen by trial.
const CURVE_POINTS = 8;
const MOST_RAISES = 20;
/** Subgradient steps: the first, which then falls; one that only raises; and one towards a point of the curve. */
const STEPS = { first: 1.5, raising: 0.15, curve: 1 };

export const lagrangian = declareOptimizer({
  name: 'lagrangian',
  summary: 'The least repeater area that meets timing on a whole circuit, by multipliers on its timing graph.',
  paper: 'Liu, Aziz and Wong, "Meeting delay constraints in DSM by minimal repeater insertion", 2000',
  whenToUse: 'To see what each picosecond of a whole circuit costs in repeater area.',
  parameters: {
    refinement: {
      type: 'choice',
      choices: ['sites', 'free'],
      default: 'sites',
      description:
        'Places repeaters on sites by dynamic programming, or anywhere on each unblocked wire by a closed form.',
    },
    iterations: { type: 'integer', default: 40, min: 1, description: 'Multiplier updates for one target.' },
    ...CIRCUIT_PARAMETERS,
  },
  run(work, values) {
    const { check } = work.control;
    const circuit = linearize(work, 'area', values.siteSpacing);
    const bare = [...circuit.bufferings];
    const isFree = circuit.nets.map(
      ({ tree, problem }) =>
        values.refinement === 'free' &&
        tree.course !== 'given' &&
        tree.x.every((x, node) => problem.isOpen(x, tree.y[node])),
    );
    const relax = (): FlowRelaxation => new FlowRelaxation(circuit, (net) => isFree[net], check);
    const base = cloneDesign(work.design);
    const seen: Iterate[] = [];
    const points: TradeOffCurve['points'] = [];

    solveOnCircuit(work, circuit, values, () => {
      const unmet = circuit.findArrivals();
      const relaxation = relax();
      const iterates = Array.from({ length: values.iterations }, (_, round) =>
        relaxation.iterate(0, STEPS.first / Math.sqrt(round + 1)),
      );
      for (let round = 0; round < MOST_RAISES && iterates.at(-1)!.slack < 0; round++)
        iterates.push(relaxation.iterate(0, STEPS.raising, true));
      const best = leastBy(iterates, ({ cost, slack }) => cost + MISS_PENALTY * Math.max(0, -slack));
      if (points.length === 0 && unmet < 0) {
        // The multipliers only need to fall for each looser target.
        for (let point = 1; point < CURVE_POINTS; point++)
          for (let round = 0; round < values.iterations / CURVE_POINTS; round++)
            seen.push(relaxation.iterate(unmet * (point / CURVE_POINTS) ** 2, STEPS.curve));
        points.push(...curvePoints(work, circuit, base, [best, ...seen, { bufferings: bare, cost: 0, slack: unmet }]));
      }
      circuit.setAll(best.bufferings);
      meetDeadlines(circuit, check);
      recoverCost(circuit, check);
    });
    const axes = [
      { name: 'area', unit: 'µm²' },
      { name: 'slack', unit: 'ps' },
    ];
    return {
      curve:
        points.length === 0 ? null : { net: null, axes, base: diffDesigns(work.original, base), points, chosen: null },
    };
  },
});

/** Some of the iterates, built and timed properly. */
function curvePoints(
  work: Workspace,
  circuit: LinearCircuit,
  base: Design,
  iterates: Iterate[],
): TradeOffCurve['points'] {
  const built: { cost: number; slack: number; edits: Edits }[] = [];
  for (const { bufferings } of new Set(evenlySpaced(paretoFrontier(iterates), CURVE_POINTS))) {
    work.editor.trial(() => {
      buildCircuit(work, circuit, bufferings);
      built.push({ cost: work.budget.area, slack: work.timer.worstSlack(), edits: diffDesigns(base, work.design) });
      return false;
    });
  }
  return paretoFrontier(built).map(({ cost, slack, edits }) => ({ values: [Math.max(0, cost), slack], edits }));
}
