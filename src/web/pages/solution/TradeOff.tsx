import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { mutate } from '../../client/client.js';
import { Query } from '../../client/Query.js';
import { Plot } from '../../figures/Plot.js';
import { graphql } from '../../generated/gql.js';
import { figure, withUnit, words } from '../../ui/format.js';
import { ActionButton } from '../../ui/forms.js';
import { Card } from '../../ui/Page.js';
import { Empty } from '../../ui/states.js';
import { useSearchParam } from '../../ui/useSearchParam.js';

const CURVE = graphql(`
  query Curve($id: ID!) {
    solution(id: $id) {
      curve {
        net
        chosen
        points
        axes {
          name
          unit
        }
      }
    }
  }
`);
const ADOPT = graphql(`
  mutation Adopt($input: SolutionAdoptInput!) {
    solutionAdopt(input: $input) {
      solution {
        id
      }
      userErrors {
        message
      }
    }
  }
`);

export function TradeOff({ id, canEdit }: { id: string; canEdit: boolean }): ReactNode {
  const [, navigate] = useLocation();
  const [picked, pick] = useSearchParam('point');
  const adopt = async (): Promise<void> => {
    const { solution } = await mutate(ADOPT, { input: { solutionId: id, index: Number(picked) } });
    navigate(`/solutions/${solution!.id}`);
  };
  return (
    <Query once document={CURVE} variables={{ id }}>
      {({ solution }) => {
        if (!solution?.curve) return <Empty>It has no trade-off curve.</Empty>;
        const { axes, points, chosen, net } = solution.curve;
        const [xLabel, yLabel] = axes.map(({ name, unit }) => withUnit(words(name), unit));
        const describe = (values: number[]): string =>
          values.map((value, at) => `${words(axes[at].name)} ${figure(value, axes[at].unit)}`).join(' · ');
        const all = points.map((values, index) => ({
          x: values[0],
          y: values[1],
          label: `Point ${index}`,
          onSelect: () => pick(`${index}`),
        }));
        const point = picked === '' ? undefined : points[Number(picked)];
        return (
          <Card title={net ? `The trade-off on net ${net}` : 'Trade-off'}>
            <Plot
              height={360}
              xLabel={xLabel}
              yLabel={yLabel}
              series={[
                { name: 'Possible', isLine: axes.length === 2, points: all },
                { name: 'This solution', points: all.filter((_, index) => index === chosen) },
                { name: 'Picked', points: point ? [all[Number(picked)]] : [] },
              ]}
            />
            <div className="row">
              {point ? (
                describe(point)
              ) : (
                <span className="muted">Click a point to {canEdit ? 'adopt it' : 'see its figures'}.</span>
              )}
              {point && canEdit && (
                <ActionButton isPrimary action={adopt}>
                  Adopt this point
                </ActionButton>
              )}
            </div>
          </Card>
        );
      }}
    </Query>
  );
}
