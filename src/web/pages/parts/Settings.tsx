import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../generated/gql.js';
import type { ChoiceFragment, KeptFragment } from '../../generated/graphql.js';
import { counted, figure } from '../../ui/format.js';
import { Card } from '../../ui/Page.js';

graphql(`
  fragment Kept on Reuse {
    earlierCells
    keptCells
    keptNets
  }
`);

interface SettingsProps {
  settings: ChoiceFragment[];
  fromId?: string;
  reuse?: KeptFragment | null;
}

export function Settings({ settings, fromId, reuse }: SettingsProps): ReactNode {
  return (
    <Card title="Parameters" actions={fromId && <Link href={`/solutions/${fromId}`}>From an earlier solution</Link>}>
      {reuse && (
        <p>
          It reuses {figure(reuse.keptCells)} of the earlier solution’s {counted(reuse.earlierCells, 'cell change')},
          and the buffering of {counted(reuse.keptNets, 'net')}.
        </p>
      )}
      <dl className="facts">
        {settings.map(({ name, value, isDefault }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              {isDefault ? (
                <>
                  {value ?? 'not set'} <small>(default)</small>
                </>
              ) : (
                <strong>{value}</strong>
              )}
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
