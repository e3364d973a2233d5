import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../generated/gql.js';
import { SearchBox, useSearchGlob } from '../../ui/forms.js';
import { Slack } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { PagedTable } from '../../ui/Paged.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { NetTreeView } from './NetTreeView.js';

graphql(`
  fragment NetSlacks on NetSlackConnection {
    totalCount
    pageInfo {
      ...More
    }
    nodes {
      name
      slack
      pinCount
      bufferCount
    }
  }
`);
const NETS = graphql(`
  query Nets($id: ID!, $after: String, $glob: String, $scene: String) {
    revision(id: $id) {
      netSlacks(first: 20, after: $after, nameMatches: $glob, scene: $scene) {
        ...NetSlacks
      }
    }
    solution(id: $id) {
      netSlacks(first: 20, after: $after, nameMatches: $glob, scene: $scene) {
        ...NetSlacks
      }
    }
  }
`);

/** `page` is the address of the revision or solution. */
export function Nets({ id, page, scenes }: { id: string; page: string; scenes: string[] }): ReactNode {
  const [net, setNet] = useSearchParam('net');
  const glob = useSearchGlob();
  const scene = useScene();
  return (
    <>
      {net && (
        <Card
          title={`Net ${net}`}
          actions={
            <>
              <Link className="button" href={`${page}/comments?net=${encodeURIComponent(net)}`}>
                Comments
              </Link>
              <button onClick={() => setNet('')}>Close</button>
            </>
          }
        >
          <NetTreeView id={id} name={net} />
        </Card>
      )}
      <Card
        title="Nets, worst first"
        actions={
          <>
            <ScenePicker scenes={scenes} />
            <SearchBox label="Search nets" />
          </>
        }
      >
        <PagedTable
          once
          document={NETS}
          variables={{ id, glob, scene }}
          pick={({ revision, solution }) => (revision ?? solution)?.netSlacks}
          empty="No net matches."
          columns={[
            {
              label: 'Net',
              cell: ({ name }) => (
                <button className="plain" onClick={() => (setNet(name), scrollTo(0, 0))}>
                  <span className="busy">{name}</span>
                </button>
              ),
            },
            { label: 'Pins', value: ({ pinCount }) => pinCount },
            { label: 'New buffers', value: ({ bufferCount }) => bufferCount },
            { label: 'Slack (ps)', isNumber: true, cell: ({ slack }) => <Slack value={slack} /> },
          ]}
        />
      </Card>
    </>
  );
}
