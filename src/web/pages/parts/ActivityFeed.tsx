import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../generated/gql.js';
import { Time } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';

const FEED = graphql(`
  query Feed($teamId: ID!, $circuitId: ID, $after: String) {
    team(id: $teamId) {
      activity(first: 25, after: $after, circuitId: $circuitId) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          kind
          subjectId
          summary
          createdAt
          author {
            login
          }
          circuit {
            id
            name
          }
        }
      }
    }
  }
`);

export function ActivityFeed({ teamId, circuitId }: { teamId: string; circuitId?: string }): ReactNode {
  return (
    <Card title="Activity">
      <PagedTable
        document={FEED}
        variables={{ teamId, circuitId }}
        pick={({ team }) => team?.activity}
        empty="Nothing has happened yet."
        columns={[
          {
            label: 'What',
            cell: ({ author, summary, subjectId, kind, circuit }) => {
              const href =
                kind === 'COMMENT' && circuit
                  ? `/circuits/${circuit.id}/comments`
                  : (circuit || kind === 'LIBRARY') && `/nodes/${subjectId}`;
              return (
                <>
                  <strong>{author.login}</strong> {href ? <Link href={href}>{summary}</Link> : summary}
                </>
              );
            },
          },
          !circuitId && {
            label: 'Circuit',
            cell: ({ circuit }) => circuit && <Link href={`/circuits/${circuit.id}`}>{circuit.name}</Link>,
          },
          { label: 'When', isNumber: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
        ]}
      />
    </Card>
  );
}
