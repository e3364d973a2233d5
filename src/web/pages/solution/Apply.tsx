import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { ApplicableFragment } from '../../generated/graphql.js';
import { ActionButton, Field, Form } from '../../ui/forms.js';
import { Card } from '../../ui/Page.js';

graphql(`
  fragment Applicable on Solution {
    id
    revision {
      id
      number
      branch
      hash
      branchHead {
        id
        number
        hash
        appliedSolution {
          id
        }
      }
    }
  }
`);
const APPLY = graphql(`
  mutation Apply($solutionId: ID!, $branch: String) {
    solutionApply(input: { solutionId: $solutionId, branch: $branch }) {
      revision {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

/** The head of the solution's branch, where that is no longer the design that it was made for. */
export function laterHeadOf({ revision }: ApplicableFragment): ApplicableFragment['revision']['branchHead'] {
  return revision.branchHead?.hash === revision.hash ? null : revision.branchHead;
}

function useApply(solutionId: string): (branch?: string) => Promise<void> {
  const [, navigate] = useLocation();
  return (branch) =>
    mutate(APPLY, { solutionId, branch }).then(({ revision }) => navigate(`/revisions/${revision!.id}`));
}

export function ApplyButton({ solutionId }: { solutionId: string }): ReactNode {
  const apply = useApply(solutionId);
  return (
    <ActionButton isPrimary question="Make this solution the next revision of its branch?" action={() => apply()}>
      Apply
    </ActionButton>
  );
}

export function BranchMovedOn({ solution, canEdit }: { solution: ApplicableFragment; canEdit: boolean }): ReactNode {
  const apply = useApply(solution.id);
  const [{ branch, number }, head] = [solution.revision, laterHeadOf(solution)];
  if (!head) return null;
  const headLink = <Link href={`/revisions/${head.id}`}>revision {head.number}</Link>;
  if (head.appliedSolution?.id === solution.id) return <p>This solution is applied in {headLink}.</p>;
  return (
    <Card title={`The branch ${branch} has moved on`}>
      <p>
        This solution was made for revision {number}, and {branch} is now at {headLink}. The figures below hold on a new
        branch. Merged into {branch}, the solution may do worse.
      </p>
      {canEdit && (
        <div className="row">
          <Form isInline submit="Apply on a new branch" action={(field) => apply(field('branch'))}>
            <Field label="Branch name">
              <input name="branch" required defaultValue={solution.id} />
            </Field>
          </Form>
          <ActionButton
            question={`Merge this solution into revision ${head.number}, for which it was not made?`}
            action={() => apply()}
          >
            Merge into {branch}
          </ActionButton>
        </div>
      )}
    </Card>
  );
}
