import { GraphQLDateTimeISO } from 'graphql-scalars';
import { Float, ID, Int } from 'type-graphql';
import type { ChangeSummary } from '../../evaluation/changeSummary.js';
import type { Reuse } from '../../optimizers/carryOver/reuse.js';
import type { Detail, StopReason } from '../../optimizers/optimizer.js';
import type { CurveSummary } from '../../store/solutions/saveSolution.js';
import { enumType, field, inputType, objectType, optional } from '../core/decorators.js';
import { CreatingInput } from '../core/mutation.js';
import { connectionType } from '../core/paging.js';
import { ChangesType, ReuseType } from './outcomeTypes.js';

export const StopReasonEnum = enumType('StopReason', 'Why an optimizer stopped.', {
  timingMet: 'Setup, hold and all limits pass.',
  finished: 'It found nothing more to gain.',
  timeLimit: 'Its time ran out.',
  areaBudget: 'The area budget refused a change.',
  bufferBudget: 'The limit on repeaters refused a change.',
  changeBudget: 'The limit on changed cells refused a change.',
} satisfies Record<StopReason, string>);

@objectType('Detail', "A figure of the method's own, such as a bound or a yield. It is not the evaluator's.")
class DetailType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Float, 'In its `unit`.') value!: number;
  @optional(() => String, 'Its unit.') unit!: string | null;
  @field(() => String, 'What it means.') description!: string;
}

@objectType('CurveAxis', 'An axis of a trade-off curve.')
class CurveAxisType {
  @field(() => String, 'What it measures.') name!: string;
  @optional(() => String, 'Its unit.') unit!: string | null;
}

@objectType('TradeOffCurve', "The choices that a method weighed, in its own model's figures.")
class CurveType {
  @optional(() => String, 'The net that it belongs to; null for the whole circuit.') net!: string | null;
  @field(() => [CurveAxisType], 'Its axes.') axes!: CurveAxisType[];
  @field(() => [[Float]], 'For each point, a value for each axis, in the unit of that axis.') points!: number[][];
  @optional(() => Int, 'The index of the point that the solution took.') chosen!: number | null;
}

@objectType(
  'Solution',
  "Edits to a revision, with the evaluator's figures for them. Only its labels and approval can change.",
  true,
)
export class SolutionType {
  @field(() => String, "The optimizer's name.") algorithm!: string;
  @field(() => String, 'The version of Slackline that found it.') engineVersion!: string;
  @field(() => Float, 'The time spent optimizing, without reading or writing, in s.') seconds!: number;
  @field(() => Int, 'The nets that keep the buffering of the solution that it started from.') reusedNetCount!: number;
  @optional(() => ReuseType, 'Null if it started from no solution, or version 0.1.0 stored it.') reuse!: Reuse | null;
  @optional(() => ChangesType, 'How much it changes; null if version 0.1.0 stored it.') changes!: ChangeSummary | null;
  @field(() => [DetailType], "The method's own figures.") details!: Detail[];
  @optional(() => CurveType, 'The trade-off curve of a method that has one.') curve!: CurveSummary | null;
  @field(() => [String], "The team's labels.") labels!: string[];
  @optional(() => GraphQLDateTimeISO, 'When it was approved.') approvedAt!: Date | null;
}
export const SolutionConnection = connectionType('Solution', SolutionType);

@objectType('Buffer', 'A repeater that a solution adds.')
export class BufferType {
  @field(() => String, "The instance's name.") name!: string;
  @field(() => String, 'The net of the revision that it repeats.') net!: string;
  @field(() => String, 'Its library cell.') cell!: string;
  @optional(() => Float, 'Of its lower left corner, in µm; null in a design without placement.') x!: number | null;
  @optional(() => Float, 'Of its lower left corner, in µm; null in a design without placement.') y!: number | null;
}
export const BufferConnection = connectionType('Buffer', BufferType);

@inputType('SolutionFilter', 'Which solutions to list.')
export class SolutionFilter {
  @optional(() => [String], 'Of these optimizers.') algorithms?: string[] | null;
  @optional(() => ID, 'Of this revision.') revisionId?: string | null;
  @optional(() => String, 'Of revisions written to this branch.') branch?: string | null;
  @optional(() => ID, 'By this user.') authorId?: string | null;
  @optional(() => String, 'With this label.') label?: string | null;
  @optional(() => Boolean, 'Approved, or not.') approved?: boolean | null;
  @optional(() => Float, 'With at least this worst slack, in ps.') minWorstSlack?: number | null;
  @optional(() => Float, 'With at most this cell area, in µm².') maxCellArea?: number | null;
  @optional(() => Float, 'With at most this logic area, in µm².') maxLogicArea?: number | null;
}

export function solutionsMatching(filter: SolutionFilter | null): object {
  const { algorithms, revisionId, branch, authorId, label, approved, minWorstSlack, maxCellArea, maxLogicArea } =
    filter ?? {};
  return {
    algorithm: algorithms ? { in: algorithms } : undefined,
    revisionId: revisionId ?? undefined,
    revision: branch == null ? undefined : { branch },
    authorId: authorId ?? undefined,
    labels: label == null ? undefined : { has: label },
    approvedAt: approved == null ? undefined : approved ? { not: null } : null,
    worstSlack: { gte: minWorstSlack ?? undefined },
    cellArea: { lte: maxCellArea ?? undefined },
    logicArea: { lte: maxLogicArea ?? undefined },
  };
}

@inputType('SolutionAdoptInput', 'A point of a trade-off curve.')
export class SolutionAdoptInput extends CreatingInput {
  @field(() => ID, 'The solution with the curve.') solutionId!: string;
  @field(() => Int, 'The point, counted from 0.') index!: number;
}

@inputType('SolutionLabelInput', 'Labels to add and to remove.')
export class SolutionLabelInput {
  @field(() => ID, 'The solution.') solutionId!: string;
  @field(() => [String], 'Labels to add.', []) add!: string[];
  @field(() => [String], 'Labels to remove.', []) remove!: string[];
}

@inputType('SolutionApproveInput', 'A solution to approve.')
export class SolutionApproveInput {
  @field(() => ID, 'The solution.') solutionId!: string;
  @field(() => Boolean, 'False withdraws the approval.', true) approved!: boolean;
}
