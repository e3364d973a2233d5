import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { Query } from '../../client/Query.js';
import { useRights } from '../../client/viewer.js';
import { Plot } from '../../figures/Plot.js';
import { graphql } from '../../generated/gql.js';
import type { RunQuery } from '../../generated/graphql.js';
import { bytes, dateTime, figure, words } from '../../ui/format.js';
import { ActionButton } from '../../ui/forms.js';
import { Status } from '../../ui/marks.js';
import { metricLabel } from '../../ui/metrics.js';
import { Card, NotFound, Page } from '../../ui/Page.js';
import { Empty, Problem } from '../../ui/states.js';
import { MetricTiles } from '../parts/MetricTiles.js';
import { isActive } from '../parts/RunTable.js';
import { SceneMatrix } from '../parts/SceneMatrix.js';
import { Settings } from '../parts/Settings.js';
import { useRunEvents } from './useRunEvents.js';

const RUN = graphql(`
  query Run($id: ID!) {
    run(id: $id) {
      ...Job
      errorMessage
      peakMemoryBytes
      engineVersion
      circuit {
        ...Home
      }
      fromSolution {
        id
      }
      solution {
        seconds
        reuse {
          ...Kept
        }
        metrics {
          ...ByScene
        }
        before {
          ...Figures
          ...ByScene
        }
      }
    }
  }
`);
const CANCEL = graphql(`
  mutation CancelRun($runId: ID!) {
    runCancel(input: { runId: $runId }) {
      userErrors {
        message
      }
    }
  }
`);
const REPEAT = graphql(`
  mutation RepeatRun($runId: ID!) {
    runRepeat(input: { runId: $runId }) {
      run {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

const CURVES = ['worstSlack', 'totalNegativeSlack', 'bufferCount'] as const;
const SCENE_CURVES = ['worstSlack', 'worstHoldSlack'] as const;

export function RunPage({ id }: { id: string }): ReactNode {
  return (
    <Query document={RUN} variables={{ id }}>
      {({ run }) => (run ? <RunView run={run} /> : <NotFound what="run" />)}
    </Query>
  );
}

function RunView({ run }: { run: NonNullable<RunQuery['run']> }): ReactNode {
  const { id: runId, circuit, revision, solution } = run;
  const [, navigate] = useLocation();
  const { canEdit } = useRights(circuit.team.id);
  const events = useRunEvents(runId);
  const latest = events.at(-1);
  const status = isActive(run.status) ? (latest?.status ?? run.status) : run.status;
  const attempt = events.filter((event) => event.attempt === latest!.attempt && event.status !== 'QUEUED');
  const secondsOf = ({ createdAt }: { createdAt: string }): number =>
    (Date.parse(createdAt) - Date.parse(attempt[0].createdAt)) / 1000;
  const scenes = [...new Set(attempt.flatMap((event) => event.scenes.map(({ name }) => name)))];
  const actions = (
    <>
      {run.sweep && (
        <Link className="button" href={`/sweeps/${run.sweep.id}`}>
          Its sweep
        </Link>
      )}
      {canEdit && isActive(status) && (
        <ActionButton action={() => mutate(CANCEL, { runId })}>Cancel the run</ActionButton>
      )}
      {canEdit && !isActive(status) && (
        <ActionButton action={() => mutate(REPEAT, { runId }).then((again) => navigate(`/runs/${again.run!.id}`))}>
          Repeat
        </ActionButton>
      )}
      {solution && (
        <Link className="button primary" href={`/solutions/${solution.id}`}>
          Open the solution
        </Link>
      )}
    </>
  );
  const facts = [
    run.author.login,
    dateTime(run.createdAt),
    solution && figure(solution.seconds, 's'),
    run.peakMemoryBytes && `${bytes(run.peakMemoryBytes)} at most`,
    `engine ${run.engineVersion}`,
  ];
  return (
    <Page
      title={`Run of ${run.algorithm}`}
      within={{ circuit, revision }}
      about={facts.filter(Boolean).join(' · ')}
      actions={actions}
    >
      {solution && <MetricTiles metrics={solution.metrics} before={solution.before} changes={solution.changes} />}
      {solution && <SceneMatrix subjects={[{ ...solution, page: `/solutions/${solution.id}` }]} />}
      <Card title="Progress" actions={<Status status={status} />}>
        {isActive(status) && (
          <label>
            {status === 'QUEUED'
              ? 'Waiting for a worker'
              : `Phase: ${latest?.phase ?? 'starting'} · ${Math.round(100 * (latest?.fraction ?? 0))}%`}
            {latest && latest.attempt > 1 && ` · attempt ${latest.attempt}`}
            <progress value={latest?.fraction ?? 0} />
          </label>
        )}
        {run.errorMessage && <Problem>{run.errorMessage}</Problem>}
        {run.isReused ? (
          <Empty>An identical request had this solution already, so nothing was computed.</Empty>
        ) : (
          <div className="thirds">
            {CURVES.map((key) => (
              <Plot
                key={key}
                xLabel="Time (s)"
                yLabel={metricLabel(key)}
                series={[
                  {
                    name: words(key),
                    isLine: true,
                    points: attempt.map((event) => ({ x: secondsOf(event), y: event[key], label: event.phase })),
                  },
                ]}
              />
            ))}
          </div>
        )}
      </Card>
      {scenes.length > 1 && !run.isReused && (
        <Card title="Progress in each scene">
          <div className="columns">
            {SCENE_CURVES.map((key) => (
              <Plot
                key={key}
                xLabel="Time (s)"
                yLabel={metricLabel(key)}
                series={scenes.map((name) => ({
                  name,
                  isLine: true,
                  points: attempt.map((event) => ({
                    x: secondsOf(event),
                    y: event.scenes.find((scene) => scene.name === name)?.[key],
                  })),
                }))}
              />
            ))}
          </div>
        </Card>
      )}
      <Settings settings={run.parameters} fromId={run.fromSolution?.id} reuse={solution?.reuse} />
    </Page>
  );
}
