import { createRoot } from 'react-dom/client';
import { Provider } from 'urql';
import { Route, Switch } from 'wouter';
import { client } from './client/client.js';
import { JoinPage } from './pages/account/JoinPage.js';
import { SignInPage } from './pages/account/SignInPage.js';
import { Routes } from './Routes.js';
import { Shell } from './Shell.js';
import './styles/base.css';
import './styles/parts.css';
import './styles/figures.css';

createRoot(document.getElementById('root')!).render(
  <Provider value={client}>
    <Switch>
      <Route path="/sign-in" component={SignInPage} />
      <Route path="/join" component={JoinPage} />
      <Route>
        <Shell>
          <Routes />
        </Shell>
      </Route>
    </Switch>
  </Provider>,
);
