import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { FileInput } from '../../generated/graphql.js';
import { Field } from '../../ui/forms.js';
import { Time } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { UploadForm } from '../parts/UploadForm.js';

const LIBRARIES = graphql(`
  query Libraries($id: ID!, $after: String) {
    team(id: $id) {
      libraries(first: 20, after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          name
          version
          createdAt
          author {
            login
          }
        }
      }
    }
  }
`);
const CREATE = graphql(`
  mutation CreateLibrary($input: LibraryCreateInput!) {
    libraryCreate(input: $input) {
      library {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

export function Libraries({ teamId }: { teamId: string }): ReactNode {
  const [, navigate] = useLocation();
  const { canEdit } = useRights(teamId);
  const create = async (files: FileInput[], field: (name: string) => string): Promise<void> => {
    const { library } = await mutate(CREATE, { input: { teamId, files, name: field('name') } });
    navigate(`/libraries/${library!.id}`);
  };
  return (
    <>
      <Card title="Libraries">
        <PagedTable
          document={LIBRARIES}
          variables={{ id: teamId }}
          pick={({ team }) => team?.libraries}
          empty="There are no libraries yet. A circuit brings its own."
          columns={[
            { label: 'Library', cell: ({ id, name }) => <Link href={`/libraries/${id}`}>{name}</Link> },
            { label: 'Version', cell: ({ version }) => version },
            { label: 'Added by', cell: ({ author }) => author.login },
            { label: 'Added', isNumber: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
          ]}
        />
      </Card>
      {canEdit && (
        <Card title="New library or version">
          <UploadForm teamId={teamId} kinds="Liberty and LEF" submit="Add the library" action={create}>
            <Field label="Library name">
              <input name="name" required />
            </Field>
          </UploadForm>
        </Card>
      )}
    </>
  );
}
