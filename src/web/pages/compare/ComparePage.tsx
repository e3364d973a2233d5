import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import type { ComparisonQuery } from '../../generated/graphql.js';
import { solutionTitle, words } from '../../ui/format.js';
import { changeLabel, METRIC_KEYS, metricLabel, sceneNames, type ChangeKey } from '../../ui/metrics.js';
import { Card, Page } from '../../ui/Page.js';
import { Empty } from '../../ui/states.js';
import { Table, type Column } from '../../ui/Table.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { SlackHistogram } from '../analysis/SlackHistogram.js';
import { saveText } from '../parts/Files.js';
import { compareAddress } from '../parts/picks.js';
import { SceneMatrix } from '../parts/SceneMatrix.js';
import { Warnings } from '../parts/Warnings.js';
import { BufferMap } from './BufferMap.js';
import { FigureTable, letter } from './FigureTable.js';
import { Regressions } from './Regressions.js';

const COMPARISON = graphql(`
  query Comparison($ids: [ID!]!) {
    comparison(ids: $ids) {
      csv
      warnings {
        ...Note
      }
      subjects {
        __typename
        ... on Solution {
          ...Brief
          metrics {
            ...ByScene
          }
          circuit {
            ...Home
          }
        }
        ... on Revision {
          id
          number
          branch
          metrics {
            ...ByScene
          }
          circuit {
            ...Home
          }
        }
      }
      metrics {
        ...Compared
      }
      changes {
        ...Compared
      }
      unfixed {
        check
        cause
        counts
      }
      parameters {
        name
        values
      }
    }
  }
`);

const MOST_HISTOGRAMS = 4;

type Subject = ComparisonQuery['comparison']['subjects'][number];

function aboutSubject(subject: Subject): { title: string; page: string; revisionId: string } {
  const { id } = subject;
  return subject.__typename === 'Solution'
    ? { title: solutionTitle(subject), page: `/solutions/${id}`, revisionId: subject.revision.id }
    : { title: `revision ${subject.number} (${subject.branch})`, page: `/revisions/${id}`, revisionId: id };
}

export function ComparePage(): ReactNode {
  const [listed] = useSearchParam('ids');
  const ids = listed.split(',').filter(Boolean);
  if (ids.length < 2)
    return (
      <Page title="Comparison">
        <Empty>Pick two or more solutions or revisions on a circuit’s page.</Empty>
      </Page>
    );
  return (
    <Query key={listed} once document={COMPARISON} variables={{ ids }}>
      {({ comparison }) => <ComparisonView comparison={comparison} />}
    </Query>
  );
}

function ComparisonView({ comparison }: ComparisonQuery): ReactNode {
  const { subjects, metrics, changes, unfixed, parameters, csv, warnings } = comparison;
  const [otherText, setOther] = useSearchParam('other');
  const other = subjects[Number(otherText)] && Number(otherText) > 0 ? Number(otherText) : 1;
  const ids = subjects.map(({ id }) => id);
  const about = subjects.map(aboutSubject);
  const names = about.map(({ title }, at) => `${letter(at)}: ${title}`);
  const isSolution = (at: number): boolean => subjects[at].__typename === 'Solution';
  // A revision does not know which of its repeaters another tool added.
  const hasBuffers = (isSolution(0) && isSolution(other)) || about[0].revisionId === about[other].revisionId;
  const scenes = subjects
    .map((subject) => sceneNames(subject.metrics))
    .reduce((shared, own) => shared.filter((name) => own.includes(name)));
  const actions = (
    <>
      <Link className="button" href={compareAddress(ids.toReversed())}>
        Reverse the order
      </Link>
      <button onClick={() => saveText('comparison.csv', csv)}>CSV</button>
    </>
  );
  return (
    <Page
      title="Comparison"
      within={{ circuit: subjects[0].circuit }}
      about="Every difference is counted from A."
      actions={actions}
    >
      <div className="row">
        {about.map(({ page }, at) => (
          <Link key={at} className="button" href={page}>
            {names[at]}
          </Link>
        ))}
      </div>
      <Warnings warnings={warnings} />
      <SceneMatrix
        subjects={subjects.map((subject, at) => ({
          label: letter(at),
          page: about[at].page,
          metrics: subject.metrics,
          before: subjects[0].metrics,
        }))}
      />
      <div className={ids.length > 2 ? 'stack' : 'columns'}>
        <FigureTable
          title="Metrics"
          rows={METRIC_KEYS.map((key) => ({ ...metrics.find(({ name }) => name === key)!, name: metricLabel(key) }))}
        />
        <SlackHistogram ids={ids.slice(0, MOST_HISTOGRAMS)} names={names} scenes={scenes} />
        <FigureTable
          title="Changes"
          rows={changes.map((row) => ({ ...row, name: changeLabel(row.name as ChangeKey) }))}
        />
        {unfixed.length > 0 && (
          <Card title="Violations that are left">
            <Table
              rows={unfixed}
              empty=""
              columns={[
                { label: 'Check', cell: ({ check }) => words(check) },
                { label: 'Cause', cell: ({ cause }) => words(cause) },
                ...ids.map((_, at): Column<(typeof unfixed)[number]> => ({
                  label: letter(at),
                  value: ({ counts }) => counts[at],
                })),
              ]}
            />
          </Card>
        )}
      </div>
      {ids.filter((_, at) => isSolution(at)).length > 1 && (
        <Card title="Parameters that differ">
          <Table
            rows={parameters}
            empty="All parameters are the same."
            columns={[
              { label: 'Parameter', cell: ({ name }) => name },
              ...ids.map((_, at): Column<(typeof parameters)[number]> => ({
                label: letter(at),
                cell: ({ values }) => values[at] ?? '–',
              })),
            ]}
          />
        </Card>
      )}
      {ids.length > 2 && (
        <label>
          Below, compare A with{' '}
          <select value={other} onChange={({ target }) => setOther(target.value)}>
            {names.map(
              (name, at) =>
                at > 0 && (
                  <option key={at} value={at}>
                    {name}
                  </option>
                ),
            )}
          </select>
        </label>
      )}
      {hasBuffers && (
        <Card title={`Buffers from A to ${letter(other)}`}>
          <BufferMap before={ids[0]} after={ids[other]} />
        </Card>
      )}
      <Regressions before={ids[0]} after={ids[other]} afterPage={about[other].page} />
    </Page>
  );
}
