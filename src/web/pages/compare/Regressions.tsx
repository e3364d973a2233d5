import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../generated/gql.js';
import type { SlackChangesFragment } from '../../generated/graphql.js';
import { withScene } from '../../ui/format.js';
import { Change } from '../../ui/marks.js';
import { verdictOf } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { useScene } from '../../ui/ScenePicker.js';
import { type Column } from '../../ui/Table.js';

graphql(`
  fragment SlackChanges on SlackChangeConnection {
    totalCount
    pageInfo {
      ...More
    }
    nodes {
      name
      before
      after
      delta
    }
  }
`);
const NETS = graphql(`
  query NetRegressions($ids: [ID!]!, $after: String, $scene: String) {
    comparison(ids: $ids) {
      nets(first: 10, after: $after, scene: $scene) {
        ...SlackChanges
      }
    }
  }
`);
const ENDPOINTS = graphql(`
  query EndpointRegressions($ids: [ID!]!, $after: String, $scene: String) {
    comparison(ids: $ids) {
      endpoints(first: 10, after: $after, scene: $scene) {
        ...SlackChanges
      }
    }
  }
`);

type Row = SlackChangesFragment['nodes'][number];

const SLACKS: Column<Row>[] = [
  { label: 'Slack before (ps)', value: ({ before }) => before },
  { label: 'After (ps)', value: ({ after }) => after },
  {
    label: 'Change (ps)',
    isNumber: true,
    cell: ({ before, after, delta }) => <Change delta={delta} verdict={verdictOf('worstSlack', before, after)} />,
  },
];

export function Regressions({
  before,
  after,
  afterPage,
}: {
  before: string;
  after: string;
  afterPage: string;
}): ReactNode {
  const scene = useScene();
  const variables = { ids: [before, after], scene };
  const pageOfNet = (net: string): string =>
    `${afterPage}/nets?${new URLSearchParams({ net, ...(scene && { scene }) }).toString()}`;
  return (
    <div className="columns">
      <Card title={`${withScene('Nets', scene)}, worst regression first`}>
        <PagedTable
          once
          document={NETS}
          variables={variables}
          pick={({ comparison }) => comparison.nets}
          empty="They share no timed net."
          columns={[
            {
              label: 'Net',
              cell: ({ name }) => <Link href={pageOfNet(name)}>{name}</Link>,
            },
            ...SLACKS,
          ]}
        />
      </Card>
      <Card title={`${withScene('Endpoints', scene)}, worst regression first`}>
        <PagedTable
          once
          document={ENDPOINTS}
          variables={variables}
          pick={({ comparison }) => comparison.endpoints}
          empty="They share no endpoint."
          columns={[{ label: 'Endpoint', cell: ({ name }) => name }, ...SLACKS]}
        />
      </Card>
    </div>
  );
}
