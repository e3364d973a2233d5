import { useCallback, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { useLoaded } from '../../client/useLoaded.js';
import { graphql } from '../../generated/gql.js';
import type { SessionCreateInput } from '../../generated/graphql.js';
import { Field, Form } from '../../ui/forms.js';
import { Card, Page } from '../../ui/Page.js';
import { Loading, Problem } from '../../ui/states.js';
import { useSearchParam } from '../../ui/useSearchParam.js';

const SIGN_IN = graphql(`
  mutation SignIn($input: SessionCreateInput!) {
    sessionCreate(input: $input) {
      userErrors {
        message
      }
    }
  }
`);

/** The link that `serve` prints has a token after `#`, which no request carries. */
export function SignInPage(): ReactNode {
  const [, navigate] = useLocation();
  const [next] = useSearchParam('next');
  const signIn = useCallback(
    async (input: SessionCreateInput): Promise<void> => {
      await mutate(SIGN_IN, { input });
      navigate(/^\/\w/.test(next) ? next : '/', { replace: true });
    },
    [navigate, next],
  );
  const followLink = useCallback(async (): Promise<boolean> => {
    const token = location.hash.slice(1);
    if (token) await signIn({ token });
    return true;
  }, [signIn]);
  const { value: isReady, error } = useLoaded(followLink);
  if (!isReady && !error) return <Loading />;
  return (
    <main className="narrow">
      <Page title="Sign in to Slackline">
        {error && <Problem>{error}</Problem>}
        <Card title="With a password">
          <Form submit="Sign in" action={(field) => signIn({ login: field('login'), password: field('password') })}>
            <Field label="Login">
              <input name="login" required autoComplete="username" />
            </Field>
            <Field label="Password">
              <input name="password" type="password" required autoComplete="current-password" />
            </Field>
          </Form>
        </Card>
        <Card title="With a token">
          <Form submit="Use the token" action={(field) => signIn({ token: field('token').trim() })}>
            <Field label="Token" hint="Or open the link that “slackline serve” prints.">
              <input name="token" type="password" required autoComplete="off" />
            </Field>
          </Form>
        </Card>
      </Page>
    </main>
  );
}
