import { Float, ID, InputType } from 'type-graphql';
import type { DesignChange } from '../../design/changes.js';
import type { Blockage } from '../../design/floorplan.js';
import { ORIENTATIONS, type Orientation } from '../../design/geometry.js';
import { DEFAULT_BRANCH } from '../../service/circuits.js';
import { classWith, enumType, field, inputType, optional } from '../core/decorators.js';
import { CreatingInput } from '../core/mutation.js';
import { CORNER_FIELDS } from '../designs/designTypes.js';
import { FileInput } from '../files/fileTypes.js';
import { ReadOptionsInput } from '../files/readOptionsInput.js';
import { BlocksEnum } from './revisionTypes.js';

const OrientationEnum = enumType(
  'Orientation',
  'How a cell is turned, as in DEF.',
  Object.fromEntries(ORIENTATIONS.map((name) => [name, `DEF's ${name}.`])),
);

@inputType('MovePortInput', 'A new place for a port of a design that came from no DEF.')
class MovePortInput {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Float, 'In µm; for a cell, of its lower left corner.') x!: number;
  @field(() => Float, 'In µm; for a cell, of its lower left corner.') y!: number;
}

@inputType('MoveCellInput', 'A new place for a cell.')
class MoveCellInput extends MovePortInput {
  @optional(() => OrientationEnum, 'By default as it is.') orientation?: Orientation | null;
}

@inputType('SetNetInput', 'A new or changed net.')
class SetNetInput {
  @field(() => String, 'Its name.') name!: string;
  @field(() => [String], 'All its pins and ports. They leave the nets that they were on.') pins!: string[];
}

const BlockageInput = classWith(inputType('BlockageInput', 'A closed rectangle.'), {
  blocks: field(() => BlocksEnum, 'What it keeps out.'),
  layer: optional(() => String, 'The layer, if it blocks only one.'),
  ...CORNER_FIELDS,
});

@inputType('RequiredTimeInput', 'The deadline of a port, as in the design JSON.')
class RequiredTimeInput {
  @field(() => String, 'The port.') port!: string;
  @optional(() => Float, 'In ps from time 0; null removes it.') time!: number | null;
}

@inputType('ChangeInput', 'One change to a design. Set exactly one field, besides `scene`.')
export class ChangeInput implements DesignChange {
  @optional(() => MoveCellInput, 'Moves a cell.') moveCell?: MoveCellInput | null;
  @optional(() => MovePortInput, 'Moves a port.') movePort?: MovePortInput | null;
  @optional(() => SetNetInput, 'Adds or changes a net.') setNet?: SetNetInput | null;
  @optional(() => String, 'Removes the net of this name.') removeNet?: string | null;
  @optional(() => BlockageInput, 'Adds a blockage.') addBlockage?: Blockage | null;
  @optional(() => String, 'Removes the blockage of this `name`.') removeBlockage?: string | null;
  @optional(() => String, 'Adds or changes constraints: SDC, in ps, fF and Ω.') setConstraints?: string | null;
  @optional(() => String, 'Removes the constraint of this `name`.') removeConstraint?: string | null;
  @optional(() => RequiredTimeInput, "Sets a port's deadline.") setRequiredTime?: RequiredTimeInput | null;
  @optional(() => ID, 'Replaces the library with one that has all the cells in use.') useLibrary?: string | null;
  @optional(() => String, 'Limits a change of constraints or of the library to one scene. By default it is for all.')
  scene?: string | null;
}

@InputType({ description: 'The input of a mutation that adds a revision.' })
export abstract class WriteInput extends CreatingInput {
  @optional(
    () => String,
    `The branch to write to, which is made if it is missing. By default \`${DEFAULT_BRANCH}\` for a push, and else the expected head's own.`,
  )
  branch?: string | null;
  @optional(() => String, 'A note on what changed.') message?: string | null;
}

const EXPECTED_HEAD =
  'The head that the writer saw. If the branch has moved on, the changes are merged, or their conflicts listed.';

@inputType(
  'RevisionCreateInput',
  "A push. Files that are no whole design by themselves replace only some of the head's.",
)
export class RevisionCreateInput extends WriteInput {
  @optional(() => ID, "The team; by default the viewer's only one.") teamId?: string | null;
  @field(() => String, 'The circuit, which is made if it is missing.') circuitName!: string;
  @field(
    () => [FileInput],
    'In any order, gzipped or not; SDC files run in the order given. With new `scenes`, there may be none.',
  )
  files!: FileInput[];
  @optional(() => ID, "A library of the team's, whose files join these.") libraryId?: string | null;
  @optional(() => ReadOptionsInput, "How to read them. What is left out stays as in the head's `readOptions`.")
  options?: object | null;
  @optional(() => Boolean, "Forgets the head's `readOptions`.") resetOptions?: boolean | null;
  @optional(() => Boolean, 'Drops the earlier edits that conflict with the files, rather than refuse the push.')
  overrideEdits?: boolean | null;
  @optional(() => ID, EXPECTED_HEAD) expectedHeadId?: string | null;
}

@inputType('RevisionEditInput', 'Changes to a revision.')
export class RevisionEditInput extends WriteInput {
  @field(() => ID, EXPECTED_HEAD) expectedHeadId!: string;
  @field(() => [ChangeInput], 'Made in order.') changes!: ChangeInput[];
}

@inputType('SolutionApplyInput', 'A solution to make part of the design.')
export class SolutionApplyInput extends WriteInput {
  @field(
    () => ID,
    'The solution. Its revision counts as the expected head; a merge gets the warning `SOLUTION_MERGED`.',
  )
  solutionId!: string;
  @field(() => Boolean, "Takes only a plan's repeater blocks, as the sites for `tree-fixed-sites`.", false)
  asSites!: boolean;
  @optional(() => Boolean, 'With false, a merge into a later revision is refused as `BRANCH_MOVED_ON`.')
  merge?: boolean | null;
}
