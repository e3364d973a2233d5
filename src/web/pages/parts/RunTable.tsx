import { useEffect, type ReactNode } from 'react';
import { Link } from 'wouter';
import { noteChange } from '../../client/live.js';
import type { JobFragment, RunStatus } from '../../generated/graphql.js';
import { changedSettings } from '../../ui/format.js';
import { Status, Time } from '../../ui/marks.js';
import { metricLabel } from '../../ui/metrics.js';
import { Table, type Column } from '../../ui/Table.js';

const POLL_MS = 2000;

export function isActive(status: RunStatus): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}

/** `pick` is the column that ticks solutions for a comparison. */
export function RunTable({ runs, pick }: { runs: JobFragment[]; pick?: Column<JobFragment> }): ReactNode {
  const isBusy = runs.some(({ status }) => isActive(status));
  // A run that starts or is cancelled is no activity of the team.
  useEffect(() => {
    const timer = isBusy ? setInterval(noteChange, POLL_MS) : undefined;
    return () => clearInterval(timer);
  }, [isBusy]);
  return (
    <Table
      rows={runs}
      empty="There are no runs yet."
      columns={[
        pick ?? false,
        {
          label: 'Run',
          cell: ({ id, algorithm, parameters, sweep }) => (
            <>
              <Link href={`/runs/${id}`}>{algorithm}</Link>
              {sweep && !pick && (
                <Link className="badge" href={`/sweeps/${sweep.id}`}>
                  Sweep
                </Link>
              )}
              <small>{changedSettings(parameters)}</small>
            </>
          ),
        },
        { label: 'Status', cell: ({ status }) => <Status status={status} /> },
        {
          label: 'Result',
          cell: ({ solution, isReused }) =>
            solution && <Link href={`/solutions/${solution.id}`}>{isReused ? 'Reused' : 'Solution'}</Link>,
        },
        !pick && { label: 'Revision', value: ({ revision }) => revision.number },
        { label: metricLabel('worstSlack'), value: ({ solution }) => solution?.metrics?.worstSlack },
        { label: metricLabel('logicArea'), value: ({ solution }) => solution?.metrics?.logicArea },
        {
          label: 'Started',
          isNumber: true,
          cell: ({ createdAt, author }) => (
            <>
              <Time at={createdAt} />
              <small>{author.login}</small>
            </>
          ),
        },
      ]}
    />
  );
}
