import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { Query } from '../../client/Query.js';
import { Plot } from '../../figures/Plot.js';
import { graphql } from '../../generated/gql.js';
import type { BySceneFragment, FiguresFragment } from '../../generated/graphql.js';
import { metricLabel, sceneNames, type MetricKey } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { ScenePicker, useScene } from '../../ui/ScenePicker.js';
import { useSearchParam } from '../../ui/useSearchParam.js';

const TRENDS = graphql(`
  query Trends($id: ID!, $branch: String!) {
    circuit(id: $id) {
      refs(kind: BRANCH, first: 200) {
        nodes {
          name
        }
      }
      revisions(first: 200, branch: $branch) {
        nodes {
          id
          number
          metrics {
            ...Figures
            ...ByScene
          }
          bestSolution {
            id
            metrics {
              ...Figures
              ...ByScene
            }
          }
        }
      }
    }
  }
`);

const SHOWN: MetricKey[] = ['worstSlack', 'worstHoldSlack', 'logicArea', 'power'];

type Figures = FiguresFragment & BySceneFragment;

export function Trends({ circuitId, baseline }: { circuitId: string; baseline?: Figures }): ReactNode {
  const [, navigate] = useLocation();
  const [chosen, setBranch] = useSearchParam('branch');
  const branch = chosen || 'main';
  const scene = useScene();
  const figureOf = (metrics: Figures | undefined, key: MetricKey): number | null | undefined =>
    (scene === null ? metrics : metrics?.scenes.find(({ name }) => name === scene))?.[key];
  return (
    <Query document={TRENDS} variables={{ id: circuitId, branch }}>
      {({ circuit }) => {
        const revisions = circuit?.revisions.nodes.toReversed() ?? [];
        const choice = (
          <>
            <ScenePicker scenes={revisions.flatMap(({ metrics }) => sceneNames(metrics))} />
            <label>
              Branch{' '}
              <select value={branch} onChange={({ target }) => setBranch(target.value)}>
                {circuit?.refs.nodes.map(({ name }) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </label>
          </>
        );
        return (
          <Card title="Trends" actions={choice}>
            <div className="thirds">
              {SHOWN.map((key) => (
                <Plot
                  key={key}
                  wholeX
                  xLabel="Revision"
                  yLabel={metricLabel(key)}
                  rule={{ name: 'Baseline', y: figureOf(baseline, key) }}
                  series={[
                    {
                      name: 'Best solution',
                      isLine: true,
                      points: revisions.map(({ number, bestSolution }) => ({
                        x: number,
                        y: figureOf(bestSolution?.metrics, key),
                        onSelect: () => navigate(`/solutions/${bestSolution!.id}`),
                      })),
                    },
                    {
                      name: 'As pushed',
                      isLine: true,
                      points: revisions.map(({ id, number, metrics }) => ({
                        x: number,
                        y: figureOf(metrics, key),
                        onSelect: () => navigate(`/revisions/${id}`),
                      })),
                    },
                  ]}
                />
              ))}
            </div>
          </Card>
        );
      }}
    </Query>
  );
}
