import { createUnionType } from 'type-graphql';
import { kindOfId } from '../../store/ids.js';
import type { RevisionRow, SolutionRow } from '../../store/rows.js';
import type { Context } from '../core/context.js';
import { RevisionType } from '../revisions/revisionTypes.js';
import { SolutionType } from '../solutions/solutionTypes.js';

/** Without the long columns, which a CSV of thousands leaves out. */
type BriefSolution = Omit<SolutionRow, 'warnings' | 'curve'>;

export type Subject = RevisionRow | BriefSolution;

export const SubjectUnion = createUnionType({
  name: 'Subject',
  description: 'What can be compared and checked: a revision as it stands, or a solution.',
  types: () => [RevisionType, SolutionType] as const,
  resolveType: (subject: unknown) => (isSolution(subject as Subject) ? 'Solution' : 'Revision'),
});

export function isSolution(subject: Subject): subject is BriefSolution {
  return kindOfId(subject.id) === 'solution';
}

export function revisionIdOf(subject: Subject): string {
  return isSolution(subject) ? subject.revisionId : subject.id;
}

export function needSubject({ access }: Context, id: string, field: string): Promise<Subject> {
  return access.need(kindOfId(id) === 'revision' ? 'revision' : 'solution', id, 'VIEWER', field);
}
