import { Float } from 'type-graphql';
import type { MetricName } from '../../evaluation/metrics.js';
import type { LimitResult, RuleResult, SceneResult } from '../../service/comparison/judgeMetrics.js';
import type { SolutionRow } from '../../store/rows.js';
import { field, inputType, objectType, optional } from '../core/decorators.js';
import { MetricEnum, WarningType } from '../designs/designTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';
import { SubjectUnion, type Subject } from './subjects.js';

@inputType('RegressionRuleInput', 'How much worse than the baseline a metric may be. The two allowances add up.')
export class RegressionRuleInput {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @field(() => Float, "In the metric's unit.", 0) tolerance!: number;
  @field(() => Float, "In percent of the baseline's figure.", 0) percent!: number;
}

@inputType('LimitInput', 'The range that a metric must lie in, whatever the baseline has. Give one end or both.')
export class LimitInput {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @optional(() => Float, "The least figure that passes, in the metric's unit.") min?: number | null;
  @optional(() => Float, "The greatest figure that passes, in the metric's unit.") max?: number | null;
}

@objectType('RuleResult', 'How a revision or a solution fares under one rule.')
class RuleResultType {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @optional(() => Float, "The baseline's figure, in the metric's unit.") baseline!: number | null;
  @optional(() => Float, "Its own figure, in the metric's unit.") value!: number | null;
  @field(() => Float, "How much worse it may be, in the metric's unit.") allowed!: number;
  @field(() => Boolean, 'Whether it is within that.') passed!: boolean;
}

@objectType('SceneResult', 'How a revision or a solution fares in one scene, against the same scene of the baseline.')
class SceneResultType {
  @field(() => String, "The scene's name.") name!: string;
  @field(() => Boolean, 'Whether it keeps all the rules there.') passed!: boolean;
  @field(() => [RuleResultType], 'Rule by rule, without those on area and repeaters.') results!: RuleResult[];
}

@objectType('LimitResult', 'How a revision or a solution fares under one limit.')
class LimitResultType {
  @field(() => MetricEnum, 'The metric.') metric!: MetricName;
  @optional(() => Float, "The least figure that passes, in the metric's unit.") min!: number | null;
  @optional(() => Float, "The greatest figure that passes, in the metric's unit.") max!: number | null;
  @optional(() => Float, "Its own figure, in the metric's unit.") value!: number | null;
  @field(() => Boolean, 'Whether it has the figure, and within the range.') passed!: boolean;
}

const SCENE_RESULTS = 'The rules again, in each scene that the baseline has too.';
const BASIS_WARNINGS = "Where its scenes, constraints, wire values or delay models are not the baseline's.";

@objectType('Check', 'A revision or a solution against a baseline, limits or both.')
export class CheckType {
  @field(() => SubjectUnion, 'What was checked.') subject!: Subject;
  @optional(() => SubjectUnion, 'Null where only limits were checked.') baseline!: Subject | null;
  @field(() => Boolean, 'Whether it keeps all the rules, in every scene, and all the limits.') passed!: boolean;
  @field(() => [RuleResultType], 'Rule by rule.') results!: RuleResult[];
  @field(() => [SceneResultType], SCENE_RESULTS) scenes!: SceneResult[];
  @field(() => [LimitResultType], 'Limit by limit.') limits!: LimitResult[];
  @field(() => [WarningType], BASIS_WARNINGS) warnings!: () => Promise<WarningType[]>;
}

@objectType('RegressionCheck', 'A solution against a baseline.')
export class RegressionCheckType {
  @field(() => SolutionType, 'The baseline.') baseline!: SolutionRow;
  @field(() => Boolean, 'Whether it keeps all the rules, in every scene.') passed!: boolean;
  @field(() => [RuleResultType], 'Rule by rule.') results!: RuleResult[];
  @field(() => [SceneResultType], SCENE_RESULTS) scenes!: SceneResult[];
  @field(() => [WarningType], BASIS_WARNINGS) warnings!: () => Promise<WarningType[]>;
}
