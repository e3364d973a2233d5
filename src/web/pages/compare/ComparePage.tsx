import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import type { ComparisonQuery } from '../../generated/graphql.js';
import { solutionTitle, withUnit, words } from '../../ui/format.js';
import { Change } from '../../ui/marks.js';
import { Card, Page } from '../../ui/Page.js';
import { Empty } from '../../ui/states.js';
import { Table, type Column } from '../../ui/Table.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { SlackHistogram } from '../analysis/SlackHistogram.js';
import { saveText } from '../parts/Files.js';
import { compareAddress } from '../parts/picks.js';
import { Warnings } from '../parts/Warnings.js';
import { BufferMap } from './BufferMap.js';
import { Regressions } from './Regressions.js';

const COMPARISON = graphql(`
  query Comparison($ids: [ID!]!) {
    comparison(solutionIds: $ids) {
      csv
      warnings {
        ...Note
      }
      solutions {
        ...Brief
        circuit {
          ...Home
        }
      }
      metrics {
        name
        unit
        values {
          value
          delta
          verdict
        }
      }
      parameters {
        name
        values
      }
    }
  }
`);

const MOST_HISTOGRAMS = 4;

function letter(index: number): string {
  return index < 26 ? String.fromCodePoint(65 + index) : `${index + 1}`;
}

export function ComparePage(): ReactNode {
  const [listed] = useSearchParam('ids');
  const ids = listed.split(',').filter(Boolean);
  if (ids.length < 2)
    return (
      <Page title="Comparison">
        <Empty>Pick two or more solutions in a circuit’s leaderboard.</Empty>
      </Page>
    );
  return (
    <Query key={listed} once document={COMPARISON} variables={{ ids }}>
      {({ comparison }) => <ComparisonView comparison={comparison} />}
    </Query>
  );
}

function ComparisonView({ comparison: { solutions, metrics, parameters, csv, warnings } }: ComparisonQuery): ReactNode {
  const [otherText, setOther] = useSearchParam('other');
  const other = solutions[Number(otherText)] && Number(otherText) > 0 ? Number(otherText) : 1;
  const ids = solutions.map(({ id }) => id);
  const names = solutions.map((solution, at) => `${letter(at)}: ${solutionTitle(solution)}`);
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
      within={{ circuit: solutions[0].circuit }}
      about="Every change is counted from A."
      actions={actions}
    >
      <div className="row">
        {ids.map((id, at) => (
          <Link key={at} className="button" href={`/solutions/${id}`}>
            {names[at]}
          </Link>
        ))}
      </div>
      <Warnings warnings={warnings} />
      <div className={ids.length > 2 ? 'stack' : 'columns'}>
        <Card title="Metrics">
          <Table
            rows={metrics.filter(({ values }) => values.some(({ value }) => value != null))}
            empty=""
            columns={[
              { label: 'Metric', cell: ({ name, unit }) => withUnit(words(name), unit) },
              ...ids.flatMap((_, at): (Column<(typeof metrics)[number]> | false)[] => [
                { label: letter(at), value: ({ values }) => values[at].value },
                at > 0 && {
                  label: `${letter(at)} − A`,
                  isNumber: true,
                  cell: ({
                    values: {
                      [at]: { delta, verdict },
                    },
                  }) => verdict && <Change delta={delta!} verdict={verdict} />,
                },
              ]),
            ]}
          />
        </Card>
        <SlackHistogram ids={ids.slice(0, MOST_HISTOGRAMS)} names={names} />
      </div>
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
      <Card title={`Buffers from A to ${letter(other)}`}>
        <BufferMap before={ids[0]} after={ids[other]} />
      </Card>
      <Regressions before={ids[0]} after={ids[other]} />
    </Page>
  );
}
