import type { DesignChange } from '../../design/changes.js';
import type { Renaming } from '../../design/renameAdded.js';
import type { Connection } from '../database.js';

/** A revision is its files, read with its options, and then these steps in order. They are stored, so only add to them. */
export type Step = ChangeStep | SolutionStep | DifferenceStep;

interface ChangeStep {
  /** The revision that first had it. */
  madeIn: string;
  change: DesignChange;
}

export interface SolutionStep {
  madeIn: string;
  solutionId: string;
  asSites: boolean;
  renaming: Renaming;
}

/**
 * All that `madeIn` changed, where only the result is known: in an edit stored by 0.1.0, and in a merge of two versions of
 * one file.
 */
export interface DifferenceStep {
  madeIn: string;
  /** What to compare it with: another revision, or with null its own files. */
  sinceId: string | null;
  /** The parts that later files have overruled, each as `partKey` gives it. */
  except?: string[];
}

/** What brought a step in. A solution is the same one on every branch that has applied it. */
export function originOf(step: Step): string {
  return 'solutionId' in step ? step.solutionId : step.madeIn;
}

/** A push stores all the steps that follow its files, and any other revision those that it adds to its parent's. */
export async function stepsOf({ sql }: Connection, revisionId: string): Promise<Step[]> {
  const { rows } = await sql.query<{ steps: Step[] }>(
    `WITH RECURSIVE line AS (
       SELECT number, "parentId", origin, steps FROM "Revision" WHERE id = $1
       UNION ALL
       SELECT r.number, r."parentId", r.origin, r.steps FROM line JOIN "Revision" r ON r.id = line."parentId"
       WHERE line.origin <> 'FILES' OR line.steps IS NULL
     )
     SELECT steps FROM line WHERE steps IS NOT NULL ORDER BY number`,
    [revisionId],
  );
  return rows.flatMap(({ steps }) => steps);
}
