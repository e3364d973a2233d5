import type { ItemKind } from './differences.js';

/** A part that two writers changed in different ways; null where one removed it. */
export interface Conflict {
  kind: ItemKind;
  name: string;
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
    const [{ kind, name }] = conflicts;
    super(
      `${conflicts.length} of these changes conflict with ${against}, such as the ${kind.toLowerCase()} ${name}${advice}`,
    );
  }
}
