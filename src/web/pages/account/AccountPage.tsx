import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { useViewer } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import { ActionButton, Field, Form, Secret } from '../../ui/forms.js';
import { Time } from '../../ui/marks.js';
import { Card, Page } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { NewPasswordField } from './NewPasswordField.js';

const TOKENS = graphql(`
  query Tokens($after: String) {
    viewer {
      tokens(first: 20, after: $after) {
        totalCount
        pageInfo {
          ...More
        }
        nodes {
          id
          name
          createdAt
          expiresAt
        }
      }
    }
  }
`);
const CREATE_TOKEN = graphql(`
  mutation CreateToken($input: TokenCreateInput!) {
    tokenCreate(input: $input) {
      secret
      userErrors {
        message
      }
    }
  }
`);
const REVOKE_TOKEN = graphql(`
  mutation RevokeToken($tokenId: ID!) {
    tokenRevoke(input: { tokenId: $tokenId }) {
      userErrors {
        message
      }
    }
  }
`);
const SET_PASSWORD = graphql(`
  mutation SetPassword($input: PasswordSetInput!) {
    passwordSet(input: $input) {
      userErrors {
        message
      }
    }
  }
`);
const CREATE_TEAM = graphql(`
  mutation CreateTeam($name: String!) {
    teamCreate(input: { name: $name }) {
      team {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

export function AccountPage(): ReactNode {
  const { user, hasPassword } = useViewer();
  const [, navigate] = useLocation();
  const [isPasswordSet, setPasswordSet] = useState(false);
  return (
    <Page title={user.login} about="Your account">
      <Tokens />
      <div className="columns">
        <Card title="Password">
          <Form
            submit="Set the password"
            action={(field) =>
              mutate(SET_PASSWORD, {
                input: { password: field('password'), currentPassword: field('current') || null },
              }).then(() => setPasswordSet(true))
            }
          >
            {hasPassword && (
              <Field label="Current password">
                <input name="current" type="password" required autoComplete="current-password" />
              </Field>
            )}
            <NewPasswordField />
          </Form>
          {isPasswordSet && (
            <p role="status" className="good">
              ✓ The password is set.
            </p>
          )}
        </Card>
        <Card title="A new team">
          <Form
            submit="Create the team"
            action={(field) =>
              mutate(CREATE_TEAM, { name: field('name') }).then(({ team }) => navigate(`/teams/${team!.id}`))
            }
          >
            <Field label="Team name">
              <input name="name" required />
            </Field>
          </Form>
        </Card>
      </div>
    </Page>
  );
}

function Tokens(): ReactNode {
  const [secret, setSecret] = useState<string | null>();
  return (
    <Card title="API tokens">
      <PagedTable
        document={TOKENS}
        variables={{}}
        pick={({ viewer }) => viewer.tokens}
        empty="You have no tokens. The command line needs one."
        columns={[
          { label: 'Name', cell: ({ name }) => name },
          { label: 'Made', cell: ({ createdAt }) => <Time at={createdAt} /> },
          { label: 'Expires', cell: ({ expiresAt }) => (expiresAt ? <Time at={expiresAt} /> : 'Never') },
          {
            label: 'Actions',
            isNumber: true,
            cell: ({ id, name }) => (
              <ActionButton question={`Revoke ${name}?`} action={() => mutate(REVOKE_TOKEN, { tokenId: id })}>
                Revoke
              </ActionButton>
            ),
          },
        ]}
      />
      <Form
        isInline
        submit="Make a token"
        action={(field) =>
          mutate(CREATE_TOKEN, { input: { name: field('name'), days: Number(field('days')) } }).then((made) =>
            setSecret(made.secret),
          )
        }
      >
        <Field label="Token name">
          <input name="name" required />
        </Field>
        <Field label="Days until it expires">
          <input name="days" type="number" required min={1} defaultValue={90} />
        </Field>
      </Form>
      {secret && <Secret label="The new token" text={secret} />}
    </Card>
  );
}
