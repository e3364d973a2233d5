import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import type { TimingCheck } from '../../generated/graphql.js';
import { figure, words } from '../../ui/format.js';
import { SearchBox, useSearchGlob } from '../../ui/forms.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';

const UNFIXED = graphql(`
  query Unfixed($id: ID!, $after: String, $glob: String) {
    solution(id: $id) {
      unfixed(first: 8, after: $after, nameMatches: $glob) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          endpoint
          check
          scene
          slack
          reason
        }
      }
    }
  }
`);

const UNITS: Record<TimingCheck, string | null> = {
  SETUP: 'ps',
  HOLD: 'ps',
  SLEW: 'ps',
  CAPACITANCE: 'fF',
  FANOUT: null,
};

export function Unfixed({ id, hasScenes }: { id: string; hasScenes: boolean }): ReactNode {
  const glob = useSearchGlob();
  return (
    <Card title="Violations that are left" actions={<SearchBox label="Search violations" />}>
      <PagedTable
        once
        document={UNFIXED}
        variables={{ id, glob }}
        pick={({ solution }) => solution?.unfixed}
        empty="No violation matches."
        columns={[
          { label: 'Endpoint or pin', cell: ({ endpoint }) => endpoint },
          { label: 'Check', cell: ({ check }) => words(check) },
          hasScenes && { label: 'Scene', cell: ({ scene }) => scene },
          { label: 'Slack', isNumber: true, cell: ({ check, slack }) => figure(slack, UNITS[check]) },
          { label: 'Reason', cell: ({ reason }) => reason },
        ]}
      />
    </Card>
  );
}
