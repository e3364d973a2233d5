import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import { SearchBox } from '../../ui/forms.js';
import { Slack, Time } from '../../ui/marks.js';
import { Card, NotFound, Page, Tabs } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { ActivityFeed } from '../parts/ActivityFeed.js';
import { PushForm } from '../parts/PushForm.js';
import { Libraries } from './Libraries.js';
import { Members } from './Members.js';

const TEAM = graphql(`
  query Team($id: ID!) {
    team(id: $id) {
      id
      name
    }
  }
`);
const CIRCUITS = graphql(`
  query Circuits($id: ID!, $after: String, $search: String, $archived: Boolean!) {
    team(id: $id) {
      circuits(first: 20, after: $after, nameContains: $search, archived: $archived) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          name
          head {
            id
            number
            createdAt
            instanceCount
            metrics {
              worstSlack
            }
            bestSolution {
              id
              metrics {
                worstSlack
              }
            }
          }
        }
      }
    }
  }
`);

export function TeamPage({ id }: { id: string }): ReactNode {
  return (
    <Query document={TEAM} variables={{ id }}>
      {({ team }) =>
        team ? (
          <Page title={team.name} about="Team">
            <Tabs
              tabs={{
                Circuits: <Circuits teamId={id} />,
                Libraries: <Libraries teamId={id} />,
                Members: <Members teamId={id} />,
                Activity: <ActivityFeed teamId={id} />,
              }}
            />
          </Page>
        ) : (
          <NotFound what="team" />
        )
      }
    </Query>
  );
}

function Circuits({ teamId }: { teamId: string }): ReactNode {
  const [search] = useSearchParam('q');
  const [archived, setArchived] = useSearchParam('archived');
  const { canEdit } = useRights(teamId);
  const filters = (
    <>
      <label>
        <input
          type="checkbox"
          checked={archived !== ''}
          onChange={({ target }) => setArchived(target.checked ? 'yes' : '')}
        />{' '}
        Archived
      </label>
      <SearchBox label="Search circuits" />
    </>
  );
  return (
    <>
      <Card title="Circuits" actions={filters}>
        <PagedTable
          document={CIRCUITS}
          variables={{ id: teamId, search: search || null, archived: archived !== '' }}
          pick={({ team }) => team?.circuits}
          empty={search || archived ? 'No circuit matches.' : 'There are no circuits yet.'}
          columns={[
            { label: 'Circuit', cell: ({ id, name }) => <Link href={`/circuits/${id}`}>{name}</Link> },
            {
              label: 'Latest',
              cell: ({ head }) => head && <Link href={`/revisions/${head.id}`}>Revision {head.number}</Link>,
            },
            { label: 'Cells', value: ({ head }) => head?.instanceCount },
            {
              label: 'Worst slack (ps)',
              isNumber: true,
              cell: ({ head }) => <Slack value={head?.metrics.worstSlack} />,
            },
            {
              label: 'With its best solution (ps)',
              isNumber: true,
              cell: ({ head }) => <Slack value={head?.bestSolution?.metrics.worstSlack} />,
            },
            { label: 'Changed', isNumber: true, cell: ({ head }) => head && <Time at={head.createdAt} /> },
          ]}
        />
      </Card>
      {canEdit && (
        <Card title="New circuit">
          <PushForm teamId={teamId} />
        </Card>
      )}
    </>
  );
}
