import type { ReactNode } from 'react';
import type { NoteFragment } from '../../generated/graphql.js';
import { Card } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';

export function Warnings({ warnings }: { warnings: NoteFragment[] }): ReactNode {
  return (
    warnings.length > 0 && (
      <Card title="Warnings">
        <Table
          rows={warnings.toSorted((a, b) => Number(b.castsDoubt) - Number(a.castsDoubt))}
          empty=""
          columns={[
            { label: 'Figures', cell: ({ castsDoubt }) => castsDoubt && <span className="badge bad">In doubt</span> },
            { label: 'Message', cell: ({ message }) => message },
            { label: 'Place', cell: ({ file, line }) => [file, line].filter(Boolean).join(':') },
            { label: 'Code', cell: ({ code }) => <small>{code}</small> },
          ]}
        />
      </Card>
    )
  );
}
