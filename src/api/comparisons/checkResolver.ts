import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { InputError } from '../../design/diagnostics.js';
import {
  checkLimits,
  checkRules,
  checkScenes,
  defaultRules,
  type Limit,
  type RegressionRule,
} from '../../service/comparison/judgeMetrics.js';
import type { SolutionRow } from '../../store/rows.js';
import { baselineOf } from '../circuits/ofCircuit.js';
import type { Context } from '../core/context.js';
import { argument, optionalArgument, query, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { shownWarning } from '../designs/designTypes.js';
import { allMetricsOfRows } from '../designs/shownMetrics.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { basisWarnings } from './basisWarnings.js';
import { CheckType, LimitInput, RegressionCheckType, RegressionRuleInput } from './checkTypes.js';
import { needSubject, type Subject } from './subjects.js';

const MOST_RULES = 100;

const rulesArgument = optionalArgument(
  'rules',
  () => [RegressionRuleInput],
  'By default, no setup slack, negative hold slack or count of violations may be worse.',
);

@Resolver()
export class CheckResolver {
  @query(() => CheckType, 'Checks a revision or a solution. With `limits` alone, no baseline is used.')
  async check(
    @argument('id', () => ID, 'A revision or a solution.') id: string,
    @optionalArgument('baselineId', () => ID, "A revision or a solution; by default the circuit's pinned baseline.")
    baselineId: string | null,
    @rulesArgument rules: RegressionRule[] | null,
    @argument('limits', () => [LimitInput], 'Absolute limits.', []) limits: Limit[],
    @Ctx() context: Context,
  ): Promise<CheckType> {
    const subject = await needSubject(context, id, 'id');
    if (baselineId != null)
      return judge(context, subject, await needSubject(context, baselineId, 'baselineId'), rules, limits);
    const isAbsolute = rules == null && limits.length > 0;
    return judge(context, subject, isAbsolute ? null : await pinnedBaseline(context, subject), rules, limits);
  }
}

@Resolver(() => SolutionType)
export class SolutionCheckResolver {
  @resolved(() => RegressionCheckType, 'Checks it against another solution. The query `check` can do more.')
  async check(
    @Root() solution: SolutionRow,
    @rulesArgument rules: RegressionRule[] | null,
    @optionalArgument('baselineId', () => ID, "By default the circuit's pinned baseline.") baselineId: string | null,
    @Ctx() context: Context,
  ): Promise<RegressionCheckType> {
    const baseline = await (baselineId == null
      ? pinnedBaseline(context, solution)
      : context.access.need('solution', baselineId, 'VIEWER'));
    const { passed, results, scenes, warnings } = await judge(context, solution, baseline, rules, []);
    return { baseline, passed, results, scenes, warnings };
  }
}

async function pinnedBaseline(context: Context, { circuitId }: Subject): Promise<SolutionRow> {
  const baseline = await baselineOf(context, circuitId);
  if (!baseline) throw new InputError('NO_BASELINE', 'The circuit has no baseline: pin one, or name one');
  return baseline;
}

async function judge(
  context: Context,
  subject: Subject,
  baseline: Subject | null,
  rules: RegressionRule[] | null,
  limits: Limit[],
): Promise<CheckType> {
  checkRange(rules?.length ?? 1, 'The number of rules', 1, MOST_RULES);
  checkRange(limits.length, 'The number of limits', 0, MOST_RULES);
  const [metrics, base] = await allMetricsOfRows(context, baseline ? [subject, baseline] : [subject]);
  const outcomes = {
    results: baseline ? checkRules(base, metrics, rules ?? defaultRules(base)) : [],
    scenes: baseline ? checkScenes(base, metrics, rules) : [],
    limits: checkLimits(metrics, limits),
  };
  return {
    subject,
    baseline,
    ...outcomes,
    passed: [...outcomes.results, ...outcomes.scenes, ...outcomes.limits].every(({ passed }) => passed),
    warnings: async () => (baseline ? await basisWarnings(context, [baseline, subject]) : []).map(shownWarning),
  };
}
