import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ask } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { BriefFragment, Metric } from '../../generated/graphql.js';
import { enumValue } from '../../ui/format.js';
import { ActionButton } from '../../ui/forms.js';
import { TimingVerdict } from '../../ui/marks.js';
import { changedCells, MAIN_METRICS, metricLabel, verdictOf } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { type Column } from '../../ui/Table.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { saveText } from './Files.js';
import { SolutionName, type Picks } from './picks.js';

const SOLUTIONS = graphql(`
  query Leaderboard($id: ID!, $after: String, $orderBy: Metric, $direction: OrderDirection, $filter: SolutionFilter) {
    circuit(id: $id) {
      solutions(first: 15, after: $after, orderBy: $orderBy, direction: $direction, filter: $filter) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          ...Brief
        }
      }
    }
  }
`);
const CSV = graphql(`
  query LeaderboardCsv($id: ID!, $filter: SolutionFilter) {
    circuit(id: $id) {
      solutionsCsv(filter: $filter)
    }
  }
`);

export function Leaderboard({
  circuitId: id,
  revisionId,
  baselineId,
  picks,
}: {
  circuitId: string;
  revisionId?: string;
  baselineId?: string;
  picks: Picks;
}): ReactNode {
  const [sort, setSort] = useSearchParam('sort');
  const key = MAIN_METRICS.find((each) => sort.endsWith(each)) ?? 'worstSlack';
  const isReversed = sort.startsWith('-');
  const isDescending = (verdictOf(key, 0, 1) === 'BETTER') !== isReversed;
  const filter = { revisionId };
  const saveCsv = async (): Promise<void> =>
    saveText('solutions.csv', (await ask(CSV, { id, filter })).circuit!.solutionsCsv);
  return (
    <Card
      title="Leaderboard"
      actions={
        <>
          {picks.button}
          <ActionButton action={saveCsv}>CSV</ActionButton>
        </>
      }
    >
      <PagedTable
        document={SOLUTIONS}
        variables={{ id, filter, orderBy: enumValue(key) as Metric, direction: isDescending ? 'DESC' : 'ASC' } as const}
        pick={({ circuit }) => circuit?.solutions}
        empty="There are no solutions yet. Start a run to get one."
        columns={[
          { label: 'Pick', cell: (solution) => picks.tick(solution.id) },
          { label: 'Solution', cell: (solution) => <SolutionName solution={solution} baselineId={baselineId} /> },
          !revisionId && {
            label: 'Revision',
            isNumber: true,
            cell: ({ revision }) => <Link href={`/revisions/${revision.id}`}>{revision.number}</Link>,
          },
          { label: 'Timing', cell: ({ metrics }) => <TimingVerdict metrics={metrics} /> },
          ...MAIN_METRICS.map((each): Column<BriefFragment> => ({
            label: metricLabel(each),
            value: ({ metrics }) => metrics[each],
            sort: {
              direction: each === key ? (isDescending ? 'descending' : 'ascending') : null,
              toggle: () => setSort(each === key && !isReversed ? `-${each}` : each),
            },
          })),
          { label: 'Cells changed', value: ({ changes }) => changes && changedCells(changes) },
        ]}
      />
    </Card>
  );
}
