import { Fragment, useEffect, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { HomeFragment } from '../generated/graphql.js';
import { useScene } from './ScenePicker.js';
import { Empty } from './states.js';

interface PageProps {
  title: string;
  /** What it belongs to, from the outside in. */
  within?: { team?: { id: string; name: string }; circuit?: HomeFragment; revision?: { id: string; number: number } };
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, within = {}, about, actions, children }: PageProps): ReactNode {
  const { circuit, revision, team = circuit?.team } = within;
  useEffect(() => {
    document.title = `${title} · Slackline`;
  }, [title]);
  return (
    <>
      <div className="heading">
        <div>
          <nav className="crumbs" aria-label="Breadcrumbs">
            {team && <Link href={`/teams/${team.id}`}>{team.name}</Link>}
            {circuit && <Link href={`/circuits/${circuit.id}`}>{circuit.name}</Link>}
            {revision && <Link href={`/revisions/${revision.id}`}>Revision {revision.number}</Link>}
          </nav>
          <h1>{title}</h1>
          {about && <p className="muted">{about}</p>}
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </>
  );
}

/** Each tab has an address below the page's own, which shows the first, and keeps the scene. A false tab is left out. */
export function Tabs({ tabs }: { tabs: Record<string, ReactNode> }): ReactNode {
  const [, folder, id, current = ''] = useLocation()[0].split('/');
  const scene = useScene();
  const search = scene === null ? '' : `?${new URLSearchParams({ scene }).toString()}`;
  const shown = Object.entries(tabs)
    .filter(([, content]) => Boolean(content))
    .map(([name, content], at) => ({ name, content, slug: at === 0 ? '' : name.toLowerCase().replaceAll(' ', '-') }));
  return (
    <>
      <nav className="tabs" aria-label="Views">
        {shown.map(({ name, slug }) => (
          <Link
            key={name}
            href={`/${folder}/${id}${slug && `/${slug}`}${search}`}
            aria-current={slug === current && 'page'}
          >
            {name}
          </Link>
        ))}
      </nav>
      <Fragment key={current}>
        {shown.find(({ slug }) => slug === current)?.content ?? <Empty>There is no such view.</Empty>}
      </Fragment>
    </>
  );
}

export function Card({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <Page title="Not found">
      <Empty>
        There is no such {what}, or it belongs to another team. <Link href="/">Go to the start.</Link>
      </Empty>
    </Page>
  );
}
