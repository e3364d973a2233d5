import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import { ActionButton, Field, Form } from '../../ui/forms.js';
import { Card, Page } from '../../ui/Page.js';
import { NewPasswordField } from './NewPasswordField.js';

const ACCEPT = graphql(`
  mutation Join($input: InvitationAcceptInput!) {
    invitationAccept(input: $input) {
      teamId
      userErrors {
        message
      }
    }
  }
`);

export function JoinPage(): ReactNode {
  const [, navigate] = useLocation();
  const join = async (account: { login?: string; password?: string }): Promise<void> => {
    const { teamId } = await mutate(ACCEPT, { input: { secret: location.hash.slice(1), ...account } });
    navigate(`/teams/${teamId}`, { replace: true });
  };
  return (
    <main className="narrow">
      <Page title="Join a team on Slackline">
        <Card title="With a new account">
          <Form submit="Join" action={(field) => join({ login: field('login'), password: field('password') })}>
            <Field label="Login">
              <input name="login" required autoComplete="username" />
            </Field>
            <NewPasswordField />
          </Form>
        </Card>
        <Card title="With the account that is signed in">
          <div className="row">
            <ActionButton action={() => join({})}>Use my account</ActionButton>
          </div>
        </Card>
      </Page>
    </main>
  );
}
