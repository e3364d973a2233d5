import { useState, type ReactNode } from 'react';
import type { AnyVariables } from 'urql';
import { Query, type QueryProps } from '../client/Query.js';
import type { MoreFragment } from '../generated/graphql.js';
import { figure } from './format.js';
import { Table, type Column } from './Table.js';

export interface Connection<Row> {
  nodes: Row[];
  totalCount: number;
  pageInfo: MoreFragment;
}

export interface PagedProps<Data, Variables, Row> extends Omit<QueryProps<Data, Variables>, 'children'> {
  pick: (data: Data) => Connection<Row> | null | undefined;
  children: (rows: Row[]) => ReactNode;
}

/** One page of a connection at a time. The document takes `$after`, and new variables lead back to the first page. */
export function Paged<Data, Variables extends AnyVariables, Row>({
  pick,
  children,
  variables,
  ...query
}: PagedProps<Data, Variables, Row>): ReactNode {
  const key = JSON.stringify(variables);
  const [trail, setTrail] = useState({ key, cursors: [] as string[] });
  const cursors = trail.key === key ? trail.cursors : [];
  return (
    <Query {...query} variables={{ ...variables, after: cursors.at(-1) } as Variables}>
      {(data) => {
        const page = pick(data);
        const next = page?.pageInfo.hasNextPage && page.pageInfo.endCursor;
        return (
          <>
            {children(page?.nodes ?? [])}
            {(next || cursors.length > 0) && (
              <div className="row pager">
                <span className="muted">
                  Page {cursors.length + 1} · {figure(page?.totalCount)} in all
                </span>
                <button
                  disabled={cursors.length === 0}
                  onClick={() => setTrail({ key, cursors: cursors.slice(0, -1) })}
                >
                  Previous
                </button>
                <button
                  disabled={!next || next === cursors.at(-1)}
                  onClick={() => setTrail({ key, cursors: [...cursors, next as string] })}
                >
                  Next
                </button>
              </div>
            )}
          </>
        );
      }}
    </Query>
  );
}

interface PagedTableProps<Data, Variables, Row> extends Omit<PagedProps<Data, Variables, Row>, 'children'> {
  columns: (Column<Row> | false)[];
  empty: ReactNode;
}

export function PagedTable<Data, Variables extends AnyVariables, Row>({
  columns,
  empty,
  ...paged
}: PagedTableProps<Data, Variables, Row>): ReactNode {
  return <Paged {...paged}>{(rows) => <Table rows={rows} columns={columns} empty={empty} />}</Paged>;
}
