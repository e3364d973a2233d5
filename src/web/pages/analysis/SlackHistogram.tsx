import { scaleLinear } from 'd3-scale';
import { useCallback, type ReactNode } from 'react';
import { ask } from '../../client/client.js';
import { useLoaded } from '../../client/useLoaded.js';
import { Histogram } from '../../figures/Histogram.js';
import { graphql } from '../../generated/gql.js';
import type { SlackBin, SlackBinsQueryVariables } from '../../generated/graphql.js';
import { Card } from '../../ui/Page.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';
import { Loading, Problem } from '../../ui/states.js';

const RANGE = graphql(`
  query SlackBins($id: ID!, $bins: Int!, $min: Float, $max: Float, $scene: String) {
    revision(id: $id) {
      slackHistogram(bins: $bins, min: $min, max: $max, scene: $scene) {
        from
        to
        count
      }
    }
    solution(id: $id) {
      slackHistogram(bins: $bins, min: $min, max: $max, scene: $scene) {
        from
        to
        count
      }
    }
  }
`);

const BINS = 40;

/** Of revisions or solutions, on the same bins. */
export function SlackHistogram({ ids, names, scenes }: Record<'ids' | 'names' | 'scenes', string[]>): ReactNode {
  const key = ids.join();
  const scene = useScene();
  const load = useCallback(async () => {
    const binsOf = (variables: Omit<SlackBinsQueryVariables, 'id'>): Promise<SlackBin[][]> =>
      Promise.all(
        key.split(',').map(async (id) => {
          const { revision, solution } = await ask(RANGE, { id, scene, ...variables });
          return (revision ?? solution)?.slackHistogram ?? [];
        }),
      );
    const edges = (await binsOf({ bins: 1 })).flat().flatMap(({ from, to }) => [from, to]);
    if (edges.length === 0) return [];
    // Round edges put zero between two bins.
    const scale = scaleLinear([Math.min(...edges), Math.max(...edges) + 1e-3], [0, 1]).nice(BINS);
    const [min, max] = scale.domain();
    return binsOf({ bins: Math.max(1, scale.ticks(BINS).length - 1), min, max });
  }, [key, scene]);
  const { value, error, retry } = useLoaded(load);
  return (
    <Card title="Slack histogram" actions={<ScenePicker scenes={scenes} />}>
      {error ? (
        <Problem retry={retry}>{error}</Problem>
      ) : value ? (
        <Histogram series={value.map((bins, at) => ({ name: names[at], bins }))} />
      ) : (
        <Loading />
      )}
    </Card>
  );
}
