import { Ctx, Float, ID, Resolver, Root } from 'type-graphql';
import { InputError } from '../../design/diagnostics.js';
import type { MetricName } from '../../evaluation/metrics.js';
import {
  checkRules,
  defaultRules,
  type RegressionRule,
  type RuleResult,
} from '../../service/comparison/judgeMetrics.js';
import type { SolutionRow } from '../../store/rows.js';
import { baselineOf } from '../circuits/ofCircuit.js';
import type { Context } from '../core/context.js';
import { field, inputType, objectType, optional, optionalArgument, resolved } from '../core/decorators.js';
import { checkRange } from '../core/mutation.js';
import { MetricEnum, shownWarning, WarningType } from '../designs/designTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { basisWarnings } from './basisWarnings.js';

@inputType('RegressionRuleInput', 'How much worse than the baseline a metric may be. The two allowances add up.')
class RegressionRuleInput {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @field(() => Float, "In the metric's unit.", 0) tolerance!: number;
  @field(() => Float, "In percent of the baseline's figure.", 0) percent!: number;
}

@objectType('RuleResult', 'How a solution fares under one rule.')
class RuleResultType {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @optional(() => Float, "The baseline's figure, in the metric's unit.") baseline!: number | null;
  @optional(() => Float, "The solution's figure, in the metric's unit.") value!: number | null;
  @field(() => Float, "How much worse it may be, in the metric's unit.") allowed!: number;
  @field(() => Boolean, 'Whether it is within that.') passed!: boolean;
}

@objectType('RegressionCheck', 'A solution against a baseline.')
class RegressionCheckType {
  @field(() => SolutionType, 'The baseline.') baseline!: SolutionRow;
  @field(() => Boolean, 'Whether it keeps all the rules.') passed!: boolean;
  @field(() => [RuleResultType], 'Rule by rule.') results!: RuleResult[];
  @field(() => [WarningType], "Where its constraints, wire values or delay models are not the baseline's.")
  warnings!: () => Promise<WarningType[]>;
}

@Resolver(() => SolutionType)
export class CheckResolver {
  @resolved(() => RegressionCheckType, 'Checks it against a baseline.')
  async check(
    @Root() solution: SolutionRow,
    @optionalArgument(
      'rules',
      () => [RegressionRuleInput],
      'By default, no setup slack, negative hold slack or count of violations may be worse.',
    )
    rules: RegressionRule[] | null,
    @optionalArgument('baselineId', () => ID, "By default the circuit's pinned baseline.") baselineId: string | null,
    @Ctx() context: Context,
  ): Promise<RegressionCheckType> {
    const baseline = await (baselineId == null
      ? baselineOf(context, solution.circuitId)
      : context.access.need('solution', baselineId, 'VIEWER'));
    if (!baseline) throw new InputError('NO_BASELINE', 'The circuit has no baseline: pin one, or name one');
    checkRange(rules?.length ?? 1, 'The number of rules', 1, 100);
    const results = checkRules(baseline, solution, rules ?? defaultRules(baseline));
    return {
      baseline,
      results,
      passed: results.every(({ passed }) => passed),
      warnings: async () => (await basisWarnings(context, baseline, [solution])).map(shownWarning),
    };
  }
}
