import { useCallback, type ReactNode } from 'react';
import type { Layer } from '../../chip/layer.js';
import { floorLayers, placementLayers, planLayers } from '../../chip/layoutLayers.js';
import { LoadedChip } from '../../chip/LoadedChip.js';
import { loadLayout } from '../../chip/loadLayout.js';
import { ask } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import { Card } from '../../ui/Page.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';

graphql(`
  fragment Planned on Plan {
    blocks {
      x0
      y0
      x1
      y1
      repeaters
      capacity
    }
    congestion {
      x0
      y0
      columns
      tileWidth
      tileHeight
      values
    }
  }
`);
const PLAN = graphql(`
  query Plan($id: ID!) {
    solution(id: $id) {
      plan {
        ...Planned
      }
    }
  }
`);

export function LayoutView({ id, scenes }: { id: string; scenes: string[] }): ReactNode {
  const scene = useScene();
  const load = useCallback(async (): Promise<Layer[]> => {
    const [layout, { solution }] = await Promise.all([loadLayout(id, scene), ask(PLAN, { id })]);
    return [...floorLayers(layout), ...placementLayers(layout), ...(solution?.plan ? planLayers(solution.plan) : [])];
  }, [id, scene]);
  return (
    <Card title="Layout" actions={<ScenePicker scenes={scenes} />}>
      <LoadedChip load={load} />
    </Card>
  );
}
