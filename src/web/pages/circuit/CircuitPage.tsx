import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from '../../client/client.js';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { CircuitQuery } from '../../generated/graphql.js';
import { counted } from '../../ui/format.js';
import { ActionButton } from '../../ui/forms.js';
import { Card, NotFound, Page, Tabs } from '../../ui/Page.js';
import { Paged } from '../../ui/Paged.js';
import { ActivityFeed } from '../parts/ActivityFeed.js';
import { Comments } from '../parts/Comments.js';
import { Leaderboard } from '../parts/Leaderboard.js';
import { usePicks } from '../parts/picks.js';
import { PushForm } from '../parts/PushForm.js';
import { RunTable } from '../parts/RunTable.js';
import { Revisions } from './Revisions.js';
import { Trends } from './Trends.js';

const CIRCUIT = graphql(`
  query Circuit($id: ID!) {
    circuit(id: $id) {
      ...Home
      archivedAt
      head {
        id
        number
        instanceCount
        netCount
        ...Pushed
      }
      baseline {
        id
        metrics {
          ...Figures
          ...ByScene
        }
      }
    }
  }
`);
const RUNS = graphql(`
  query CircuitRuns($id: ID!, $after: String) {
    circuit(id: $id) {
      runs(first: 20, after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          ...Job
        }
      }
    }
  }
`);
const ARCHIVE = graphql(`
  mutation Archive($input: CircuitArchiveInput!) {
    circuitArchive(input: $input) {
      userErrors {
        message
      }
    }
  }
`);

export function CircuitPage({ id }: { id: string }): ReactNode {
  return (
    <Query document={CIRCUIT} variables={{ id }}>
      {({ circuit }) => (circuit ? <CircuitView circuit={circuit} /> : <NotFound what="circuit" />)}
    </Query>
  );
}

function CircuitView({ circuit }: { circuit: NonNullable<CircuitQuery['circuit']> }): ReactNode {
  const { id, name, team, head, baseline, archivedAt } = circuit;
  const { canEdit } = useRights(team.id);
  const picks = usePicks();
  const isOpen = canEdit && !archivedAt;
  const actions = (
    <>
      {canEdit && (
        <ActionButton action={() => mutate(ARCHIVE, { input: { circuitId: id, archived: !archivedAt } })}>
          {archivedAt ? 'Restore' : 'Archive'}
        </ActionButton>
      )}
      {isOpen && head && (
        <Link className="button primary" href={`/revisions/${head.id}/new-run`}>
          New run
        </Link>
      )}
    </>
  );
  const size =
    head && `Revision ${head.number} · ${counted(head.instanceCount, 'cell')} · ${counted(head.netCount, 'net')}`;
  return (
    <Page
      title={name}
      within={{ team }}
      about={[archivedAt && 'Archived', size].filter(Boolean).join(' · ')}
      actions={actions}
    >
      <Tabs
        tabs={{
          Overview: (
            <>
              <Trends circuitId={id} baseline={baseline?.metrics} />
              <Leaderboard circuitId={id} baselineId={baseline?.id} picks={picks} />
            </>
          ),
          Revisions: (
            <>
              <Revisions circuitId={id} picks={picks} />
              {isOpen && (
                <Card title="New revision">
                  <PushForm teamId={team.id} circuitName={name} head={head} />
                </Card>
              )}
            </>
          ),
          Runs: (
            <Card title="Runs">
              <Paged document={RUNS} variables={{ id }} pick={(data) => data.circuit?.runs}>
                {(runs) => <RunTable runs={runs} />}
              </Paged>
            </Card>
          ),
          Comments: <Comments id={id} teamId={team.id} isCircuit />,
          Activity: <ActivityFeed teamId={team.id} circuitId={id} />,
        }}
      />
    </Page>
  );
}
