import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { Plot, type PlotPoint } from '../../figures/Plot.js';
import { graphql } from '../../generated/gql.js';
import type { Metric, SweepQuery } from '../../generated/graphql.js';
import { changedSettings, counted, dateTime, enumValue, words } from '../../ui/format.js';
import { ActionButton } from '../../ui/forms.js';
import { METRIC_KEYS, metricLabel, type MetricKey } from '../../ui/metrics.js';
import { Card, NotFound, Page } from '../../ui/Page.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { usePicks } from '../parts/picks.js';
import { isActive, RunTable } from '../parts/RunTable.js';

const SWEEP = graphql(`
  query Sweep($id: ID!, $metrics: [Metric!]!) {
    sweep(id: $id) {
      id
      createdAt
      author {
        login
      }
      circuit {
        ...Home
      }
      revision {
        id
        number
      }
      paretoFront(metrics: $metrics) {
        id
      }
      runs(first: 500, direction: ASC) {
        nodes {
          ...Job
        }
      }
    }
  }
`);
const CANCEL = graphql(`
  mutation CancelSweep($sweepId: ID!) {
    sweepCancel(input: { sweepId: $sweepId }) {
      userErrors {
        message
      }
    }
  }
`);

type Axis = [MetricKey, (key: string) => void];

function useAxis(name: string, usual: MetricKey): Axis {
  const [chosen, choose] = useSearchParam(name);
  return [METRIC_KEYS.find((key) => key === chosen) ?? usual, choose];
}

export function SweepPage({ id }: { id: string }): ReactNode {
  const [x, y] = [useAxis('x', 'logicArea'), useAxis('y', 'worstSlack')];
  return (
    <Query document={SWEEP} variables={{ id, metrics: [y, x].map(([key]) => enumValue(key) as Metric) }}>
      {({ sweep }) => (sweep ? <SweepView sweep={sweep} x={x} y={y} /> : <NotFound what="sweep" />)}
    </Query>
  );
}

function SweepView({ sweep, x, y }: { sweep: NonNullable<SweepQuery['sweep']>; x: Axis; y: Axis }): ReactNode {
  const [, navigate] = useLocation();
  const { canEdit } = useRights(sweep.circuit.team.id);
  const picks = usePicks();
  const runs = sweep.runs.nodes;
  const waiting = runs.filter(({ status }) => isActive(status)).length;
  const pointsOf = (isOnFront: boolean): PlotPoint[] =>
    runs
      .flatMap(({ solution, algorithm, parameters }) => {
        if (solution?.metrics[x[0]] == null || sweep.paretoFront.some(({ id }) => id === solution.id) !== isOnFront)
          return [];
        return {
          x: solution.metrics[x[0]]!,
          y: solution.metrics[y[0]],
          label: `${algorithm} ${changedSettings(parameters)}`,
          onSelect: () => navigate(`/solutions/${solution.id}`),
        };
      })
      .sort((a, b) => a.x - b.x);
  const choice = (label: string, [key, choose]: Axis): ReactNode => (
    <label>
      {label}{' '}
      <select value={key} onChange={({ target }) => choose(target.value)}>
        {METRIC_KEYS.map((each) => (
          <option key={each} value={each}>
            {words(each)}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <Page
      title={`Sweep of ${counted(runs.length, 'run')}`}
      within={sweep}
      about={`${runs.length - waiting} have ended · ${sweep.author.login} · ${dateTime(sweep.createdAt)}`}
      actions={
        canEdit &&
        waiting > 0 && <ActionButton action={() => mutate(CANCEL, { sweepId: sweep.id })}>Cancel the rest</ActionButton>
      }
    >
      <Card
        title="Pareto front"
        actions={
          <>
            {choice('Up', y)}
            {choice('Across', x)}
          </>
        }
      >
        <Plot
          height={320}
          xLabel={metricLabel(x[0])}
          yLabel={metricLabel(y[0])}
          series={[
            { name: 'On the front', isLine: true, points: pointsOf(true) },
            { name: 'Beaten', points: pointsOf(false) },
          ]}
        />
      </Card>
      <Card title="Runs" actions={picks.button}>
        <RunTable runs={runs} pick={{ label: 'Pick', cell: ({ solution }) => solution && picks.tick(solution.id) }} />
      </Card>
    </Page>
  );
}
