import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import { enumValue } from '../../ui/format.js';
import { Passed } from '../../ui/marks.js';
import { METRIC_KEYS, metricLabel } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';

const CHECK = graphql(`
  query BaselineCheck($id: ID!, $baselineId: ID!) {
    solution(id: $id) {
      check(baselineId: $baselineId) {
        passed
        warnings {
          ...Note
        }
        results {
          metric
          baseline
          value
          passed
        }
      }
    }
  }
`);

/** What `slackline check` finds with its default rules. */
export function BaselineCheck({ id, baselineId }: { id: string; baselineId: string }): ReactNode {
  return (
    <Query once document={CHECK} variables={{ id, baselineId }}>
      {({ solution }) =>
        solution && (
          <Card title="Against the baseline" actions={<Passed passed={solution.check.passed} />}>
            {solution.check.warnings.map(({ message }) => (
              <p key={message} className="bad">
                {message}
              </p>
            ))}
            <Table
              rows={solution.check.results}
              empty=""
              columns={[
                {
                  label: 'Metric',
                  cell: ({ metric }) => metricLabel(METRIC_KEYS.find((key) => enumValue(key) === metric)!),
                },
                { label: 'Baseline', value: ({ baseline }) => baseline },
                { label: 'This solution', value: ({ value }) => value },
                { label: 'Check', cell: ({ passed }) => <Passed passed={passed} /> },
              ]}
            />
          </Card>
        )
      }
    </Query>
  );
}
