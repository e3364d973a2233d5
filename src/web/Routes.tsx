import type { ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { useViewer } from './client/viewer.js';
import { AccountPage } from './pages/account/AccountPage.js';
import { CircuitPage } from './pages/circuit/CircuitPage.js';
import { RevisionPage } from './pages/circuit/RevisionPage.js';
import { ComparePage } from './pages/compare/ComparePage.js';
import { NodePage } from './pages/NodePage.js';
import { RunPage } from './pages/run/RunPage.js';
import { SweepPage } from './pages/run/SweepPage.js';
import { SolutionPage } from './pages/solution/SolutionPage.js';
import { LibraryPage } from './pages/team/LibraryPage.js';
import { TeamPage } from './pages/team/TeamPage.js';
import { NotFound } from './ui/Page.js';

const PAGES = {
  teams: TeamPage,
  libraries: LibraryPage,
  circuits: CircuitPage,
  revisions: RevisionPage,
  runs: RunPage,
  sweeps: SweepPage,
  solutions: SolutionPage,
  nodes: NodePage,
};

export function Routes(): ReactNode {
  const team = useViewer().teams.nodes.at(0);
  return (
    <Switch>
      <Route path="/">
        <Redirect to={team ? `/teams/${team.id}` : '/account'} replace />
      </Route>
      <Route path="/account" component={AccountPage} />
      <Route path="/compare" component={ComparePage} />
      {Object.entries(PAGES).map(([folder, Shown]) => (
        <Route<{ id: string }> key={folder} path={`/${folder}/:id/:tab?`}>
          {({ id }) => <Shown key={id} id={id} />}
        </Route>
      ))}
      <Route>
        <NotFound what="page" />
      </Route>
    </Switch>
  );
}
