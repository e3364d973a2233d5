import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { SolutionQuery } from '../../generated/graphql.js';
import { dateTime, figure, words } from '../../ui/format.js';
import { CHANGE_KEYS, changeLabel, sceneNames } from '../../ui/metrics.js';
import { Card, NotFound, Page, Tabs } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';
import { LayoutView } from '../analysis/LayoutView.js';
import { Nets } from '../analysis/Nets.js';
import { Paths } from '../analysis/Paths.js';
import { Power } from '../analysis/Power.js';
import { SlackHistogram } from '../analysis/SlackHistogram.js';
import { Check } from '../parts/Check.js';
import { Comments } from '../parts/Comments.js';
import { Files } from '../parts/Files.js';
import { MetricTable, MetricTiles } from '../parts/MetricTiles.js';
import { SceneMatrix } from '../parts/SceneMatrix.js';
import { Settings } from '../parts/Settings.js';
import { Warnings } from '../parts/Warnings.js';
import { BranchMovedOn } from './Apply.js';
import { Labels } from './Labels.js';
import { SolutionActions } from './SolutionActions.js';
import { TradeOff } from './TradeOff.js';
import { Unfixed } from './Unfixed.js';

const SOLUTION = graphql(`
  query Solution($id: ID!) {
    solution(id: $id) {
      ...Brief
      ...Applicable
      seconds
      reuse {
        ...Kept
      }
      stopReason
      author {
        login
      }
      approver {
        login
      }
      run {
        id
        fromSolution {
          id
        }
      }
      metrics {
        ...ByScene
      }
      before {
        ...Figures
        ...ByScene
      }
      warnings {
        ...Note
      }
      revision {
        warnings {
          ...Note
        }
      }
      details {
        name
        description
        unit
        value
      }
      curve {
        net
      }
      circuit {
        ...Home
        baseline {
          id
        }
      }
    }
  }
`);
const FILES = graphql(`
  query SolutionFiles($id: ID!) {
    solution(id: $id) {
      files {
        name
        path
        size
      }
    }
  }
`);

export function SolutionPage({ id }: { id: string }): ReactNode {
  return (
    <Query document={SOLUTION} variables={{ id }}>
      {({ solution }) => (solution ? <SolutionView solution={solution} /> : <NotFound what="solution" />)}
    </Query>
  );
}

function SolutionView({ solution }: { solution: NonNullable<SolutionQuery['solution']> }): ReactNode {
  const { id, circuit, revision, metrics, before, changes } = solution;
  const details = solution.details.filter(({ name }) => !(changes && name in changes));
  const { canEdit } = useRights(circuit.team.id);
  const inherited = revision.warnings.filter(
    ({ castsDoubt, message }) => castsDoubt && !solution.warnings.some((own) => own.message === message),
  );
  const [page, scenes] = [`/solutions/${id}`, sceneNames(metrics)];
  const facts = [
    solution.author.login,
    dateTime(solution.createdAt),
    `${words(solution.stopReason).toLowerCase()} after ${figure(solution.seconds, 's')}`,
  ];
  const about = (
    <>
      {facts.join(' · ')} {circuit.baseline?.id === id && <span className="badge busy">Baseline</span>}
      {solution.approver && <span className="badge good">✓ Approved by {solution.approver.login}</span>}
      {solution.labels.map((label) => (
        <span key={label} className="badge">
          {label}
        </span>
      ))}
    </>
  );
  return (
    <Page
      title={`Solution by ${solution.algorithm}`}
      within={{ circuit, revision }}
      about={about}
      actions={<SolutionActions solution={solution} canEdit={canEdit} />}
    >
      <BranchMovedOn solution={solution} canEdit={canEdit} />
      <Tabs
        tabs={{
          Overview: (
            <>
              <MetricTiles metrics={metrics} before={before} changes={changes} />
              <SceneMatrix subjects={[{ page, metrics, before }]} />
              <Warnings warnings={[...inherited, ...solution.warnings]} />
              {changes && metrics.failedChecks.length > 0 && <Unfixed id={id} hasScenes={scenes.length > 1} />}
              <SlackHistogram ids={[revision.id, id]} names={['Before', 'After']} scenes={scenes} />
              <div className="columns">
                <MetricTable metrics={metrics} before={before} />
                {changes && (
                  <Card title="Changes">
                    <Table
                      rows={CHANGE_KEYS}
                      empty=""
                      columns={[
                        { label: 'Figure', cell: changeLabel },
                        { label: 'Value', value: (key) => changes[key] },
                      ]}
                    />
                  </Card>
                )}
                <Check id={id} baselineId={circuit.baseline?.id} />
                <Settings
                  settings={solution.parameters}
                  fromId={solution.run?.fromSolution?.id}
                  reuse={solution.reuse}
                />
                {details.length > 0 && (
                  <Card title="From the method">
                    <Table
                      rows={details}
                      empty=""
                      columns={[
                        { label: 'Figure', cell: ({ description }) => description },
                        { label: 'Value', isNumber: true, cell: ({ value, unit }) => figure(value, unit) },
                      ]}
                    />
                  </Card>
                )}
                {canEdit && <Labels id={id} labels={solution.labels} />}
              </div>
            </>
          ),
          Layout: <LayoutView id={id} scenes={scenes} />,
          Paths: <Paths id={id} scenes={scenes} />,
          Power: <Power id={id} scenes={scenes} />,
          Nets: <Nets id={id} page={page} scenes={scenes} />,
          'Trade-off': solution.curve && <TradeOff id={id} canEdit={canEdit} />,
          Files: (
            <Query once document={FILES} variables={{ id }}>
              {(data) => <Files files={data.solution?.files ?? []} />}
            </Query>
          ),
          Comments: <Comments id={id} teamId={circuit.team.id} />,
        }}
      />
    </Page>
  );
}
