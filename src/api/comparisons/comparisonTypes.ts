import { ArgsType, Field, Float, Int } from 'type-graphql';
import type { Verdict } from '../../service/comparison/judgeMetrics.js';
import type { BufferRow, SolutionRow } from '../../store/rows.js';
import { enumType, field, objectType, optional } from '../core/decorators.js';
import { connectionType, NameArgs } from '../core/paging.js';
import { BufferType, SolutionType } from '../solutions/solutionTypes.js';

const VerdictEnum = enumType('Verdict', 'How a figure compares with the first one.', {
  BETTER: 'It is better.',
  WORSE: 'It is worse.',
  SAME: 'It is the same, but for rounding.',
});

@objectType('MetricValue', "One solution's figure.")
class MetricValueType {
  @optional(() => Float, "In the metric's unit.") value!: number | null;
  @optional(() => Float, "Less the first solution's, in the metric's unit.") delta?: number;
  @optional(() => VerdictEnum, "Against the first solution's; null where either has no such figure.") verdict?: Verdict;
}

@objectType('MetricComparison', 'One metric across the solutions.')
export class MetricComparisonType {
  @field(() => String, 'Its field in `Metrics`.') name!: string;
  @optional(() => String, 'Its unit.') unit!: string | null;
  @field(() => [MetricValueType], 'In the order of the solutions.') values!: MetricValueType[];
}

@objectType('ParameterComparison', 'A parameter that differs between the solutions.')
export class ParameterComparisonType {
  @field(() => String, 'Its name, or `algorithm`.') name!: string;
  @Field(() => [String], {
    nullable: 'items',
    description: 'In the order of the solutions; null where one lacks it, or derived it.',
  })
  values!: (string | null)[];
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
  'A net that two solutions treat differently: in its repeaters, its route, or the size or place of its driver.',
)
export class ChangedNetType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Int, 'Its repeaters in the first solution.') buffersBefore!: number;
  @field(() => Int, 'Its repeaters in the other.') buffersAfter!: number;
}
export const ChangedNetConnection = connectionType('ChangedNet', ChangedNetType);

@objectType('SlackChange', 'An endpoint or a net in two solutions.')
class SlackChangeType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Float, 'Its slack in the first solution, in ps.') before!: number;
  @field(() => Float, 'Its slack in the other, in ps.') after!: number;
  @field(() => Float, 'The gain, in ps; negative for a regression.') delta!: number;
}
export const SlackChangeConnection = connectionType('SlackChange', SlackChangeType);

@objectType('Comparison', 'Solutions side by side, each against the first.')
export class ComparisonType {
  @field(() => [SolutionType], 'In the order given.') solutions!: SolutionRow[];
}

@ArgsType()
export class PairArgs extends NameArgs {
  @field(() => Int, 'The index of the solution to set against the first.', 1) other!: number;
}
