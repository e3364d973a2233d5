import { useState, type ReactNode } from 'react';
import { mutate } from '../../client/client.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { Role } from '../../generated/graphql.js';
import { words } from '../../ui/format.js';
import { ActionButton, Field, Form, Secret } from '../../ui/forms.js';
import { Time } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';

const MEMBERS = graphql(`
  query Members($id: ID!, $after: String) {
    team(id: $id) {
      members(after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          role
          user {
            id
            login
          }
        }
      }
    }
  }
`);
const INVITATIONS = graphql(`
  query Invitations($id: ID!, $after: String) {
    team(id: $id) {
      invitations(after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          role
          expiresAt
        }
      }
    }
  }
`);
const SET_ROLE = graphql(`
  mutation SetRole($input: MemberUpdateInput!) {
    memberUpdate(input: $input) {
      userErrors {
        message
      }
    }
  }
`);
const REMOVE = graphql(`
  mutation RemoveMember($input: MemberRemoveInput!) {
    memberRemove(input: $input) {
      userErrors {
        message
      }
    }
  }
`);
const INVITE = graphql(`
  mutation Invite($input: InvitationCreateInput!) {
    invitationCreate(input: $input) {
      path
      userErrors {
        message
      }
    }
  }
`);
const UNINVITE = graphql(`
  mutation Uninvite($invitationId: ID!) {
    invitationRevoke(input: { invitationId: $invitationId }) {
      userErrors {
        message
      }
    }
  }
`);

const ROLES: Role[] = ['VIEWER', 'EDITOR', 'ADMIN'];

export function Members({ teamId }: { teamId: string }): ReactNode {
  const { isAdmin } = useRights(teamId);
  return (
    <>
      <Card title="Members">
        <PagedTable
          document={MEMBERS}
          variables={{ id: teamId }}
          pick={({ team }) => team?.members}
          empty="There are no members."
          columns={[
            { label: 'Login', cell: ({ user }) => user.login },
            { label: 'Role', cell: ({ role }) => words(role) },
            isAdmin && {
              label: 'Actions',
              isNumber: true,
              cell: ({ user: { id: userId, login }, role: held }) => (
                <div className="row pager" key={userId}>
                  {ROLES.filter((role) => role !== held).map((role) => (
                    <ActionButton key={role} action={() => mutate(SET_ROLE, { input: { teamId, userId, role } })}>
                      Make {role.toLowerCase()}
                    </ActionButton>
                  ))}
                  <ActionButton
                    question={`Remove ${login}?`}
                    action={() => mutate(REMOVE, { input: { teamId, userId } })}
                  >
                    Remove
                  </ActionButton>
                </div>
              ),
            },
          ]}
        />
      </Card>
      {isAdmin && <Invitations teamId={teamId} />}
    </>
  );
}

function Invitations({ teamId }: { teamId: string }): ReactNode {
  const [path, setPath] = useState<string | null>();
  return (
    <Card title="Invitations">
      <PagedTable
        document={INVITATIONS}
        variables={{ id: teamId }}
        pick={({ team }) => team?.invitations}
        empty="No invitation is open."
        columns={[
          { label: 'Role', cell: ({ role }) => words(role) },
          { label: 'Expires', cell: ({ expiresAt }) => <Time at={expiresAt} /> },
          {
            label: 'Actions',
            isNumber: true,
            cell: ({ id }) => <ActionButton action={() => mutate(UNINVITE, { invitationId: id })}>Revoke</ActionButton>,
          },
        ]}
      />
      <Form
        isInline
        submit="Invite"
        action={(field) =>
          mutate(INVITE, { input: { teamId, role: field('role') as Role } }).then((made) => setPath(made.path))
        }
      >
        <Field label="Role">
          <select name="role" defaultValue="EDITOR">
            {ROLES.map((role) => (
              <option key={role} value={role}>
                {words(role)}
              </option>
            ))}
          </select>
        </Field>
      </Form>
      {path && <Secret label="The link, for one person" text={location.origin + path} />}
    </Card>
  );
}
