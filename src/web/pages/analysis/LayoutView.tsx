import { useCallback, type ReactNode } from 'react';
import type { Layer } from '../../chip/layer.js';
import { floorLayers, placementLayers, planLayers } from '../../chip/layoutLayers.js';
import { LoadedChip } from '../../chip/LoadedChip.js';
import { loadLayout } from '../../chip/loadLayout.js';
import { ask } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import { Card } from '../../ui/Page.js';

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

export function LayoutView({ id }: { id: string }): ReactNode {
  const load = useCallback(async (): Promise<Layer[]> => {
    const [layout, { solution }] = await Promise.all([loadLayout(id), ask(PLAN, { id })]);
    return [...floorLayers(layout), ...placementLayers(layout), ...(solution?.plan ? planLayers(solution.plan) : [])];
  }, [id]);
  return (
    <Card title="Layout">
      <LoadedChip load={load} />
    </Card>
  );
}
