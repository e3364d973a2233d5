import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import { dateTime, words } from '../../ui/format.js';
import { Card, NotFound, Page } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { Files } from '../parts/Files.js';
import { Warnings } from '../parts/Warnings.js';

const LIBRARY = graphql(`
  query Library($id: ID!) {
    library(id: $id) {
      name
      version
      createdAt
      team {
        id
        name
      }
      warnings {
        ...Note
      }
      files {
        name
        path
        size
      }
    }
  }
`);
const CELLS = graphql(`
  query Repeaters($id: ID!, $after: String) {
    library(id: $id) {
      cells(after: $after, kinds: [BUFFER, INVERTER]) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          name
          kind
          area
          inputCapacitance
          leakage
          excludedBecause
        }
      }
    }
  }
`);

export function LibraryPage({ id }: { id: string }): ReactNode {
  return (
    <Query once document={LIBRARY} variables={{ id }}>
      {({ library }) =>
        library ? (
          <Page
            title={library.name}
            within={library}
            about={`Library, version ${library.version} · ${dateTime(library.createdAt)}`}
          >
            <Card title="Buffers and inverters">
              <PagedTable
                once
                document={CELLS}
                variables={{ id }}
                pick={(data) => data.library?.cells}
                empty="It has no buffers or inverters."
                columns={[
                  { label: 'Cell', cell: ({ name }) => name },
                  { label: 'Kind', cell: ({ kind }) => words(kind) },
                  {
                    label: 'Use',
                    cell: ({ excludedBecause }) => (excludedBecause ? `Excluded: ${excludedBecause}` : 'Allowed'),
                  },
                  { label: 'Area (µm²)', value: ({ area }) => area },
                  { label: 'Input (fF)', value: ({ inputCapacitance }) => inputCapacitance },
                  { label: 'Leakage (µW)', value: ({ leakage }) => leakage },
                ]}
              />
            </Card>
            <Warnings warnings={library.warnings} />
            <Files files={library.files} />
          </Page>
        ) : (
          <NotFound what="library" />
        )
      }
    </Query>
  );
}
