import { ArgsType, Int } from 'type-graphql';
import type { ItemKind } from '../../service/history/differences.js';
import { classWith, enumType, field, objectType, optional } from '../core/decorators.js';
import { connectionType, NameArgs } from '../core/paging.js';
import { CORNER_FIELDS } from '../designs/designTypes.js';
import { SceneCheckEnum } from '../files/readOptionsInput.js';

const RevisionOriginEnum = enumType('RevisionOrigin', 'How a revision was made.', {
  FILES: 'From pushed files.',
  EDITS: 'From changes to the one before.',
  SOLUTION: 'By applying a solution.',
});

@objectType('Revision', 'One state of a circuit. It never changes.', true)
export class RevisionType {
  @field(() => Int, "1 for the circuit's first.") number!: number;
  @field(() => String, 'The branch that it was written to.') branch!: string;
  @field(() => RevisionOriginEnum, 'How it was made.') origin!: string;
  @optional(() => String, "Its author's note.") message!: string | null;
  @field(() => String, 'The same for equal designs, library included.') hash!: string;
  @field(() => String, 'The name in its files.') designName!: string;
  @field(() => Int, 'Its cells.') instanceCount!: number;
  @field(() => Int, 'Its nets.') netCount!: number;
  @field(() => Int, 'The nets added, removed or changed since its parent.') changedNetCount!: number;
}
export const RevisionConnection = connectionType('Revision', RevisionType);

@objectType('Scene', 'One corner in one mode. Its figures are in `Metrics.scenes`.')
export class SceneType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => [SceneCheckEnum], 'What it checks.') checks!: string[];
}

const SCENE_OF_PART = 'The scene that it belongs to; null for a part that all share, and in a design without scenes.';

export const ItemKindEnum = enumType('ItemKind', 'A kind of part of a design.', {
  TECHNOLOGY: 'The list of scenes, a library, the wires, the delay model or the rows.',
  CELL: 'An instance.',
  PORT: 'A port.',
  NET: 'A net.',
  BLOCKAGE: 'A blockage.',
  CONSTRAINT: 'The constraints of one kind on one object.',
} satisfies Record<ItemKind, string>);

@objectType('Difference', 'A part that differs between two revisions.')
class DifferenceType {
  @field(() => ItemKindEnum, 'What it is.') kind!: string;
  @field(() => String, 'Its name.') name!: string;
  @optional(() => String, SCENE_OF_PART) scene?: string;
  @optional(() => String, 'Its state in the other revision, in words; null if it is not there.') before!: string | null;
  @optional(() => String, 'Its state in this revision; null if it is not there.') after!: string | null;
}
export const DifferenceConnection = connectionType('Difference', DifferenceType);

@objectType('Conflict', 'A part that two writers changed in different ways. A state is null where the part is absent.')
export class ConflictType {
  @field(() => ItemKindEnum, 'What it is.') kind!: string;
  @field(() => String, 'Its name.') name!: string;
  @optional(() => String, SCENE_OF_PART) scene?: string;
  @optional(() => String, 'Its state in the expected head.') base!: string | null;
  @optional(() => String, 'Its state after this write.') ours!: string | null;
  @optional(() => String, "Its state in the branch's head.") theirs!: string | null;
}

@objectType('Constraint', 'The constraints of one kind on one object.')
class ConstraintType {
  @field(() => String, 'Such as `clocks clk`; `removeConstraint` takes it.') name!: string;
  @field(() => String, 'The scene that has it.') scene!: string;
  @field(() => String, 'Its entries as JSON, in ps, fF and Ω.') value!: string;
}
export const ConstraintConnection = connectionType('Constraint', ConstraintType);

@ArgsType()
export class ConstraintArgs extends NameArgs {
  @optional(() => String, "Only this scene's.") scene?: string | null;
}

export const BlocksEnum = enumType('Blocks', 'What a blockage keeps out.', {
  buffers: 'Repeaters; wires pass.',
  wires: 'Wires and repeaters.',
  layer: "One layer's wires.",
});

export const BlockageConnection = connectionType(
  'Blockage',
  classWith(objectType('Blockage', 'A closed rectangle.'), {
    name: field(() => String, '`removeBlockage` takes it.'),
    blocks: field(() => BlocksEnum, 'What it keeps out.'),
    layer: optional(() => String, 'With `LAYER`: which one.'),
    ...CORNER_FIELDS,
  }),
);
