import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { RevisionQuery } from '../../generated/graphql.js';
import { counted, dateTime, withScene, words } from '../../ui/format.js';
import { SearchBox, useSearchGlob } from '../../ui/forms.js';
import { sceneNames } from '../../ui/metrics.js';
import { Card, NotFound, Page, Tabs } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { LayoutView } from '../analysis/LayoutView.js';
import { Nets } from '../analysis/Nets.js';
import { Paths } from '../analysis/Paths.js';
import { Power } from '../analysis/Power.js';
import { SlackHistogram } from '../analysis/SlackHistogram.js';
import { Check } from '../parts/Check.js';
import { Comments } from '../parts/Comments.js';
import { Files } from '../parts/Files.js';
import { Leaderboard } from '../parts/Leaderboard.js';
import { MetricTable, MetricTiles } from '../parts/MetricTiles.js';
import { compareAddress, usePicks } from '../parts/picks.js';
import { SceneMatrix } from '../parts/SceneMatrix.js';
import { Warnings } from '../parts/Warnings.js';
import { NewRun } from '../run/NewRun.js';
import { ReadOptions } from './ReadOptions.js';

const REVISION = graphql(`
  query Revision($id: ID!) {
    revision(id: $id) {
      id
      number
      branch
      message
      createdAt
      instanceCount
      author {
        login
      }
      parent {
        id
      }
      library {
        id
        name
      }
      circuit {
        ...Home
        archivedAt
        baseline {
          id
        }
      }
      metrics {
        ...Figures
        ...ByScene
      }
      warnings {
        ...Note
      }
      readOptions {
        ...Reading
      }
      files {
        name
        path
        size
      }
    }
  }
`);
const DIFF = graphql(`
  query Differences($id: ID!, $after: String, $glob: String) {
    revision(id: $id) {
      diff(first: 25, after: $after, nameMatches: $glob) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          kind
          name
          scene
          before
          after
        }
      }
    }
  }
`);

export function RevisionPage({ id }: { id: string }): ReactNode {
  return (
    <Query document={REVISION} variables={{ id }}>
      {({ revision }) => (revision ? <RevisionView revision={revision} /> : <NotFound what="revision" />)}
    </Query>
  );
}

function RevisionView({ revision }: { revision: NonNullable<RevisionQuery['revision']> }): ReactNode {
  const { id, number, circuit, metrics, library, parent } = revision;
  const canRun = useRights(circuit.team.id).canEdit && !circuit.archivedAt;
  const picks = usePicks();
  const page = `/revisions/${id}`;
  const scenes = sceneNames(metrics);
  const facts = [
    revision.message,
    `on ${revision.branch}`,
    counted(revision.instanceCount, 'cell'),
    revision.author.login,
    dateTime(revision.createdAt),
  ];
  return (
    <Page
      title={`Revision ${number}`}
      within={{ circuit }}
      about={facts.filter(Boolean).join(' · ')}
      actions={
        <>
          {parent && (
            <Link className="button" href={compareAddress([parent.id, id])}>
              Compare with its parent
            </Link>
          )}
          {circuit.baseline && (
            <Link className="button" href={compareAddress([circuit.baseline.id, id])}>
              Compare with the baseline
            </Link>
          )}
          <Link className="button" href={`/libraries/${library.id}`}>
            Library
          </Link>
        </>
      }
    >
      <Tabs
        tabs={{
          Overview: (
            <>
              <MetricTiles metrics={metrics} />
              <SceneMatrix subjects={[{ page, metrics }]} />
              <Warnings warnings={revision.warnings} />
              <div className="columns">
                <MetricTable metrics={metrics} />
                <SlackHistogram ids={[id]} names={['']} scenes={scenes} />
                <Check id={id} baselineId={circuit.baseline?.id} />
                <ReadOptions options={revision.readOptions} />
              </div>
              <Leaderboard circuitId={circuit.id} revisionId={id} baselineId={circuit.baseline?.id} picks={picks} />
            </>
          ),
          Layout: <LayoutView id={id} scenes={scenes} />,
          Paths: <Paths id={id} scenes={scenes} />,
          Power: <Power id={id} scenes={scenes} />,
          Nets: <Nets id={id} page={page} scenes={scenes} />,
          Changes: parent && <Differences id={id} />,
          Files: <Files files={revision.files} />,
          Comments: <Comments id={id} teamId={circuit.team.id} />,
          'New run': canRun && <NewRun revisionId={id} circuitId={circuit.id} />,
        }}
      />
    </Page>
  );
}

function Differences({ id }: { id: string }): ReactNode {
  const glob = useSearchGlob();
  return (
    <Card title="Changes since its parent" actions={<SearchBox label="Search names" />}>
      <PagedTable
        once
        document={DIFF}
        variables={{ id, glob }}
        pick={({ revision }) => revision?.diff}
        empty="Nothing differs."
        columns={[
          { label: 'Kind', cell: ({ kind }) => words(kind) },
          { label: 'Name', cell: ({ name, scene }) => withScene(name, scene) },
          { label: 'Before', cell: ({ before }) => <small>{before ?? 'Not there'}</small> },
          { label: 'After', cell: ({ after }) => <small>{after ?? 'Not there'}</small> },
        ]}
      />
    </Card>
  );
}
