import { useEffect, type ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from './client/client.js';
import { noteChange, offline, subscribe } from './client/live.js';
import { Query } from './client/Query.js';
import { useStore } from './client/store.js';
import { useViewer, ViewerContext } from './client/viewer.js';
import { graphql } from './generated/gql.js';
import logo from './logo.svg';
import { ActionButton } from './ui/forms.js';
import { chooseTheme, darkTheme } from './ui/theme.js';

const VIEWER = graphql(`
  query Viewer {
    viewer {
      hasPassword
      user {
        id
        login
      }
      teams(first: 50) {
        nodes {
          id
          name
          viewerRole
        }
      }
    }
  }
`);
const ACTIVITY = graphql(`
  subscription TeamChanges($id: ID!) {
    teamActivity(teamId: $id) {
      sequence
    }
  }
`);
const SIGN_OUT = graphql(`
  mutation SignOut {
    sessionDelete {
      userErrors {
        message
      }
    }
  }
`);

/** The frame of every page that needs a signed-in user. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  return (
    <Query document={VIEWER} variables={{}}>
      {({ viewer }) => (
        <ViewerContext value={viewer}>
          <a className="skip" href="#content">
            Skip to the content
          </a>
          <TopBar />
          {viewer.teams.nodes.map(({ id }) => (
            <FollowTeam key={id} id={id} />
          ))}
          <main id="content">{children}</main>
        </ViewerContext>
      )}
    </Query>
  );
}

function TopBar(): ReactNode {
  const { user, teams } = useViewer();
  const isDark = useStore(darkTheme);
  const isOffline = useStore(offline);
  return (
    <header className="top">
      <Link className="brand" href="/">
        <img src={logo} alt="" width={24} height={24} /> Slackline
      </Link>
      <nav aria-label="Teams">
        {teams.nodes.map(({ id, name }) => (
          <Link key={id} href={`/teams/${id}`}>
            {name}
          </Link>
        ))}
      </nav>
      <span role="status" className="bad">
        {isOffline && 'Connection lost. Trying again…'}
      </span>
      <a href="/graphiql">API</a>
      <Link href="/account">{user.login}</Link>
      <button onClick={() => chooseTheme(!isDark)}>{isDark ? 'Light' : 'Dark'} theme</button>
      <ActionButton action={() => mutate(SIGN_OUT, {}).then(() => location.assign('/sign-in'))}>Sign out</ActionButton>
    </header>
  );
}

function FollowTeam({ id }: { id: string }): null {
  useEffect(() => subscribe(ACTIVITY, { id }, noteChange), [id]);
  return null;
}
