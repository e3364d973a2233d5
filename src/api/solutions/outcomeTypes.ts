// What a solution changed, what it reused, and what it left.

import { Float, Int } from 'type-graphql';
import { CHANGE_FIGURES } from '../../evaluation/metrics.js';
import { CAUSES } from '../../evaluation/unfixed.js';
import { classWith, enumType, field, objectType } from '../core/decorators.js';
import { connectionType } from '../core/paging.js';
import { CheckEnum } from '../designs/designTypes.js';

export const ChangesType = classWith(
  objectType('Changes', 'How much a solution changes. Fill does not count, and each cell counts once.'),
  Object.fromEntries(
    Object.entries(CHANGE_FIGURES).map(([name, { unit, description }]) => [
      name,
      field(() => (unit ? Float : Int), `${description}${unit ? `, in ${unit}` : ''}.`),
    ]),
  ),
);

@objectType('Reuse', 'What a solution has of the one that its run started from.')
export class ReuseType {
  @field(() => Int, 'The cells that the earlier solution added, removed or resized.') earlierCells!: number;
  @field(() => Int, 'Those of its changes that were carried over, and still stand.') keptCells!: number;
  @field(() => Int, 'The nets that are as they were, and keep their earlier repeaters.') keptNets!: number;
}

export const CauseEnum = enumType(
  'UnfixedCause',
  'Why a violation was left.',
  Object.fromEntries(Object.entries(CAUSES).map(([name, words]) => [name, `Its reason starts with "${words}".`])),
);

@objectType('Unfixed', 'A violation that a solution leaves.')
class UnfixedType {
  @field(() => String, 'The endpoint, or the pin that is over its limit.') endpoint!: string;
  @field(() => CheckEnum, 'The check that it fails.') check!: string;
  @field(() => String, 'The scene in which it does.') scene!: string;
  @field(() => Float, 'In ps, but in fF for a load limit and in fanout loads for a fanout limit.') slack!: number;
  @field(() => CauseEnum, 'Why it was left.') cause!: string;
  @field(() => String, 'The cause in words, with the cells or the setting to look at.') reason!: string;
}
export const UnfixedConnection = connectionType('Unfixed', UnfixedType);
