import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import { segmentWires } from '../../net/segmentWires.js';
import { sweepNets } from '../../net/sweepNets.js';
import { declareOptimizer, type Detail } from '../../optimizer.js';
import { frontierAnswer, type FrontierPoint } from '../frontierAnswer.js';
import { vanGinneken } from '../maxSlack/vanGinneken.js';
import {
  layerChoices,
  SIZING_PARAMETERS,
  SLEW_PARAMETERS,
  TARGET_PARAMETERS,
  TREE_PARAMETERS,
} from '../treeParameters.js';
import { sinkResponses, specProblem, withoutSpare, withTighterLimits, type SpecProblem } from './specProblem.js';
import { specSearch } from './specSearch.js';

/** Where the timer finds a slew over its limit, the search runs again with these shares of the limits. */
const TIGHTER = [0.85, 0.7];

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
    const impossible: string[] = [];
    const { check } = work.control;
    const hasOwnLimit = values.maxSlew !== null;
    const outcome = sweepNets(
      work,
      { ...values, slackThreshold: values.slackThreshold ?? (hasOwnLimit ? Infinity : null) },
      {
        targetSlack: values.targetSlack,
        sizesDriver: false,
        insists: hasOwnLimit,
        solve(problem) {
          const spec = specProblem(work, problem, values.maxSlew ?? Infinity);
          const tree = segmentWires(work, problem, values.siteSpacing);
          const layers = layerChoices(work, problem, values.sizeWires);

          const search = (share: number): FrontierPoint[] =>
            specSearch(withTighterLimits(spec, share), tree, layers, work.repeaters.typicalSlew, check);
          let solutions = search(1);
          if (solutions.length === 0) impossible.push(problem.name);
          for (let share = 1.5; solutions.length === 0 && share < 30; share *= 1.5) solutions = search(share);
          const fastest = (): Buffering => vanGinneken(problem, tree, layers, check);
          if (solutions.length === 0) return { proposals: [fastest] };
          const answer = frontierAnswer(solutions, { name: 'count', unit: null }, values.targetSlack);
          const isTight = sinkResponses(spec, solutions.at(-1)!.buffering()).some(
            ({ slew }, sink) => slew > 0.6 * spec.sinkLimits[sink],
          );
          const tighter = (isTight ? TIGHTER : []).map(
            (share) => (): Buffering => (search(share).at(-1) ?? solutions.at(-1)!).buffering(),
          );
          // The timer's model is another, so the leanest answer may fail it, and one with a margin follows.
          const spare = Math.max(0, solutions.at(-1)!.slack - values.targetSlack);
          const lean = [0, 0.15].map(
            (margin) => (): Buffering =>
              withoutSpare(
                withTighterLimits(spec, 1 - margin),
                answer.proposals[0](),
                values.targetSlack + 2 * margin * spare,
              ),
          );
          return {
            ...answer,
            proposals: [...lean, ...answer.proposals, ...tighter],
            details: (taken) => detailsOf(spec, taken ?? unbuffered(tree)),
          };
        },
      },
    );
    if (impossible.length > 0) {
      const message = `No buffering keeps the slew limit on ${new Set(impossible).size} nets, such as ${impossible[0]}; they get the nearest there is`;
      work.warn({ code: 'SLEW_LIMIT_UNREACHABLE', message });
    }
    return outcome;
  },
});

function detailsOf(spec: SpecProblem, buffering: Buffering): Detail[] {
  const responses = sinkResponses(spec, buffering).slice(0, spec.sinkLimits.length);
  const worst = (kind: keyof WireResponse): number => responses.reduce((most, each) => Math.max(most, each[kind]), 0);
  return [
    {
      name: 'delay',
      value: worst('delay'),
      unit: 'ps',
      description: `The longest delay of ${spec.problem.name}, by moment matching`,
    },
    {
      name: 'slew',
      value: worst('slew'),
      unit: 'ps',
      description: 'The slowest transition at its sinks, by moment matching',
    },
  ];
}
