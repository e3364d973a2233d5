import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { Query } from '../client/Query.js';
import { graphql } from '../generated/gql.js';
import { NotFound } from '../ui/Page.js';

const NODE = graphql(`
  query Kind($id: ID!) {
    node(id: $id) {
      __typename
    }
  }
`);

const FOLDERS: Record<string, string | undefined> = {
  Team: 'teams',
  BufferLibrary: 'libraries',
  Circuit: 'circuits',
  Revision: 'revisions',
  Run: 'runs',
  Sweep: 'sweeps',
  Solution: 'solutions',
};

/** Leads from any id to its page. */
export function NodePage({ id }: { id: string }): ReactNode {
  return (
    <Query once document={NODE} variables={{ id }}>
      {({ node }) => {
        const folder = node && FOLDERS[node.__typename];
        return folder ? <Redirect to={`/${folder}/${id}`} replace /> : <NotFound what="thing" />;
      }}
    </Query>
  );
}
