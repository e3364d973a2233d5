import { useCallback, type ReactNode } from 'react';
import { asBoxes, layerOf, type Layer } from '../../chip/layer.js';
import { floorLayers, plainCells } from '../../chip/layoutLayers.js';
import { LoadedChip } from '../../chip/LoadedChip.js';
import { loadLayout } from '../../chip/loadLayout.js';
import { ask } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { BufferChangeKind, BufferChangesQuery } from '../../generated/graphql.js';
import { words } from '../../ui/format.js';

const CHANGES = graphql(`
  query BufferChanges($ids: [ID!]!, $after: String) {
    comparison(ids: $ids) {
      changedNets(first: 1000, after: $after) {
        pageInfo {
          ...More
        }
        nodes {
          name
          bufferChanges {
            kind
            before {
              cell
              x
              y
            }
            after {
              cell
              x
              y
            }
          }
        }
      }
    }
  }
`);

type BufferDifference = BufferChangesQuery['comparison']['changedNets']['nodes'][number]['bufferChanges'][number] & {
  net: string;
};

const LOOKS: Record<BufferChangeKind, Pick<Layer, 'colour' | 'style'>> = {
  RESIZED: { colour: 'series-3', style: 'diamond' },
  MOVED: { colour: 'series-0', style: 'circle' },
  REMOVED: { colour: 'late-3', style: 'cross' },
  ADDED: { colour: 'added', style: 'plus' },
};

async function loadChanges(ids: string[]): Promise<BufferDifference[]> {
  const changes: BufferDifference[] = [];
  for (let after: string | null | undefined = null; ;) {
    const answer: BufferChangesQuery = await ask(CHANGES, { ids, after });
    const { nodes, pageInfo } = answer.comparison.changedNets;
    for (const { name, bufferChanges } of nodes)
      for (const change of bufferChanges) changes.push({ ...change, net: name });
    if (!pageInfo.hasNextPage) return changes;
    after = pageInfo.endCursor;
  }
}

export function BufferMap({ before, after }: { before: string; after: string }): ReactNode {
  const load = useCallback(async (): Promise<Layer[]> => {
    const [layout, changes] = await Promise.all([loadLayout(after), loadChanges([before, after])]);
    const marks = asBoxes(changes.map((change) => ({ ...change, ...(change.after ?? change.before) })));
    const moves = marks
      .filter(({ kind }) => kind === 'MOVED')
      .map((mark) => ({ ...mark, x0: mark.before?.x ?? mark.x0, y0: mark.before?.y ?? mark.y0 }));
    return [
      ...floorLayers(layout),
      plainCells(layout),
      layerOf({ name: 'Way of a move', colour: 'series-0', style: 'line', isOffAtFirst: moves.length > 500 }, moves),
      ...Object.entries(LOOKS).map(([kind, look]) =>
        layerOf(
          { name: words(kind), ...look },
          marks.filter((mark) => mark.kind === kind),
          ({ cell, net }) => `${words(kind)}: ${cell} on ${net}`,
        ),
      ),
    ];
  }, [before, after]);
  return <LoadedChip load={load} />;
}
