import type { Warning } from '../../../design/diagnostics.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { NetAnswer } from '../../net/improveNet.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { declareOptimizer, detail, type Detail } from '../../optimizer.js';
import { Workspace } from '../../workspace.js';
import { frontierAnswer, type FrontierPoint } from '../frontierAnswer.js';
import { vanGinneken } from '../maxSlack/vanGinneken.js';
import { sweepTrees } from '../sweepTrees.js';
import {
  layerChoices,
  SIZING_PARAMETERS,
  SLEW_PARAMETERS,
  TARGET_PARAMETERS,
  TREE_PARAMETERS,
} from '../treeParameters.js';
import { sinkResponses, specProblem, withoutSpare, withTighterLimits, type SpecProblem } from './specProblem.js';
import { specSearch } from './specSearch.js';

// All chosen by trial.
/** If a slew is above the `TIGHT` share of its limit, the timer may find it over. The search then tries these shares. */
const TIGHT = 0.6;
const TIGHTER = [0.85, 0.7];
/** The same, where nothing keeps the limits. */
const LOOSER = Array.from({ length: 8 }, (_, at) => 1.5 ** (at + 1));
/** The timer's model is another, so the leanest answer may fail it, and one with a margin follows. */
const MARGINS = [0, 0.15];

const UNREACHABLE: Warning = {
  code: 'SLEW_LIMIT_UNREACHABLE',
  message: 'No buffering keeps the slew limit on these nets, so they get the nearest there is',
};

export const slewSpec = declareOptimizer({
  name: 'slew-spec',
  summary: 'Repeaters and wire sizes that meet the delay and transition limit of each sink, by moment matching.',
  paper: 'Menezes and Chen, "Spec-based repeater insertion and wire sizing for on-chip interconnect", 1999',
  whenToUse: 'When transition limits bind, or wires are so resistive that Elmore delays overdesign them.',
  parameters: {
    ...SLEW_PARAMETERS,
    ...TARGET_PARAMETERS,
    sizeWires: SIZING_PARAMETERS.sizeWires,
    ...TREE_PARAMETERS,
  },
  run(work, values) {
    const insists = values.maxSlew !== null;
    const slackThreshold = values.slackThreshold ?? (insists ? Infinity : null);
    const solve = (problem: NetProblem, tree: SiteTree): NetAnswer => {
      const spec = specProblem(work, problem, values.maxSlew ?? Infinity);
      return specAnswer(work, spec, tree, layerChoices(work, problem, values.sizeWires), values.targetSlack);
    };
    return sweepTrees(work, { ...values, slackThreshold }, solve, insists);
  },
});

function specAnswer(
  work: Workspace,
  spec: SpecProblem,
  tree: SiteTree,
  layers: number[] | null,
  target: number,
): NetAnswer {
  const { check } = work.control;
  const search = (share: number): FrontierPoint[] =>
    specSearch(withTighterLimits(spec, share), tree, layers, work.repeaters.typicalSlew, check);
  let solutions = search(1);
  const caveat = solutions.length === 0 ? UNREACHABLE : undefined;
  for (const share of LOOSER) if (solutions.length === 0) solutions = search(share);
  const fastest = solutions.at(-1);
  if (!fastest) return { proposals: [() => vanGinneken(spec.problem, tree, layers, check)], caveat };

  const { proposals, curve } = frontierAnswer(solutions, { name: 'count', unit: null }, target);
  const isTight = sinkResponses(spec, fastest.buffering()).some(({ slew }, at) => slew > TIGHT * spec.sinkLimits[at]);
  const tighter = (isTight ? TIGHTER : []).map((share) => () => (search(share).at(-1) ?? fastest).buffering());
  const spare = Math.max(0, fastest.slack - target);
  const lean = MARGINS.map(
    (margin) => () => withoutSpare(withTighterLimits(spec, 1 - margin), proposals[0](), target + 2 * margin * spare),
  );
  const details = (taken: Buffering | null): Detail[] => detailsOf(spec, taken ?? unbuffered(tree));
  return { proposals: [...lean, ...proposals, ...tighter], curve, caveat, details };
}

function detailsOf(spec: SpecProblem, buffering: Buffering): Detail[] {
  const responses = sinkResponses(spec, buffering).slice(0, spec.sinkLimits.length);
  const worst = (kind: keyof WireResponse): number => responses.reduce((most, each) => Math.max(most, each[kind]), 0);
  return [
    detail('delay', worst('delay'), 'ps', `The longest delay of ${spec.problem.name}, by moment matching`),
    detail('slew', worst('slew'), 'ps', 'The slowest transition at its sinks, by moment matching'),
  ];
}
