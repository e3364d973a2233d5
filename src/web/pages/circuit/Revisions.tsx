import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../generated/gql.js';
import { words } from '../../ui/format.js';
import { Slack, Time } from '../../ui/marks.js';
import { metricLabel } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import type { Picks } from '../parts/picks.js';

const REVISIONS = graphql(`
  query Revisions($id: ID!, $after: String) {
    circuit(id: $id) {
      revisions(first: 20, after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          number
          branch
          message
          createdAt
          changedNetCount
          author {
            login
          }
          metrics {
            worstSlack
            logicArea
          }
        }
      }
    }
  }
`);
const REFS = graphql(`
  query Refs($id: ID!, $after: String) {
    circuit(id: $id) {
      refs(first: 20, after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          name
          kind
          revision {
            id
            number
          }
        }
      }
    }
  }
`);

export function Revisions({ circuitId: id, picks }: { circuitId: string; picks: Picks }): ReactNode {
  return (
    <>
      <Card title="Revisions" actions={picks.button}>
        <PagedTable
          document={REVISIONS}
          variables={{ id }}
          pick={({ circuit }) => circuit?.revisions}
          empty="There are no revisions."
          columns={[
            { label: 'Pick', cell: (revision) => picks.tick(revision.id) },
            {
              label: 'Revision',
              cell: (revision) => (
                <>
                  <Link href={`/revisions/${revision.id}`}>Revision {revision.number}</Link>
                  <small>{revision.message}</small>
                </>
              ),
            },
            { label: 'Branch', cell: ({ branch }) => <span className="badge">{branch}</span> },
            { label: 'Changed nets', value: ({ changedNetCount }) => changedNetCount },
            { label: 'Worst slack (ps)', isNumber: true, cell: ({ metrics }) => <Slack value={metrics.worstSlack} /> },
            { label: metricLabel('logicArea'), value: ({ metrics }) => metrics.logicArea },
            {
              label: 'Made',
              isNumber: true,
              cell: ({ createdAt, author }) => (
                <>
                  <Time at={createdAt} />
                  <small>{author.login}</small>
                </>
              ),
            },
          ]}
        />
      </Card>
      <Card title="Branches and tags">
        <PagedTable
          document={REFS}
          variables={{ id }}
          pick={({ circuit }) => circuit?.refs}
          empty="There are none."
          columns={[
            { label: 'Name', cell: ({ name }) => name },
            { label: 'Kind', cell: ({ kind }) => words(kind) },
            {
              label: 'At',
              isNumber: true,
              cell: ({ revision }) => <Link href={`/revisions/${revision.id}`}>Revision {revision.number}</Link>,
            },
          ]}
        />
      </Card>
    </>
  );
}
