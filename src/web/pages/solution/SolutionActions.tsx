import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { SolutionQuery } from '../../generated/graphql.js';
import { ActionButton } from '../../ui/forms.js';
import { compareAddress } from '../parts/picks.js';
import { ApplyButton, laterHeadOf } from './Apply.js';

const SET_BASELINE = graphql(`
  mutation SetBaseline($input: BaselineSetInput!) {
    baselineSet(input: $input) {
      userErrors {
        message
      }
    }
  }
`);
const APPROVE = graphql(`
  mutation Approve($input: SolutionApproveInput!) {
    solutionApprove(input: $input) {
      userErrors {
        message
      }
    }
  }
`);

export function SolutionActions({
  solution,
  canEdit,
}: {
  solution: NonNullable<SolutionQuery['solution']>;
  canEdit: boolean;
}): ReactNode {
  const { id: solutionId, circuit, run, approvedAt } = solution;
  const isBaseline = circuit.baseline?.id === solutionId;
  return (
    <>
      {run && (
        <Link className="button" href={`/runs/${run.id}`}>
          Its run
        </Link>
      )}
      {circuit.baseline && !isBaseline && (
        <Link className="button" href={compareAddress([circuit.baseline.id, solutionId])}>
          Compare with the baseline
        </Link>
      )}
      {canEdit && (
        <>
          {!isBaseline && (
            <ActionButton action={() => mutate(SET_BASELINE, { input: { circuitId: circuit.id, solutionId } })}>
              Pin as baseline
            </ActionButton>
          )}
          <ActionButton action={() => mutate(APPROVE, { input: { solutionId, approved: !approvedAt } })}>
            {approvedAt ? 'Withdraw approval' : 'Approve'}
          </ActionButton>
          {!laterHeadOf(solution) && <ApplyButton solutionId={solutionId} />}
        </>
      )}
    </>
  );
}
