import type { ReactNode } from 'react';
import { graphql } from '../../generated/gql.js';
import type { ReadingFragment, SceneReadingFragment, WireRcInput } from '../../generated/graphql.js';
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
    activityScope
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
    scenes {
      ...SceneReading
    }
    wireModel
    loadModel
    seed
    scale
  }
`);

graphql(`
  fragment SceneReading on SceneOptions {
    name
    liberty
    sdc
    spef
    wireRc {
      resistance
      capacitance
    }
    checks
  }
`);

function wiresInWords({ resistance, capacitance }: WireRcInput): string {
  return `${resistance} Ω/µm, ${capacitance} fF/µm`;
}

function sceneInWords({ liberty, sdc, spef, wireRc, checks }: SceneReadingFragment): string {
  const only = checks?.length === 1 && `${checks[0].toLowerCase()} only`;
  return (
    [liberty, sdc, spef, wireRc && wiresInWords(wireRc), only].flat().filter(Boolean).join(', ') || 'The common files'
  );
}

export function ReadOptions({ options }: { options: ReadingFragment }): ReactNode {
  const { wireRc, sdcUnits, wireModel, loadModel } = options;
  const given = Object.entries({
    Wires: wireRc && wiresInWords(wireRc),
    'Cells not to use': options.dontUse?.join(' '),
    'Libraries for hold': options.minLiberty?.join(' '),
    'Top module': options.top,
    'Activity scope': options.activityScope,
    'SDC unit of time (ps)': sdcUnits?.time,
    'SDC unit of capacitance (fF)': sdcUnits?.capacitance,
    'SDC unit of resistance (Ω)': sdcUnits?.resistance,
    'Values for the SDC': options.env?.map(({ name, value }) => `${name}=${value}`).join(', '),
    'Sourced files': options.sourced?.join(' '),
    'Wire model': wireModel && words(wireModel),
    'Load model': loadModel && words(loadModel),
    'Placement seed': options.seed,
    Scale: options.scale,
    ...Object.fromEntries(options.scenes?.map((scene) => [`Scene ${scene.name}`, sceneInWords(scene)]) ?? []),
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
