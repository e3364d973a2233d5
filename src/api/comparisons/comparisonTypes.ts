import { ArgsType, Field, Float, Int } from 'type-graphql';
import type { Verdict } from '../../service/comparison/judgeMetrics.js';
import type { BufferRow } from '../../store/rows.js';
import { enumType, field, objectType, optional } from '../core/decorators.js';
import { connectionType, NameArgs } from '../core/paging.js';
import { CheckEnum } from '../designs/designTypes.js';
import { SCENE_ARGUMENT } from '../designs/timingResolver.js';
import { CauseEnum } from '../solutions/outcomeTypes.js';
import { BufferType } from '../solutions/solutionTypes.js';
import { SubjectUnion, type Subject } from './subjects.js';

const VerdictEnum = enumType('Verdict', 'How a figure compares with the first one.', {
  BETTER: 'It is better.',
  WORSE: 'It is worse.',
  SAME: 'It is the same, but for rounding.',
});

@objectType('MetricValue', "One subject's figure.")
class MetricValueType {
  @optional(() => Float, "In the metric's unit.") value!: number | null;
  @optional(() => Float, "Less the first subject's, in the metric's unit.") delta?: number;
  @optional(() => VerdictEnum, "Against the first subject's; null where the two cannot be compared.") verdict?: Verdict;
}

@objectType('MetricComparison', 'One figure across the subjects.')
export class MetricComparisonType {
  @field(() => String, 'Its field in `Metrics` or `Changes`.') name!: string;
  @optional(() => String, 'Its unit.') unit!: string | null;
  @field(() => [MetricValueType], 'In the order of the subjects.') values!: MetricValueType[];
}

@objectType('SceneComparison', 'One scene across the subjects.')
export class SceneComparisonType {
  @field(() => String, "The scene's name.") name!: string;
  @field(() => [MetricComparisonType], 'Each metric there. A subject without the scene has no figures.')
  metrics!: MetricComparisonType[];
}

@objectType('ParameterComparison', 'A parameter that differs between the solutions.')
export class ParameterComparisonType {
  @field(() => String, 'Its name, or `algorithm`.') name!: string;
  @Field(() => [String], {
    nullable: 'items',
    description: 'In the order of the subjects; null where one lacks it, derived it, or is a revision.',
  })
  values!: (string | null)[];
}

@objectType('UnfixedComparison', 'The violations of one check that the solutions leave for one cause.')
export class UnfixedComparisonType {
  @field(() => CheckEnum, 'The check.') check!: string;
  @field(() => CauseEnum, 'The cause.') cause!: string;
  @Field(() => [Int], {
    nullable: 'items',
    description: 'In the order of the subjects; null for a revision, and for a solution that version 0.1.0 stored.',
  })
  counts!: (number | null)[];
}

const BufferChangeKindEnum = enumType('BufferChangeKind', 'What became of a repeater.', {
  ADDED: 'Only the other solution has it.',
  REMOVED: 'Only the first has it.',
  MOVED: 'The same cell stands elsewhere.',
  RESIZED: 'Another cell stands on its spot.',
});

@objectType('BufferChange', 'A repeater that differs between two solutions.')
export class BufferChangeType {
  @field(() => BufferChangeKindEnum, 'How.') kind!: string;
  @optional(() => BufferType, 'In the first solution.') before!: BufferRow | null;
  @optional(() => BufferType, 'In the other.') after!: BufferRow | null;
}

@objectType(
  'ChangedNet',
  'A net that two subjects treat differently: in its repeaters, its route, or the size or place of its driver. ' +
    "Between a revision and another, or another's solution, it is any net whose pins, their cells and places, or wires differ.",
)
export class ChangedNetType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Int, 'The repeaters that the first subject adds to it.') buffersBefore!: number;
  @field(() => Int, 'Those that the other adds.') buffersAfter!: number;
}
export const ChangedNetConnection = connectionType('ChangedNet', ChangedNetType);

@objectType('SlackChange', 'An endpoint or a net in two subjects.')
class SlackChangeType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Float, 'Its slack in the first subject, in ps.') before!: number;
  @field(() => Float, 'Its slack in the other, in ps.') after!: number;
  @field(() => Float, 'The gain, in ps; negative for a regression.') delta!: number;
}
export const SlackChangeConnection = connectionType('SlackChange', SlackChangeType);

@objectType('Comparison', 'Solutions and revisions side by side, each against the first.')
export class ComparisonType {
  @field(() => [SubjectUnion], 'In the order given.') subjects!: Subject[];
}

@ArgsType()
export class PairArgs extends NameArgs {
  @field(() => Int, 'The index of the subject to set against the first.', 1) other!: number;
}

@ArgsType()
export class PairSlackArgs extends PairArgs {
  @optional(() => String, SCENE_ARGUMENT) scene?: string | null;
}
