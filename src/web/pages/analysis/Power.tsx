import type { ReactNode } from 'react';
import { Query } from '../../client/Query.js';
import { graphql } from '../../generated/gql.js';
import type { PowerShareFragment } from '../../generated/graphql.js';
import { withScene, words } from '../../ui/format.js';
import { Card } from '../../ui/Page.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';
import { Empty } from '../../ui/states.js';
import { Table } from '../../ui/Table.js';

graphql(`
  fragment PowerShare on PowerShare {
    name
    cellCount
    internal
    switching
    leakage
    total
  }
`);
graphql(`
  fragment Breakdown on PowerBreakdown {
    scene
    groups {
      ...PowerShare
    }
    thresholdVoltages {
      ...PowerShare
    }
  }
`);
const POWER = graphql(`
  query Power($id: ID!, $scene: String) {
    revision(id: $id) {
      powerBreakdown(scene: $scene) {
        ...Breakdown
      }
    }
    solution(id: $id) {
      powerBreakdown(scene: $scene) {
        ...Breakdown
      }
    }
  }
`);

export function Power({ id, scenes }: { id: string; scenes: string[] }): ReactNode {
  const scene = useScene();
  return (
    <Query once document={POWER} variables={{ id, scene }}>
      {({ revision, solution }) => {
        const breakdown = (revision ?? solution)?.powerBreakdown;
        if (!breakdown) return <Empty>The library has no power data.</Empty>;
        const shown = scenes.length > 1 ? breakdown.scene : null;
        return (
          <>
            <Card title={withScene('Power by group', shown)} actions={<ScenePicker scenes={scenes} />}>
              <Shares label="Group" rows={breakdown.groups.map((group) => ({ ...group, name: words(group.name) }))} />
            </Card>
            {breakdown.thresholdVoltages.length > 0 && (
              <Card title={withScene('Power by threshold voltage', shown)}>
                <Shares label="Threshold voltage" rows={breakdown.thresholdVoltages} />
              </Card>
            )}
          </>
        );
      }}
    </Query>
  );
}

function Shares({ label, rows }: { label: string; rows: PowerShareFragment[] }): ReactNode {
  const all = rows.reduce((sum, { total }) => sum + total, 0);
  return (
    <Table
      rows={rows}
      empty="There are no cells."
      columns={[
        { label, cell: ({ name }) => name },
        { label: 'Cells', value: ({ cellCount }) => cellCount },
        { label: 'Internal (µW)', value: ({ internal }) => internal },
        { label: 'Switching (µW)', value: ({ switching }) => switching },
        { label: 'Leakage (µW)', value: ({ leakage }) => leakage },
        { label: 'Total (µW)', value: ({ total }) => total },
        { label: 'Share (%)', value: ({ total }) => (100 * total) / all },
      ]}
    />
  );
}
