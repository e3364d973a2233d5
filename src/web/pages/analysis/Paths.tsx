import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import { Slack } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';
import { Table } from '../../ui/Table.js';
import { useSearchParam } from '../../ui/useSearchParam.js';
import { Endpoints } from './Endpoints.js';

graphql(`
  fragment Path on CriticalPath {
    startpoint
    endpoint
    scene
    clock
    slack
    arrival
    required
    points {
      name
      cell
      edge
      delay
      arrival
      slew
      load
    }
  }
`);
const PATHS = graphql(`
  query Paths($id: ID!, $hold: Boolean!, $scene: String) {
    revision(id: $id) {
      criticalPaths(count: 10, hold: $hold, scene: $scene) {
        ...Path
      }
    }
    solution(id: $id) {
      criticalPaths(count: 10, hold: $hold, scene: $scene) {
        ...Path
      }
    }
  }
`);

export function Paths({ id, scenes }: { id: string; scenes: string[] }): ReactNode {
  const [check, setCheck] = useSearchParam('check');
  const [endpoint, setEndpoint] = useSearchParam('endpoint');
  const scene = useScene();
  const hasScenes = scenes.length > 1;
  const choice = (
    <>
      <ScenePicker scenes={scenes} />
      <select aria-label="Check" value={check} onChange={({ target }) => setCheck(target.value)}>
        <option value="">Setup</option>
        <option value="hold">Hold</option>
      </select>
    </>
  );
  return (
    <Query once document={PATHS} variables={{ id, hold: check === 'hold', scene }}>
      {({ revision, solution }) => {
        const paths = (revision ?? solution)?.criticalPaths ?? [];
        const shown = paths.find((path) => path.endpoint === endpoint) ?? paths.at(0);
        return (
          <>
            <Card title="Critical paths" actions={choice}>
              <Table
                rows={paths}
                empty={scene === null ? 'No path is constrained.' : 'This scene checks no such path.'}
                columns={[
                  {
                    label: 'Endpoint',
                    cell: (path) =>
                      path === shown ? (
                        <strong>▸ {path.endpoint}</strong>
                      ) : (
                        <button className="plain" onClick={() => setEndpoint(path.endpoint)}>
                          <span className="busy">{path.endpoint}</span>
                        </button>
                      ),
                  },
                  { label: 'Startpoint', cell: ({ startpoint }) => startpoint },
                  hasScenes && { label: 'Scene', cell: (path) => path.scene },
                  { label: 'Clock', cell: ({ clock }) => clock },
                  { label: 'Arrival (ps)', value: ({ arrival }) => arrival },
                  { label: 'Required (ps)', value: ({ required }) => required },
                  { label: 'Slack (ps)', isNumber: true, cell: ({ slack }) => <Slack value={slack} /> },
                ]}
              />
            </Card>
            {shown && (
              <Card title={`The path to ${shown.endpoint}`}>
                <Table
                  rows={shown.points}
                  empty="It has no points."
                  columns={[
                    { label: 'Pin', cell: ({ name }) => name },
                    { label: 'Cell', cell: ({ cell }) => cell },
                    { label: 'Edge', cell: ({ edge }) => edge.toLowerCase() },
                    { label: 'Load (fF)', value: ({ load }) => load },
                    { label: 'Slew (ps)', value: ({ slew }) => slew },
                    { label: 'Delay (ps)', value: ({ delay }) => delay },
                    { label: 'Arrival (ps)', value: ({ arrival }) => arrival },
                  ]}
                />
              </Card>
            )}
            <Endpoints id={id} isHold={check === 'hold'} hasScenes={hasScenes} />
          </>
        );
      }}
    </Query>
  );
}
