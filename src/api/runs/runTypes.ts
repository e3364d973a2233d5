import { GraphQLDateTimeISO } from 'graphql-scalars';
import { ArgsType, Float, ID, InputType, Int } from 'type-graphql';
import { byName } from '../../design/library.js';
import type { ParameterValue } from '../../optimizers/parameters.js';
import { OPTIMIZERS } from '../../optimizers/registry.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { RunRow, RunStatusName } from '../../store/rows.js';
import type { Context } from '../core/context.js';
import { enumType, field, inputType, objectType, optional } from '../core/decorators.js';
import { CreatingInput } from '../core/mutation.js';
import { BY_AGE, connectionType, PageArgs, pageOfRows, type Page } from '../core/paging.js';
import { OptimizerGridInput, OptimizerInput, type OptimizerChoice } from './optimizerInputs.js';

const RunStatusEnum = enumType('RunStatus', 'Where a run stands. Each reaches exactly one of the last three.', {
  QUEUED: 'It waits for a worker.',
  RUNNING: 'A worker has it.',
  SUCCEEDED: 'It has a solution, which may still fail timing.',
  FAILED: 'It has an error.',
  CANCELLED: 'A user stopped it.',
});

@objectType('Setting', 'The value that a parameter had.')
export class SettingType {
  @field(() => String, "The parameter's name.") name!: string;
  @optional(() => String, 'As `--set` takes it; null where the optimizer derived it or did without.') value!:
    string | null;
  @field(() => Boolean, "Whether that is the parameter's default.") isDefault!: boolean;
}

export function settingsOfRow({ algorithm, parameters }: Pick<RunRow, 'algorithm' | 'parameters'>): SettingType[] {
  const declared = OPTIMIZERS.find(({ name }) => name === algorithm)?.parameters;
  const settings = Object.entries(fromJson<Record<string, ParameterValue>>(parameters));
  return settings
    .map(([name, value]) => ({
      name,
      value: value?.toString() ?? null,
      isDefault: declared?.[name]?.default === value,
    }))
    .sort(byName);
}

@objectType('Run', 'One use of an optimizer on a revision.', true)
export class RunType {
  @field(() => String, "The optimizer's name.") algorithm!: string;
  @field(() => RunStatusEnum, 'Where it stands.') status!: string;
  @field(() => String, "Of the design, the algorithm, the parameters, the starting solution and the engine's code.")
  requestHash!: string;
  @field(() => String, 'The version of Slackline that it was started with.') engineVersion!: string;
  @field(() => Boolean, 'Whether it took the stored solution of an identical request, and computed nothing.')
  isReused!: boolean;
  @field(() => Int, 'How often a worker took it.') attempt!: number;
  @optional(() => String, 'Why it failed, as a stable code.') errorCode!: string | null;
  @optional(() => String, 'Why it failed.') errorMessage!: string | null;
  @optional(() => GraphQLDateTimeISO, 'When its last attempt began.') startedAt!: Date | null;
  @optional(() => GraphQLDateTimeISO, 'When it ended.') finishedAt!: Date | null;
  @optional(() => Float, 'The most memory that its thread held at a progress report, in bytes.') peakMemoryBytes!:
    number | null;
}
export const RunConnection = connectionType('Run', RunType);

@objectType('SceneProgress', 'The slacks in one scene, at a step of a run.')
class SceneProgressType {
  @field(() => String, "The scene's name.") name!: string;
  @optional(() => Float, 'In ps.') worstSlack!: number | null;
  @optional(() => Float, 'In ps.') totalNegativeSlack!: number | null;
  @optional(() => Float, 'In ps.') worstHoldSlack!: number | null;
}

@objectType(
  'RunEvent',
  "A step of a run. While it runs, the figures are the optimizer's; the last are the evaluator's.",
)
export class RunEventType {
  @field(() => Int, '1, 2, 3 and so on, without gaps.') sequence!: number;
  @field(() => RunStatusEnum, 'Where the run stood.') status!: string;
  @field(() => Int, 'Which attempt this is; a new one starts again from nothing.') attempt!: number;
  @field(() => String, 'What it was doing.') phase!: string;
  @field(() => Float, 'The share that was done, from 0 to 1.') fraction!: number;
  @optional(() => Float, 'In ps.') worstSlack!: number | null;
  @optional(() => Float, 'In ps.') totalNegativeSlack!: number | null;
  @optional(() => Int, 'The repeaters added so far.') bufferCount!: number | null;
  @field(
    () => [SceneProgressType],
    'The scenes that the optimizer is timing, if the design has several. The event of a success has all scenes.',
  )
  scenes!: SceneProgressType[];
  @field(() => GraphQLDateTimeISO, 'When.') createdAt!: Date;
}
export const RunEventConnection = connectionType('RunEvent', RunEventType);

@objectType('Sweep', 'Runs over a grid of optimizers and parameters.', true)
export class SweepType {}
export const SweepConnection = connectionType('Sweep', SweepType);

@ArgsType()
export class RunArgs extends PageArgs {
  @optional(() => [RunStatusEnum], 'Only those in these states.') statuses?: RunStatusName[] | null;
  @optional(() => String, 'Only those of this optimizer.') algorithm?: string | null;
}

export function pageOfRuns(
  { prisma }: Context,
  args: RunArgs,
  owner: Partial<Pick<RunRow, 'circuitId' | 'revisionId' | 'sweepId'>>,
): Promise<Page<RunRow>> {
  const filter = { status: args.statuses ? { in: args.statuses } : undefined, algorithm: args.algorithm ?? undefined };
  return pageOfRows(args, prisma.run, { ...owner, ...filter }, BY_AGE, 'desc');
}

@InputType({ description: 'The input of a mutation that starts runs.' })
export abstract class StartInput extends CreatingInput {
  @field(() => ID, 'The revision to optimize.') revisionId!: string;
  @optional(
    () => ID,
    'A solution of the same circuit. Its changes are kept where they still fit, and only the rest is optimized.',
  )
  fromSolutionId?: string | null;
  @field(() => Boolean, 'Computes even if an identical request has a stored solution.', false) force!: boolean;
}

@inputType('RunStartInput', 'A new run.')
export class RunStartInput extends StartInput {
  @optional(() => OptimizerInput, 'By default `auto`.') optimizer?: OptimizerChoice<unknown> | null;
}

@inputType('SweepStartInput', 'A new sweep.')
export class SweepStartInput extends StartInput {
  @field(() => OptimizerGridInput, 'What to run.') grid!: OptimizerChoice<unknown[]>;
}

@inputType('RunRepeatInput', 'A run to compute again.')
export class RunRepeatInput extends CreatingInput {
  @field(() => ID, 'The run.') runId!: string;
}

@inputType('RunCancelInput', 'A run to stop.')
export class RunCancelInput {
  @field(() => ID, 'The run.') runId!: string;
}

@inputType('SweepCancelInput', 'A sweep to stop.')
export class SweepCancelInput {
  @field(() => ID, 'The sweep.') sweepId!: string;
}
