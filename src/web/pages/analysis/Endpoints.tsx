import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { useScene } from '../../ui/ScenePicker.js';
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
      scene
    }
  }
`);
const ENDPOINTS = graphql(`
  query Endpoints($id: ID!, $isHold: Boolean!, $after: String, $glob: String, $scene: String) {
    revision(id: $id) {
      endpoints(first: 20, after: $after, nameMatches: $glob, scene: $scene) @skip(if: $isHold) {
        ...EndpointSlacks
      }
      holdEndpoints(first: 20, after: $after, nameMatches: $glob, scene: $scene) @include(if: $isHold) {
        ...EndpointSlacks
      }
    }
    solution(id: $id) {
      endpoints(first: 20, after: $after, nameMatches: $glob, scene: $scene) @skip(if: $isHold) {
        ...EndpointSlacks
      }
      holdEndpoints(first: 20, after: $after, nameMatches: $glob, scene: $scene) @include(if: $isHold) {
        ...EndpointSlacks
      }
    }
  }
`);

export function Endpoints({ id, isHold, hasScenes }: { id: string; isHold: boolean; hasScenes: boolean }): ReactNode {
  const glob = useSearchGlob();
  const scene = useScene();
  return (
    <Card
      title={`${isHold ? 'Hold' : 'Setup'} endpoints, worst first`}
      actions={<SearchBox label="Search endpoints" />}
    >
      <PagedTable
        once
        document={ENDPOINTS}
        variables={{ id, isHold, glob, scene }}
        pick={({ revision, solution }) => (revision ?? solution)?.[isHold ? 'holdEndpoints' : 'endpoints']}
        empty="No endpoint matches."
        columns={[
          { label: 'Endpoint', cell: ({ name }) => name },
          hasScenes && { label: 'Scene', cell: (endpoint) => endpoint.scene },
          { label: 'Slack (ps)', isNumber: true, cell: ({ slack }) => <Slack value={slack} /> },
        ]}
      />
    </Card>
  );
}
