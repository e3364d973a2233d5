import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import type { CheckQuery, LimitInput, Metric } from '../../generated/graphql.js';
import { enumValue, figure, withScene } from '../../ui/format.js';
import { Field, Form } from '../../ui/forms.js';
import { Passed } from '../../ui/marks.js';
import { METRIC_KEYS, metricLabel } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';
import { useSearchParam } from '../../ui/useSearchParam.js';

const CHECK = graphql(`
  query Check($id: ID!, $baselineId: ID, $limits: [LimitInput!]!) {
    check(id: $id, baselineId: $baselineId, limits: $limits) {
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
      scenes {
        name
        results {
          metric
          baseline
          value
          passed
        }
      }
      limits {
        metric
        min
        max
        value
        passed
      }
    }
  }
`);

/** The address holds limits as `min:worstSlack:0,max:logicArea:500`. */
function limitsOf(text: string): LimitInput[] {
  return text.split(',').flatMap((each) => {
    const [end, name, amount] = each.split(':');
    const isLimit = /^(min|max)$/.test(end) && METRIC_KEYS.some((key) => key === name) && Number.isFinite(+amount);
    return isLimit ? { metric: enumValue(name) as Metric, [end]: Number(amount) } : [];
  });
}

/** What `slackline check` finds for a revision or a solution: by its default rules, and under the reader's limits. */
export function Check({ id, baselineId }: { id: string; baselineId?: string }): ReactNode {
  const [text, setText] = useSearchParam('limits');
  const variables = { id, baselineId: baselineId === id ? undefined : baselineId, limits: limitsOf(text) };
  const addLimit = async (field: (name: string) => string): Promise<void> =>
    setText([text, ['end', 'metric', 'amount'].map(field).join(':')].filter(Boolean).join());
  return (
    <Card title="Check" actions={text && <button onClick={() => setText('')}>Clear the limits</button>}>
      {(variables.baselineId || variables.limits.length > 0) && (
        <Query once document={CHECK} variables={variables}>
          {({ check }) => <Outcome check={check} />}
        </Query>
      )}
      <Form isInline action={addLimit} submit="Add the limit">
        <Field label="Metric">
          <select name="metric">
            {METRIC_KEYS.map((key) => (
              <option key={key} value={key}>
                {metricLabel(key)}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Must be">
          <select name="end">
            <option value="min">at least</option>
            <option value="max">at most</option>
          </select>
        </Field>
        <Field label="Limit">
          <input name="amount" type="number" step="any" className="short" required />
        </Field>
      </Form>
    </Card>
  );
}

function Outcome({ check: { passed, warnings, results, scenes, limits } }: CheckQuery): ReactNode {
  // Of the scenes, only what fails. The one scene of a design without any would repeat the rows above.
  const failures = scenes
    .filter(({ name }) => name !== 'default' || scenes.length > 1)
    .flatMap((scene) => scene.results.filter((row) => !row.passed).map((row) => ({ ...row, scene: scene.name })));
  const rows = [
    ...[...results.map((row) => ({ ...row, scene: null })), ...failures].map((row) => ({
      ...row,
      against: `baseline ${figure(row.baseline)}`,
    })),
    ...limits.map((row) => ({
      ...row,
      scene: null,
      against: row.min == null ? `at most ${figure(row.max)}` : `at least ${figure(row.min)}`,
    })),
  ];
  return (
    <>
      <p>
        <Passed passed={passed} />
      </p>
      {warnings.map(({ message }) => (
        <p key={message} className="bad">
          {message}
        </p>
      ))}
      <Table
        rows={rows}
        empty=""
        columns={[
          {
            label: 'Metric',
            cell: ({ metric, scene }) =>
              withScene(metricLabel(METRIC_KEYS.find((key) => enumValue(key) === metric)!), scene),
          },
          { label: 'Value', value: ({ value }) => value },
          { label: 'Against', isNumber: true, cell: ({ against }) => against },
          { label: 'Check', cell: (row) => <Passed passed={row.passed} /> },
        ]}
      />
    </>
  );
}
