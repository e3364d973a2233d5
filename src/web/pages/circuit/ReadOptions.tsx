import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import type { ReadingFragment } from '../../generated/graphql.js';
import { words } from '../../ui/format.js';
import { Card } from '../../ui/Page.js';

graphql(`
  fragment Reading on ReadOptions {
    wireRc {
      resistance
      capacitance
    }
    dontUse
    minLiberty
    top
    sdcUnits {
      time
      capacitance
      resistance
    }
    env {
      name
      value
    }
    sourced
    wireModel
    loadModel
    seed
    scale
  }
`);

export function ReadOptions({ options }: { options: ReadingFragment }): ReactNode {
  const { wireRc, sdcUnits, wireModel, loadModel } = options;
  const given = Object.entries({
    Wires: wireRc && `${wireRc.resistance} Ω/µm, ${wireRc.capacitance} fF/µm`,
    'Cells not to use': options.dontUse?.join(' '),
    'Libraries for hold': options.minLiberty?.join(' '),
    'Top module': options.top,
    'SDC unit of time (ps)': sdcUnits?.time,
    'SDC unit of capacitance (fF)': sdcUnits?.capacitance,
    'SDC unit of resistance (Ω)': sdcUnits?.resistance,
    'Values for the SDC': options.env?.map(({ name, value }) => `${name}=${value}`).join(', '),
    'Sourced files': options.sourced?.join(' '),
    'Wire model': wireModel && words(wireModel),
    'Load model': loadModel && words(loadModel),
    'Placement seed': options.seed,
    Scale: options.scale,
  }).filter(([, value]) => (value ?? '') !== '');
  return (
    <Card title="Read options">
      {given.length === 0 ? (
        <p className="muted">Its files were read with the defaults.</p>
      ) : (
        <dl className="facts">
          {given.map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
    </Card>
  );
}
