import { partName, type Part } from './differences.js';

/** A part that two writers changed in different ways; null where one removed it. */
export interface Conflict extends Part {
  base: string | null;
  ours: string | null;
  theirs: string | null;
}

/** Ends a write, of which nothing is then stored. */
export class Conflicted extends Error {
  constructor(
    readonly conflicts: Conflict[],
    against = 'later ones',
    advice = '',
  ) {
    const [first] = conflicts;
    super(
      `${conflicts.length} of these changes conflict with ${against}, such as the ${first.kind.toLowerCase()} ${partName(first)}${advice}`,
    );
  }
}
