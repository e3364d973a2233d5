import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import type { ComparedFragment } from '../../generated/graphql.js';
import { Change } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { Table, type Column } from '../../ui/Table.js';

graphql(`
  fragment Compared on MetricComparison {
    name
    values {
      value
      delta
      verdict
    }
  }
`);

/** What a comparison calls its subjects. */
export function letter(index: number): string {
  return index < 26 ? String.fromCodePoint(65 + index) : `${index + 1}`;
}

/** Each subject's figures, and how they differ from the first's. */
export function FigureTable({ title, rows }: { title: string; rows: ComparedFragment[] }): ReactNode {
  const columnsOf = (at: number): (Column<ComparedFragment> | false)[] => [
    { label: letter(at), value: ({ values }) => values[at].value },
    at > 0 && {
      label: `${letter(at)} − A`,
      isNumber: true,
      cell: ({ values }) => values[at].verdict && <Change delta={values[at].delta!} verdict={values[at].verdict} />,
    },
  ];
  return (
    <Card title={title}>
      <Table
        rows={rows.filter(({ values }) => values.some(({ value }) => value != null))}
        empty="They were stored without these figures."
        columns={[{ label: 'Figure', cell: ({ name }) => name }, ...rows[0].values.flatMap((_, at) => columnsOf(at))]}
      />
    </Card>
  );
}
