import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { SearchBox, useSearchGlob } from '../../ui/forms.js';
import { Slack } from '../../ui/marks.js';

graphql(`
  fragment EndpointSlacks on EndpointConnection {
    totalCount
    pageInfo {
      ...More
    }
    nodes {
      name
      slack
    }
  }
`);
const ENDPOINTS = graphql(`
  query Endpoints($id: ID!, $isHold: Boolean!, $after: String, $glob: String) {
    revision(id: $id) {
      endpoints(first: 20, after: $after, nameMatches: $glob) @skip(if: $isHold) {
        ...EndpointSlacks
      }
      holdEndpoints(first: 20, after: $after, nameMatches: $glob) @include(if: $isHold) {
        ...EndpointSlacks
      }
    }
    solution(id: $id) {
      endpoints(first: 20, after: $after, nameMatches: $glob) @skip(if: $isHold) {
        ...EndpointSlacks
      }
      holdEndpoints(first: 20, after: $after, nameMatches: $glob) @include(if: $isHold) {
        ...EndpointSlacks
      }
    }
  }
`);

export function Endpoints({ id, isHold }: { id: string; isHold: boolean }): ReactNode {
  const glob = useSearchGlob();
  return (
    <Card
      title={`${isHold ? 'Hold' : 'Setup'} endpoints, worst first`}
      actions={<SearchBox label="Search endpoints" />}
    >
      <PagedTable
        once
        document={ENDPOINTS}
        variables={{ id, isHold, glob }}
        pick={({ revision, solution }) => (revision ?? solution)?.[isHold ? 'holdEndpoints' : 'endpoints']}
        empty="No endpoint matches."
        columns={[
          { label: 'Endpoint', cell: ({ name }) => name },
          { label: 'Slack (ps)', isNumber: true, cell: ({ slack }) => <Slack value={slack} /> },
        ]}
      />
    </Card>
  );
}
